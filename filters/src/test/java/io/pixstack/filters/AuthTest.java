package io.pixstack.filters;

import static org.assertj.core.api.Assertions.assertThat;

import io.pixstack.api.Context;
import io.pixstack.api.Controls;
import io.pixstack.api.Message;
import io.pixstack.api.Participants;
import io.pixstack.api.Protocol;
import io.pixstack.api.address.IPv4Address;
import io.pixstack.api.config.Options;
import io.pixstack.api.config.Secret;
import io.pixstack.sim.VirtualTime;
import io.pixstack.sim.kit.TestLink;
import io.pixstack.sim.kit.TestStack;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.BiPredicate;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** Stations on a link whose addresses cannot be signed. */
class AuthTest {
    private record Frame(int from, Participants<IPv4Address> ends, Message bytes) {}

    private final VirtualTime time = new VirtualTime();
    private final Map<Integer, TestLink<IPv4Address>> links = new TreeMap<>();
    private final Map<Integer, Protocol<IPv4Address>> stations = new TreeMap<>();
    private final List<Frame> frames = new ArrayList<>();
    private final List<Integer> receivers = new ArrayList<>();
    private BiPredicate<Integer, Integer> hears = (from, to) -> true;

    @Test
    void aFrameCannotBeTurnedToAnotherStation() {
        IntStream.of(1, 2, 3).forEach(this::start);
        time.advance(Duration.ofSeconds(5));
        send(1, 2);
        deliver(frames.get(frames.size() - 1), 3);

        assertThat(receivers).containsExactly(2);
    }

    @Test
    void aStationWhoseOpeningWasLostIsFoundAgain() {
        IntStream.of(1, 2).forEach(this::start);
        time.advance(Duration.ofSeconds(5));
        hears = (from, to) -> false;
        stations.get(2).close();
        start(2);
        time.advance(Duration.ofSeconds(5));
        hears = (from, to) -> true;
        send(1, 2);
        send(1, 2);

        assertThat(receivers).containsExactly(2);
    }

    @Test
    void greetingsEndOverLinksThatWorkOneWay() {
        hears = (from, to) -> to == from % 3 + 1;
        IntStream.of(1, 2, 3).forEach(this::start);
        time.advance(Duration.ofMinutes(10));

        assertThat(frames).hasSizeBetween(3, 40);
    }

    private void send(int from, int to) {
        stations.get(from)
                .xOpen(new Participants<>(address(from), address(to), 7))
                .xPush(Message.allocate(4));
        time.advance(Duration.ofSeconds(3));
    }

    private void start(int number) {
        TestLink<IPv4Address> link = new TestLink<>(IPv4Address.TYPE)
                .answer(Controls.RELATIVE_ADDRESSES, true)
                .answer(IPv4Address.TYPE.broadcastAddress(), IPv4Address.BROADCAST)
                .handle(Controls.PROTOCOL_NUMBER, type -> type)
                .onPush(sent -> carry(new Frame(number, sent.participants(), sent.message())));
        links.put(number, link);
        Context context = new TestStack(time, time.nanoTime() + number).context();
        stations.put(
                number,
                new AuthFilter(context, link, Options.NONE.with(AuthFilter.KEY, Secret.of(new byte[] {1}))).over(link));
        stations.get(number).xOpenEnable(7, (ends, message) -> receivers.add(number));
    }

    private void carry(Frame frame) {
        frames.add(frame);
        IPv4Address addressee = frame.ends().remote();
        time.schedule(Duration.ofMillis(1), () -> links.keySet().stream()
                .filter(to -> to != frame.from()
                        && hears.test(frame.from(), to)
                        && (addressee.equals(IPv4Address.BROADCAST) || addressee.equals(address(to))))
                .forEach(to -> deliver(frame, to)));
    }

    private void deliver(Frame frame, int to) {
        links.get(to)
                .inject(
                        new Participants<>(
                                address(to), address(frame.from()), frame.ends().number()),
                        frame.bytes());
    }

    private static IPv4Address address(int station) {
        return new IPv4Address(0x0a000000 + station);
    }
}

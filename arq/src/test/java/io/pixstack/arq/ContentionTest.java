package io.pixstack.arq;

import static io.pixstack.api.TransmitFeedback.Outcome.DELIVERED;
import static io.pixstack.api.TransmitFeedback.Outcome.DROPPED;
import static io.pixstack.api.TransmitFeedback.Outcome.UNREACHABLE;
import static java.time.Duration.ofMinutes;
import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;

import io.pixstack.api.Message;
import io.pixstack.api.address.IPv4Address;
import io.pixstack.arq.internal.wire.Frame;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** What stations do for each other on a radio channel that is busy, or whose gateway is away. */
class ContentionTest {
    private static final IPv4Address STRANGER = IPv4Address.parse("10.9.0.1");
    private static final IPv4Address OTHER_STRANGER = IPv4Address.parse("10.9.0.2");

    private final Network network = new Network(Medium.RADIO, 1);
    private final Host a = network.add();
    private final Host gateway = network.add();

    @Test
    void aBroadcastThatIsWithdrawnDuringAQuietTimeIsNeverSent() {
        List<Message> sent = new ArrayList<>();
        Packet withdrawn = new Packet(0, a, gateway, 0, new byte[4]);
        a.hear(STRANGER, OTHER_STRANGER, new Frame(true, false, ofSeconds(5), null, null, null));

        a.hop.sendWhenClear(Message.allocate(10).setFeedback(withdrawn), sent::add);
        a.hop.sendWhenClear(Message.allocate(20), sent::add);
        network.time.advance(ofSeconds(5));
        withdrawn.withdrawn = true;
        network.settle();

        assertThat(sent).extracting(Message::length).containsExactly(20);
        assertThat(withdrawn.outcomes).containsExactly(DROPPED);
    }

    @Test
    void broadcastsAreSpreadOutAfterAFloodAndGoAtOnceWhenItIsLongOver() {
        IntStream.range(0, 20).forEach(i -> a.hop.heard(new IPv4Address(0x0b000000 + i), false));

        assertThat(Stream.generate(this::waitOfABroadcast).limit(3).reduce(Duration::plus))
                .hasValueSatisfying(total -> assertThat(total).isGreaterThan(ofSeconds(10)));

        network.time.advance(ofMinutes(5));
        assertThat(waitOfABroadcast()).isZero();
    }

    @Test
    void forgedAdviceDelaysAStationOnlyBriefly() {
        for (int i = 0; i < 10; i++) {
            a.hear(STRANGER, OTHER_STRANGER, new Frame(false, false, Duration.ZERO, null, null, null, 127, false));

            assertThat(waitOfABroadcast()).isLessThan(ofSeconds(10));
        }
    }

    @Test
    void theCallersOfAGatewayThatHasGoneShareTheirTries() {
        List<Host> callers = callers(20);
        gateway.stop();
        network.sent.clear();

        List<Packet> packets =
                callers.stream().map(caller -> caller.send(gateway, 1, 200)).toList();
        network.time.advance(ofMinutes(5));

        assertThat(packets).allMatch(packet -> packet.ended(UNREACHABLE));
        assertThat(network.sent).hasSizeLessThan(20 * 7);
    }

    @Test
    void aPacketIsNotRiskedOnAGatewayThatOthersHaveCalledInVain() {
        Host other = callers(1).get(0);
        a.send(gateway, 1, 50);
        network.settle();
        gateway.stop();
        other.send(gateway, 1, 50);
        network.time.advanceUntil(() -> other.count("timeouts") == 3, ofMinutes(1));

        Packet packet = a.send(gateway, 1, 50);
        network.time.advanceUntil(() -> a.count("timeouts") == 1, ofMinutes(1));
        gateway.start();
        network.settle();

        assertThat(packet.outcomes).containsExactly(DELIVERED);
    }

    @Test
    void aNeighborThatIsHeardInACrowdIsNotGivenUpUntilItsPacketsAreTooOld() {
        List<Host> crowd = callers(10);
        a.longestWait = ofMinutes(30);
        network.loses = frame -> frame.from() == a;
        Packet packet = a.send(gateway, 1, 50);
        Runnable tenSeconds = () -> {
            Frame answer = new Frame(false, false, Duration.ZERO, null, null, null, 4, false);
            crowd.forEach(caller -> a.hear(gateway.address, caller.address, answer));
            network.time.advance(ofSeconds(10));
        };

        IntStream.range(0, 170).forEach(i -> tenSeconds.run());
        assertThat(packet.outcomes).isEmpty();

        IntStream.range(0, 20).forEach(i -> tenSeconds.run());
        assertThat(packet.outcomes).containsExactly(UNREACHABLE);
    }

    /** Returns hosts that have each had a packet acknowledged by the gateway. */
    private List<Host> callers(int count) {
        List<Host> callers = Stream.generate(network::add).limit(count).toList();
        for (Host caller : callers) {
            caller.send(gateway, 1, 50);
            network.settle();
        }
        return callers;
    }

    private Duration waitOfABroadcast() {
        Duration start = network.time.elapsed();
        List<Message> sent = new ArrayList<>();
        a.hop.sendWhenClear(Message.allocate(20), sent::add);
        network.time.advanceUntil(() -> !sent.isEmpty(), ofMinutes(5));
        return network.time.elapsed().minus(start);
    }
}

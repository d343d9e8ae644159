package io.pixstack.messages;

import static java.util.Objects.requireNonNull;
import static org.assertj.core.api.Assertions.assertThat;

import io.pixstack.api.Controls;
import io.pixstack.api.Environment;
import io.pixstack.api.Message;
import io.pixstack.api.NetworkStack;
import io.pixstack.api.Participants;
import io.pixstack.api.RecordStore;
import io.pixstack.api.config.Options;
import io.pixstack.ax25.Callsign;
import io.pixstack.messages.internal.wire.Packet;
import io.pixstack.messages.internal.wire.PacketFormat;
import io.pixstack.sim.SimulatedEnvironment;
import io.pixstack.sim.VirtualTime;
import io.pixstack.sim.kit.TestLink;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Proxy;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Stations on one link in virtual time, whose packets, disks, clocks and power a test controls. */
final class Club {
    /** A packet on its way. */
    record Flight(Member from, Member to, Message packet) {
        Packet.Body body() {
            return PacketFormat.read(packet.toBytes()).orElseThrow().packet().body();
        }
    }

    final VirtualTime time = new VirtualTime();
    final List<Flight> flights = new ArrayList<>();

    /** Gives the delay of each copy that arrives of a packet. */
    Function<Flight, List<Duration>> fate = flight -> List.of(Duration.ofMillis(100));

    private final List<Member> members = new ArrayList<>();
    private final long seed;

    Club(long seed) {
        this.seed = seed;
    }

    Member add(Options options) {
        Member member = new Member(members.size() + 1, options);
        members.add(member);
        member.start();
        return member;
    }

    void lose(Predicate<Flight> lost) {
        fate = flight -> lost.test(flight) ? List.of() : List.of(Duration.ofMillis(100));
    }

    /** One station. */
    final class Member {
        final Callsign callsign;
        final SimulatedEnvironment environment;
        final List<String> printed = new ArrayList<>();
        Duration clockError = Duration.ZERO;
        int mtu = 1500;
        private final Options options;
        private @Nullable NetworkStack stack;
        private TestLink<Callsign> link = new TestLink<>(Callsign.TYPE);

        private Member(int number, Options options) {
            this.options = options;
            callsign = Callsign.parse("N0CALL-" + number);
            environment =
                    new SimulatedEnvironment(time, seed * 100 + number).onEvent(event -> printed.add(event.text()));
        }

        void start() {
            link = new TestLink<>(Callsign.TYPE)
                    .answer(Callsign.TYPE.localAddress(), callsign)
                    .handle(Controls.PROTOCOL_NUMBER, etherType -> PacketFormat.PID.pid())
                    .answer(Controls.MTU, mtu)
                    .onPush(this::transmit);
            stack = new NetworkStack("node" + callsign.ssid(), withWrongClock());
            stack.addInterface("radio", null, List.of(link));
            stack.add(new MessagesProtocol(stack, options));
        }

        /** A commit that is under way may or may not have reached the disk. */
        void stop() {
            stack().close();
            stack = null;
        }

        void restart() {
            stop();
            start();
            time.advance(Duration.ofSeconds(1));
        }

        /** Makes the protocol anew while the stack runs on, so a commit that is under way still completes. */
        void reload() {
            stack().remove(messages());
            stack().add(new MessagesProtocol(stack(), options));
        }

        boolean isOn() {
            return stack != null;
        }

        NetworkStack stack() {
            return requireNonNull(stack);
        }

        MessagesProtocol messages() {
            return stack().find(MessagesProtocol.class).orElseThrow();
        }

        TextMessage send(Member to, String text) {
            return await(messages().send(to.callsign.toString(), text));
        }

        <T> T await(CompletableFuture<T> work) {
            assertThat(time.advanceUntil(work::isDone, Duration.ofMinutes(1))).isTrue();
            return work.join();
        }

        List<String> inbox() {
            return messages().inbox().stream().map(TextMessage::text).toList();
        }

        /** Returns each message's state and detail. */
        List<String> outbox() {
            return messages().outbox().stream()
                    .map(each -> (each.state() + " " + each.detail()).strip())
                    .toList();
        }

        long count(String name) {
            return stack().counters().stream()
                    .filter(counter -> counter.name().equals(name))
                    .findFirst()
                    .orElseThrow()
                    .value();
        }

        RecordStore records() {
            return stack().context().forLayer("messages").records();
        }

        void hear(Callsign from, Callsign to, byte[] bytes) {
            if (isOn()) {
                link.inject(new Participants<>(to, from, PacketFormat.PID.pid()), Message.of(bytes));
            }
        }

        private void transmit(TestLink.Sent<Callsign> sent) {
            Callsign to = sent.participants().remote();
            for (Member other : members) {
                if (!other.equals(this) && (to.equals(other.callsign) || !to.isUnicast())) {
                    Flight flight = new Flight(this, other, sent.message());
                    flights.add(flight);
                    fate.apply(flight)
                            .forEach(delay ->
                                    time.schedule(delay, () -> other.hear(callsign, to, flight.packet.toBytes())));
                }
            }
        }

        private Environment withWrongClock() {
            return (Environment) Proxy.newProxyInstance(
                    Club.class.getClassLoader(), new Class<?>[] {Environment.class}, (proxy, method, arguments) -> {
                        try {
                            return method.getName().equals("wallClock")
                                    ? environment.wallClock().plus(clockError)
                                    : method.invoke(environment, arguments);
                        } catch (InvocationTargetException e) {
                            throw requireNonNull(e.getCause());
                        }
                    });
        }
    }
}

package io.pixstack.ip;

import static org.assertj.core.api.Assertions.assertThat;

import io.pixstack.api.AbstractProtocol;
import io.pixstack.api.BackPressure;
import io.pixstack.api.Control;
import io.pixstack.api.ControlTable;
import io.pixstack.api.Filter;
import io.pixstack.api.Message;
import io.pixstack.api.Participants;
import io.pixstack.api.Priority;
import io.pixstack.api.Session;
import io.pixstack.api.address.IPv4Address;
import io.pixstack.api.plugin.HostStack;
import io.pixstack.sim.VirtualTime;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;

/** IP, ARP and a filter, over a link whose queue for each station is full when it holds two packets. */
class BackPressureTest {
    private static final MAC OWN = new MAC(1);
    private static final MAC BUSY = new MAC(2);
    private static final UDPAddress FAR = UDPAddress.parse("10.9.0.1:7");

    private final Host host = new Host(new VirtualTime(), 1);
    private final QueuedLink link = new QueuedLink();
    private final AtomicInteger woken = new AtomicInteger();

    BackPressureTest() {
        host.add("radio", "10.1.0.1/24", new Transparent().over(link));
        host.route("10.9.0.0/16", "10.1.0.2");
        link.introduce(2);
        link.introduce(3);
    }

    @Test
    void sessionsAreFullWhenTheirNextHopIsAndAreWokenOnce() {
        Session udp = host.ip.udp().xOpen(9, FAR);
        Session ip = host.open("10.1.0.2", Packets.EXPERIMENT);
        assertThat(udp.whenWritable(woken::incrementAndGet)).isFalse();
        fill(udp);

        assertThat(List.of(udp, ip)).noneMatch(Session::isWritable);
        assertThat(List.of("10.1.0.3", "10.1.0.1", "10.1.0.255", "192.0.2.1"))
                .allMatch(other -> host.open(other, Packets.EXPERIMENT).isWritable());
        assertThat(List.of(udp, ip)).allMatch(session -> session.whenWritable(() -> woken.incrementAndGet()));
        settle();
        assertThat(woken).hasValue(0);

        link.drain();
        link.drain();
        assertThat(woken).hasValue(2);
        assertThat(udp.isWritable()).isTrue();
    }

    @Test
    void aBroadcastSessionFollowsTheBroadcastQueue() {
        Session everyone = host.open("10.1.0.255", Packets.EXPERIMENT);
        fill(everyone);
        assertThat(everyone.whenWritable(woken::incrementAndGet)).isTrue();
        link.drain();
        assertThat(woken).hasValue(1);
    }

    @Test
    void aSenderWaitsForARPToSucceedOrFail() {
        for (String neighbor : List.of("10.1.0.4", "10.1.0.5")) {
            Session session = host.open(neighbor, Packets.EXPERIMENT);
            assertThat(session.isWritable()).isTrue();
            session.xPush(Message.allocate(10));
            assertThat(session.isWritable()).isFalse();
            assertThat(session.whenWritable(woken::incrementAndGet)).isTrue();
        }
        link.introduce(4);
        settle();
        assertThat(woken).hasValue(1);
        host.test.advance(Duration.ofMinutes(1));
        assertThat(woken).hasValue(2);
    }

    @Test
    void theHostIsHeldBackByWhereItSentLast() {
        Session session =
                host.ip.xControl(HostStack.ATTACH.with(new DeafHost())).orElseThrow();
        assertThat(session.isWritable()).isTrue();
        session.xPush(Packets.packet("10.1.0.1", "10.9.0.1", Packets.EXPERIMENT, new byte[10]));
        session.xPush(Packets.packet("10.1.0.1", "10.9.0.1", Packets.EXPERIMENT, new byte[10]));
        assertThat(session.isWritable()).isFalse();
        assertThat(session.whenWritable(woken::incrementAndGet)).isTrue();
        link.drain();
        assertThat(woken).hasValue(1);
    }

    @Test
    void aDatagramThatNeedsFragmentsGoesWholeOrNotAtAll() {
        Session session = host.ip.udp().xOpen(9, FAR);
        session.xPush(Message.allocate(4000));
        session.xPush(Message.allocate(4000));
        assertThat(link.queue(BUSY)).hasSize(3);
        assertThat(host.test.drops()).isEqualTo(Map.of("ip.link-full", 1L));

        session.xPush(Message.allocate(4000).setPriority(Priority.ROUTING));
        session.xPush(Message.allocate(10));
        assertThat(link.queue(BUSY)).as("the link decides on these").hasSize(7);
    }

    @Test
    void longDatagramsStillWaitForARP() {
        Session session = host.open("10.1.0.4", Packets.EXPERIMENT);
        session.xPush(Message.allocate(4000));
        session.xPush(Message.allocate(4000));
        link.introduce(4);
        assertThat(link.queue(new MAC(4))).hasSize(6);
    }

    @Test
    void aSocketWaitsForRoomUntilItIsClosed() {
        CompletableFuture<UDPSocket> bound = UDPSocket.bind(host.test.stack(), 0);
        settle();
        UDPSocket socket = bound.join();
        CompletableFuture<Void> atOnce = socket.whenWritable(FAR);
        settle();
        assertThat(atOnce).isCompleted();

        CompletableFuture<Void> later = fillAndWait(socket);
        link.drain();
        assertThat(later).isCompleted();

        CompletableFuture<Void> never = fillAndWait(socket);
        socket.close();
        assertThat(never).isCompletedExceptionally();
        assertThat(socket.whenWritable(FAR)).isCompletedExceptionally();
    }

    private CompletableFuture<Void> fillAndWait(UDPSocket socket) {
        socket.send(FAR, new byte[10]);
        socket.send(FAR, new byte[10]);
        CompletableFuture<Void> room = socket.whenWritable(FAR);
        settle();
        assertThat(room).isNotDone();
        return room;
    }

    private static void fill(Session session) {
        session.xPush(Message.allocate(10));
        assertThat(session.isWritable()).isTrue();
        session.xPush(Message.allocate(10));
    }

    private void settle() {
        host.test.advance(Duration.ofMillis(1));
    }

    private final class QueuedLink extends AbstractProtocol<MAC> {
        private final BackPressure senders = new BackPressure(host.test.context());
        private final Map<MAC, List<Message>> queues = new HashMap<>();

        QueuedLink() {
            super(MAC.TYPE, MAC.ethernet(OWN));
        }

        @Override
        protected void push(Participants<MAC> participants, Message message) {
            if (participants.number() == 0x0800) {
                queue(participants.remote()).add(message.copy());
            }
        }

        @Override
        public Session xOpen(Participants<MAC> participants) {
            ControlTable controls = senders.expose(
                    new ControlTable(this), () -> queue(participants.remote()).size() < 2);
            return new Session() {
                @Override
                public void xPush(Message message) {
                    push(participants, message);
                }

                @Override
                public <R> Optional<R> xControl(Control<R> control) {
                    return controls.xControl(control);
                }

                @Override
                public void close() {}
            };
        }

        List<Message> queue(MAC station) {
            return queues.computeIfAbsent(station, unused -> new ArrayList<>());
        }

        void drain() {
            queues.clear();
            senders.release();
            settle();
        }

        void introduce(int station) {
            String reply = "0001 0800 06 04 0002 %1$012x 0a0100%1$02x 000000000001 0a010001".formatted(station);
            receivers().xDemux(new Participants<>(OWN, new MAC(station), 0x0806), Message.of(Packets.hex(reply)));
        }
    }

    private static final class Transparent implements Filter {
        @Override
        public void down(Message message, Consumer<Message> next) {
            next.accept(message);
        }

        @Override
        public void up(Message message, Consumer<Message> next) {
            next.accept(message);
        }
    }

    private static final class DeafHost implements HostStack {
        @Override
        public IPv4Address address() {
            return Host.address("10.1.0.1");
        }

        @Override
        public void receive(Message packet) {}
    }
}

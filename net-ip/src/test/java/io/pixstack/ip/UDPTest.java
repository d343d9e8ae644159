package io.pixstack.ip;

import static io.pixstack.ip.Packets.hex;
import static io.pixstack.ip.Packets.packet;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.pixstack.api.Message;
import io.pixstack.api.Participants;
import io.pixstack.api.Receiver;
import io.pixstack.api.Session;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.FutureTask;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

@Timeout(60)
class UDPTest {
    private static final UDPAddress ECHO = UDPAddress.parse("10.2.0.2:7");

    private final Line line = new Line();

    @ParameterizedTest
    @CsvSource({
        "0001 0009 00, malformed",
        "0001 0009 0007 0000, malformed",
        "0001 0009 000a 0000 78, malformed",
        "0001 0009 0009 1234 78, bad-checksum"
    })
    void aBadDatagramIsCountedAndNotAnswered(String datagram, String reason) {
        Router router = new Router();

        router.receive(packet("10.1.0.1", "10.1.0.2", 17, hex(datagram)));

        assertThat(router.drops()).isEqualTo(Map.of("udp." + reason, 1L));
        assertThat(router.near.takeSent()).isEmpty();
    }

    @Test
    void aHandlerSeesTheInterfaceOfADatagramWithNoChecksumAndPadding() {
        Router router = new Router();
        List<String> received = new ArrayList<>();
        router.host
                .ip
                .udp()
                .addHandler(
                        520,
                        (envelope, port, payload) ->
                                received.add(envelope.ingress().orElseThrow() + " " + port + " " + payload));

        router.receive(packet("10.1.0.1", "10.1.0.255", 17, hex("0005 0208 0009 0000 78 ffff")));

        assertThat(received).containsExactly("near 5 78");
    }

    @Test
    void aChecksumOfZeroIsSentAsAllOnes() {
        Router router = new Router();
        Session session = router.host.ip.udp().xOpen(1, ECHO);
        session.xPush(Message.allocate(2));
        int checksum = Router.takePackets(router.far).get(0).getU16(26);

        session.xPush(Message.allocate(2).setU16(0, checksum));

        assertThat(Router.takePackets(router.far).get(0).getU16(26)).isEqualTo(0xffff);
    }

    @Test
    void aClosedPortHandsTheDatagramBackToItsSender() {
        List<String> back = new ArrayList<>();
        line.a.ip.udp().xOpenEnable(5, new Receiver<>() {
            @Override
            public void xDemux(Participants<UDPAddress> participants, Message message) {}

            @Override
            public void undeliverable(Participants<UDPAddress> participants, Message message) {
                back.add(participants.remote() + " " + message);
            }
        });

        line.a.ip.udp().xOpen(5, ECHO).xPush(Message.of(hex("abcd")));
        line.settle();

        assertThat(back).containsExactly("10.2.0.2:7 abcd");
    }

    @Test
    void severalThreadsTalkToAnEchoServiceThroughOneSocket() throws Exception {
        UDPProtocol server = line.b.ip.udp();
        server.xOpenEnable(7, (ends, payload) -> server.xOpen(ends).xPush(payload));
        UDPSocket socket = bind(line.a, 0);
        List<CompletableFuture<Void>> senders = IntStream.range(0, 4)
                .mapToObj(thread -> CompletableFuture.runAsync(
                        () -> IntStream.range(0, 50)
                                .forEach(i -> socket.send(ECHO, new byte[] {(byte) thread, (byte) i})),
                        task -> new Thread(task).start()))
                .toList();

        while (!senders.stream().allMatch(CompletableFuture::isDone)) {
            line.time.advance(Duration.ofMillis(1));
        }
        line.settle();

        Set<String> replies = new HashSet<>();
        for (int i = 0; i < 200; i++) {
            UDPSocket.Datagram reply = socket.receive(Duration.ZERO).orElseThrow();
            assertThat(reply.peer()).isEqualTo(ECHO);
            replies.add(Arrays.toString(reply.data()));
        }
        assertThat(replies).hasSize(200);
        assertThat(socket.receive(Duration.ofMillis(1))).isEmpty();
    }

    @Test
    void bothOfASocketsQueuesAreBounded() {
        UDPSocket socket = bind(line.a, 9);
        UDPAddress self = UDPAddress.parse("127.0.0.1:9");

        for (int round = 0; round < 2; round++) {
            assertThat(IntStream.range(0, 100)
                            .filter(i -> socket.send(self, new byte[60_000]))
                            .count())
                    .isEqualTo(17);
            line.settle();
        }

        assertThat(line.a.test.drops()).isEqualTo(Map.of("udp.receive-queue-full", 17L));
        assertThatThrownBy(() -> socket.send(self, new byte[65_508])).isInstanceOf(IllegalArgumentException.class);
    }

    @Test
    void closingSendsWhatWasTakenAndFreesThePort() throws Exception {
        UDPSocket receiver = bind(line.b, 7);
        UDPSocket socket = bind(line.a, 9);
        assertThatThrownBy(() -> bind(line.a, 9)).hasMessageContaining("port 9 is in use");

        socket.send(ECHO, hex("01"));
        socket.close();

        assertThatThrownBy(() -> socket.send(ECHO, hex("02"))).isInstanceOf(IllegalStateException.class);
        assertThat(bind(line.a, 9).port()).isEqualTo(9);
        assertThat(receiver.receive(Duration.ZERO).orElseThrow().data()).containsExactly(1);
    }

    @Test
    void closingTheStackWakesAThreadThatWaitsToReceive() {
        UDPSocket socket = bind(line.a, 9);
        FutureTask<Optional<UDPSocket.Datagram>> waiting =
                new FutureTask<>(() -> socket.receive(Duration.ofDays(999_999)));
        Thread thread = new Thread(waiting);
        thread.start();
        while (thread.getState() != Thread.State.TIMED_WAITING && !waiting.isDone()) {
            Thread.onSpinWait();
        }

        line.a.test.stack().close();

        assertThatThrownBy(waiting::get).hasCauseInstanceOf(IllegalStateException.class);
    }

    private UDPSocket bind(Host host, int port) {
        CompletableFuture<UDPSocket> socket = UDPSocket.bind(host.test.stack(), port);
        line.settle();
        return socket.join();
    }
}

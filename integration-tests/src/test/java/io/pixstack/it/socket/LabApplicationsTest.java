package io.pixstack.it.socket;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.pixstack.api.NetworkStack;
import io.pixstack.api.address.Address;
import io.pixstack.api.address.InterfaceAddress;
import io.pixstack.api.config.Options;
import io.pixstack.api.socket.StreamServerSocket;
import io.pixstack.api.socket.StreamSocket;
import io.pixstack.api.stream.ByteStream;
import io.pixstack.api.stream.StreamException;
import io.pixstack.api.stream.StreamHandler;
import io.pixstack.api.stream.StreamListener;
import io.pixstack.api.stream.StreamProtocol;
import io.pixstack.ethernet.EthernetProtocol;
import io.pixstack.ip.UDPAddress;
import io.pixstack.ip.UDPSocket;
import io.pixstack.it.Project;
import io.pixstack.node.NodeConsole;
import io.pixstack.node.NodeSpec;
import io.pixstack.node.lab.Lab;
import io.pixstack.sim.LinkQuality;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.FutureTask;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

/** Programs that use sockets, in virtual time. */
class LabApplicationsTest {
    private static final LinkQuality FAR = LinkQuality.PERFECT.withDelay(Duration.ofMillis(5), Duration.ZERO);
    private static final UDPAddress UDP_ECHO = UDPAddress.parse("10.0.0.2:7");
    private static final Duration MINUTE = Duration.ofMinutes(1);

    @AfterEach
    void noThreadOutlivesItsLab() {
        assertThat(Thread.getAllStackTraces().keySet())
                .noneMatch(thread -> thread.getName().matches("(client|server)-application-.*"));
    }

    @Test
    void aCrowdOnABadLinkGetsItsEchoesInTheSameRunForTheSameSeed() {
        assertThat(crowd(1)).isEqualTo(crowd(1)).isNotEqualTo(crowd(2));
    }

    @Test
    void datagramsTakeTheirVirtualTimeOnTheLabsOwnThreadAndOnAnApplications() throws Exception {
        try (Lab lab = lab(FAR, 1)) {
            lab.launch("server", LabApplicationsTest::echoDatagrams);
            assertThat(exchangeDatagrams(lab.stack("client"))).isEqualTo(200);
            Duration first = lab.elapsed();
            assertThat(lab.submit("client", LabApplicationsTest::exchangeDatagrams)
                            .get())
                    .isEqualTo(200);
            assertThat(List.of(first, lab.elapsed().minus(first)))
                    .allSatisfy(time -> assertThat(time).isBetween(Duration.ofMillis(2000), Duration.ofMillis(2020)));

            Duration before = lab.elapsed();
            assertThat(UDPSocket.bind(lab.stack("client"), 0).join().receive(MINUTE))
                    .isEmpty();
            assertThat(lab.elapsed()).isEqualTo(before.plus(MINUTE));
        }
    }

    @Test
    void aSenderThatWaitsForRoomGoesAtTheRadiosPace() throws InterruptedException {
        try (Lab lab = Lab.load(Project.ROOT.resolve("examples/radio-mesh.yaml"))) {
            UDPAddress to = UDPAddress.parse("10.44.0.2:7");
            UDPSocket sender = UDPSocket.bind(lab.stack("a"), 0).join();
            UDPSocket receiver = UDPSocket.bind(lab.stack("b"), 7).join();
            for (int i = 0; i < 100; i++) {
                sender.whenWritable(to).join();
                sender.send(to, new byte[100]);
            }
            assertThat(lab.elapsed()).isPositive();
            for (int i = 0; i < 100; i++) {
                assertThat(receiver.receive(MINUTE.multipliedBy(5))).isPresent();
            }
        }
    }

    @Test
    void aProgramsOwnThreadsStillWorkBesideALoopThatRunsTheLab() throws Exception {
        try (Lab lab = lab(FAR, 1)) {
            lab.launch("server", LabApplicationsTest::echoDatagrams);
            NetworkStack stack = lab.stack("client");
            FutureTask<Integer> client = new FutureTask<>(() -> exchangeDatagrams(stack));
            new Thread(client).start();
            while (!client.isDone()) {
                lab.runFor(Duration.ofMillis(1));
            }
            assertThat(client.get()).isEqualTo(200);
        }
    }

    @Test
    void stoppingANodeEndsItsApplicationsAndItsPeerLearnsWhy() throws IOException {
        try (Lab lab = lab(FAR, 1)) {
            lab.launch("server", LabApplicationsTest::echoStreams);
            StreamSocket socket = connect(lab.stack("client"));
            socket.output().write(1);
            assertThat(socket.input().read()).isEqualTo(1);

            lab.stop("server");
            noThreadOutlivesItsLab();
            lab.start("server");

            socket.output().write(2);
            assertThatThrownBy(socket.input()::read)
                    .isInstanceOfSatisfying(
                            StreamException.class, e -> assertThat(e.reason()).isEqualTo(StreamException.Reason.RESET));
            assertThatThrownBy(lab.submit("client", LabApplicationsTest::connect)::join)
                    .hasCauseInstanceOf(StreamException.class)
                    .hasMessageContaining("refused");
            lab.launch("server", LabApplicationsTest::echoStreams);
            assertThat(echo(lab.stack("client"), new byte[] {3})).containsExactly(3);
        }
    }

    @Test
    void aCloseDoesNotWaitLongForAPeerThatHasFinishedAndGone() throws IOException {
        try (Lab lab = lab(FAR, 1)) {
            StreamSocket socket = acceptFromAClientThatLeaves(lab);
            Duration before = lab.elapsed();
            socket.close();
            assertThat(lab.elapsed().minus(before)).isEqualTo(Duration.ofSeconds(5));
        }
    }

    @Test
    void aCloseStillFailsIfThatPeerNeverTookTheAnswer() throws IOException {
        try (Lab lab = lab(FAR, 1)) {
            StreamSocket socket = acceptFromAClientThatLeaves(lab);
            socket.output().write(2);
            assertThatThrownBy(socket::close).isInstanceOf(StreamException.class);
        }
    }

    @Test
    void connectionsBeyondTheBacklogAreResetUntilThereIsRoom() throws IOException {
        try (Lab lab = lab(FAR, 1);
                StreamServerSocket server = StreamServerSocket.listen(lab.stack("server"), "tcp", 7, 2)) {
            NetworkStack client = lab.stack("client");
            StreamSocket first = connect(client);
            StreamSocket second = connect(client);
            assertThatThrownBy(connect(client).input()::read).isInstanceOf(StreamException.class);
            assertThat(lab.command("server", "stats").lines()).anyMatch(line -> line.matches(".*backlog-full +1"));

            assertThat(server.accept().remote()).isEqualTo(first.local());
            StreamSocket third = connect(client);
            assertThat(server.accept().remote()).isEqualTo(second.local());
            assertThat(server.accept().remote()).isEqualTo(third.local());
        }
    }

    @Test
    void anApplicationsFailureReachesTheTestAndAnEndlessWaitIsAnError() throws IOException {
        try (Lab lab = lab(FAR, 1)) {
            lab.launch("client", LabApplicationsTest::connect);
            assertThatThrownBy(lab::run)
                    .hasMessageContaining("client-application-1")
                    .hasCauseInstanceOf(StreamException.class);
            assertThatThrownBy(StreamServerSocket.listen(lab.stack("server"), "tcp", 7)::accept)
                    .isInstanceOf(IllegalStateException.class)
                    .hasMessageContaining("start what it waits for first");
        }
    }

    @Test
    void anApplicationMayWaitForAConsoleCommand() {
        try (Lab lab = lab(FAR, 1)) {
            NodeConsole console = lab.console("client");
            assertThat(lab.submit("client", stack -> console.run("ping server --count 2", line -> {})
                                    .join())
                            .join())
                    .isEqualTo(NodeConsole.Outcome.SUCCEEDED);
        }
    }

    /** The handler is the one in docs/reference/java.md. */
    @Test
    void aSocketTalksToCallbacks() throws IOException {
        try (Lab lab = lab(FAR, 1)) {
            listen(StreamProtocol.find(lab.stack("server"), "tcp").orElseThrow());
            byte[] data = random(300_000, 1);
            assertThat(echo(lab.stack("client"), data)).isEqualTo(data);
        }
    }

    static <A extends Address> StreamListener listen(StreamProtocol<A> protocol) {
        return protocol.listen(protocol.localEndpoint(7), stream -> new Echo());
    }

    static final class Echo implements StreamHandler {
        private final ByteBuffer held = ByteBuffer.allocate(4096).flip();

        @Override
        public void readable(ByteStream stream) {
            int read;
            do {
                stream.write(held);
                read = stream.read(held.compact());
                held.flip();
            } while (read > 0);
            if (read == ByteStream.END && !held.hasRemaining()) {
                stream.close();
            }
        }

        @Override
        public void writable(ByteStream stream) {
            readable(stream);
        }

        @Override
        public void failed(ByteStream stream, StreamException failure) {
            System.err.println(failure.getMessage());
        }
    }

    private static StreamSocket acceptFromAClientThatLeaves(Lab lab) throws IOException {
        try (StreamServerSocket server = StreamServerSocket.listen(lab.stack("server"), "tcp", 7)) {
            try (StreamSocket client = connect(lab.stack("client"))) {
                client.output().write(1);
            }
            lab.stop("client");
            StreamSocket socket = server.accept();
            assertThat(socket.input().readAllBytes()).containsExactly(1);
            return socket;
        }
    }

    /** Returns the capture. */
    private static byte[] crowd(long seed) {
        ByteArrayOutputStream capture = new ByteArrayOutputStream();
        try (Lab lab = lab(FAR.withLoss(0.05).withDelay(Duration.ofMillis(5), Duration.ofMillis(5)), seed)) {
            lab.captureTo(capture);
            lab.launch("server", LabApplicationsTest::echoStreams);
            List<CompletableFuture<byte[]>> echoes = new ArrayList<>();
            for (int i = 0; i < 20; i++) {
                byte[] data = random(i * i * 300, i);
                echoes.add(lab.submit("client", stack -> echo(stack, data)));
            }
            for (int i = 0; i < echoes.size(); i++) {
                assertThat(echoes.get(i).join()).isEqualTo(random(i * i * 300, i));
            }
        }
        return capture.toByteArray();
    }

    private static void echoStreams(NetworkStack stack) throws IOException {
        try (StreamServerSocket server = StreamServerSocket.listen(stack, "tcp", 7)) {
            while (true) {
                StreamSocket socket = server.accept();
                stack.threads().start(() -> {
                    try (socket) {
                        socket.input().transferTo(socket.output());
                    }
                });
            }
        }
    }

    private static byte[] echo(NetworkStack stack, byte[] data) throws IOException {
        try (StreamSocket socket = connect(stack)) {
            stack.threads().start(() -> {
                socket.output().write(data);
                socket.shutdownOutput();
            });
            return socket.input().readAllBytes();
        }
    }

    private static StreamSocket connect(NetworkStack stack) throws IOException {
        return StreamSocket.connect(stack, "tcp", "10.0.0.2:7");
    }

    private static void echoDatagrams(NetworkStack stack) throws InterruptedException {
        try (UDPSocket socket = UDPSocket.bind(stack, 7).join()) {
            while (true) {
                socket.receive(MINUTE).ifPresent(datagram -> socket.send(datagram.peer(), datagram.data()));
            }
        }
    }

    private static int exchangeDatagrams(NetworkStack stack) throws InterruptedException {
        int echoes = 0;
        try (UDPSocket socket = UDPSocket.bind(stack, 0).join()) {
            for (int i = 0; i < 200; i++) {
                socket.send(UDP_ECHO, new byte[] {(byte) i});
                echoes += socket.receive(MINUTE).orElseThrow().data()[0] == (byte) i ? 1 : 0;
            }
        }
        return echoes;
    }

    private static Lab lab(LinkQuality link, long seed) {
        return Lab.builder()
                .seed(seed)
                .node(node("client", "10.0.0.1/24"))
                .node(node("server", "10.0.0.2/24"))
                .link(link, "client", "server")
                .build();
    }

    private static NodeSpec node(String name, String address) {
        return NodeSpec.builder(name)
                .addInterface("lan", InterfaceAddress.parse(address))
                .layer("ethernet", Options.NONE.with(EthernetProtocol.DEVICE, "eth0"))
                .build();
    }

    private static byte[] random(int length, int seed) {
        byte[] bytes = new byte[length];
        new Random(seed).nextBytes(bytes);
        return bytes;
    }
}

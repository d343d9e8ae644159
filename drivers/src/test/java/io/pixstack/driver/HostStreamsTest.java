package io.pixstack.driver;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.netty.channel.epoll.Epoll;
import io.netty.channel.epoll.EpollIoHandler;
import io.netty.channel.nio.NioIoHandler;
import io.pixstack.api.NetworkStack;
import io.pixstack.api.address.HostPort;
import io.pixstack.api.device.DeviceException;
import io.pixstack.api.stream.ByteStream;
import io.pixstack.api.stream.StreamException;
import io.pixstack.api.stream.StreamHandler;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.net.SocketException;
import java.nio.ByteBuffer;
import java.nio.channels.SelectionKey;
import java.nio.channels.Selector;
import java.nio.channels.SocketChannel;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.ValueSource;

/** The host's streams on loopback, against the JDK's own sockets. */
@ParameterizedClass
@ValueSource(strings = {"nio", "epoll"})
@Timeout(value = 20, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class HostStreamsTest {
    private static final InetAddress LOOPBACK = InetAddress.getLoopbackAddress();
    private static final byte[] MEGABYTE = new byte[1 << 20];

    static {
        new Random(1).nextBytes(MEGABYTE);
    }

    private final boolean epoll;
    private final LoopEnvironment environment;
    private final NetworkStack stack;
    private final HostStreams host;
    private final End end = new End();

    HostStreamsTest(String kind) {
        epoll = kind.equals("epoll");
        assumeTrue(!epoll || Epoll.isAvailable(), "this system has no epoll");
        environment = new LoopEnvironment(epoll ? EpollIoHandler.newFactory() : NioIoHandler.newFactory());
        stack = new NetworkStack("test", environment);
        host = call(() -> stack.add(HostStreams.open(stack.context()).orElseThrow()));
    }

    @AfterEach
    void stop() {
        run(stack::close);
        environment.close();
    }

    @Test
    void aClientThatHasEndedItsOutputStillGetsALongAnswer() throws Exception {
        try (Socket client = connect()) {
            client.getOutputStream().write(MEGABYTE);
            client.shutdownOutput();
            assertThat(end.received.join()).isEqualTo(MEGABYTE);
            run(() -> end.sendAndEnd(MEGABYTE));
            end.stalled.join();

            assertThat(client.getInputStream().readAllBytes()).isEqualTo(MEGABYTE);
            assertThat(end.outcome.join()).isEqualTo("closed");
        }
    }

    @Test
    void whatIsWrittenBeforeConnectingArrivesAndTheAnswerFollowsTheEnd() throws Exception {
        try (ServerSocket server = new ServerSocket(0, 1, LOOPBACK)) {
            run(() -> {
                end.stream = host.connect(new HostPort("localhost", server.getLocalPort()), end);
                end.sendAndEnd(MEGABYTE);
            });
            try (Socket accepted = server.accept()) {
                assertThat(accepted.getInputStream().readAllBytes()).isEqualTo(MEGABYTE);
                accepted.getOutputStream().write(MEGABYTE);
            }
            assertThat(end.received.join()).isEqualTo(MEGABYTE);
            assertThat(end.outcome.join()).isEqualTo("closed");
        }
    }

    @Test
    void anAnswerWaitsUnreadAfterBothEndsHaveEndedTheirOutput() throws Exception {
        end.reading = false;
        try (Socket client = connect()) {
            run(() -> end.sendAndEnd(new byte[0]));
            assertThat(client.getInputStream().read()).isEqualTo(-1);
            client.getOutputStream().write(MEGABYTE, 0, 3000);
        }
        run(end::resumeReading);

        assertThat(end.received.join()).hasSize(3000);
        assertThat(end.outcome.join()).isEqualTo("closed");
    }

    @Test
    void aStreamThatIsNotReadHoldsItsSenderBack() throws Exception {
        end.reading = false;
        try (SocketChannel client = SocketChannel.open(listen());
                Selector selector = Selector.open()) {
            client.configureBlocking(false).register(selector, SelectionKey.OP_WRITE);
            if (!epoll) {
                // Only on epoll can the stream keep the sender's own buffer small.
                client.socket().setSendBufferSize(16 * 1024);
            }
            ByteBuffer offered = ByteBuffer.wrap(MEGABYTE);
            while (offered.hasRemaining() && selector.select(key -> {}, 200) > 0) {
                client.write(offered);
            }
            assertThat(offered.position()).isBetween(1, 150_000);
        }
    }

    @Test
    void aPeersResetIsAFailureAndNoEnd() throws Exception {
        try (Socket client = connect()) {
            client.getOutputStream().write(1);
            client.setSoLinger(true, 0);
        }
        assertThat(end.outcome.join()).startsWith("RESET: the connection with 127.0.0.1:");
        assertThat(call(() -> end.stream.read(ByteBuffer.allocate(1)))).isZero();
        assertThat(call(() -> end.stream.write(ByteBuffer.allocate(1)))).isZero();
        assertThat(end.received).isNotDone();
    }

    @Test
    void whatArrivedBeforeAResetCanStillBeRead() throws Exception {
        end.reading = false;
        try (Socket client = connect()) {
            client.getOutputStream().write(new byte[3]);
            client.setSoLinger(true, 0);
        }
        run(() -> end.sendAndEnd(MEGABYTE));

        assertThat(end.outcome.join()).startsWith("RESET");
        assertThat(call(() -> end.stream.read(ByteBuffer.allocate(10)))).isEqualTo(3);
        assertThat(call(() -> end.stream.read(ByteBuffer.allocate(10)))).isZero();
    }

    @Test
    void aPeerThatHasEndedCleanlyMayThenForgetTheConnection() throws Exception {
        try (Socket client = connect()) {
            client.shutdownOutput();
            end.received.join();
            client.setSoLinger(true, 0);
        }
        run(() -> end.sendAndEnd(new byte[0]));

        assertThat(end.outcome.join()).isEqualTo("closed");
    }

    @Test
    void writingToAClientThatHasGoneFails() throws Exception {
        connect().close();
        end.received.join();
        run(() -> end.sendAndEnd(MEGABYTE));

        assertThat(end.outcome.join()).startsWith("RESET");
    }

    @Test
    void aResetReachesThePeerAsOne() throws Exception {
        try (Socket client = connect()) {
            run(() -> end.stream.reset());
            assertWasReset(client);
        }
        assertThat(end.outcome).isNotDone();
    }

    @Test
    void closingWithBytesUnreadResets() throws Exception {
        end.reading = false;
        try (Socket client = connect()) {
            client.getOutputStream().write(1);
            run(() -> end.stream.close());
            assertWasReset(client);
        }
        assertThat(end.outcome.join()).startsWith("RESET");
    }

    @Test
    void aStackThatStopsResetsItsStreams() throws Exception {
        try (Socket client = connect()) {
            run(host::close);
            assertWasReset(client);
        }
    }

    @Test
    void aRefusalNamesTheServer() throws Exception {
        try (Socket notListening = new Socket()) {
            notListening.bind(new InetSocketAddress(LOOPBACK, 0));
            HostPort server = new HostPort("127.0.0.1", notListening.getLocalPort());
            run(() -> host.connect(server, end));

            assertThat(end.outcome.join()).isEqualTo("REFUSED: " + server + " refused the connection");
        }
    }

    @Test
    void aPortInUseIsRefusedWithTheCure() throws Exception {
        try (ServerSocket taken = new ServerSocket(0, 1, LOOPBACK)) {
            HostPort local = new HostPort("127.0.0.1", taken.getLocalPort());
            assertThatThrownBy(() -> call(() -> host.listen(local, stream -> end)))
                    .cause()
                    .isInstanceOf(DeviceException.class)
                    .hasMessageStartingWith(
                            "cannot listen on " + local + ": TCP port " + local.port() + " is in use; stop");
        }
    }

    private static void assertWasReset(Socket socket) {
        assertThatThrownBy(() -> socket.getInputStream().read())
                .isInstanceOf(SocketException.class)
                .hasMessageContaining("reset");
    }

    private InetSocketAddress listen() {
        String local = call(() ->
                host.listen(new HostPort("127.0.0.1", 0), stream -> end).local().toString());
        return new InetSocketAddress(LOOPBACK, HostPort.parse(local).port());
    }

    private Socket connect() throws IOException {
        Socket client = new Socket();
        client.connect(listen());
        end.opened.join();
        return client;
    }

    private <T> T call(Supplier<T> task) {
        return stack.call(task).join();
    }

    private void run(Runnable task) {
        call(() -> {
            task.run();
            return true;
        });
    }

    /** The stack's end of a connection. */
    private static final class End implements StreamHandler {
        final CompletableFuture<Boolean> opened = new CompletableFuture<>();
        final CompletableFuture<Boolean> stalled = new CompletableFuture<>();
        final CompletableFuture<byte[]> received = new CompletableFuture<>();
        final CompletableFuture<String> outcome = new CompletableFuture<>();
        private final ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        ByteStream stream;
        boolean reading = true;
        private ByteBuffer toSend;
        private boolean delivered;

        void sendAndEnd(byte[] data) {
            toSend = ByteBuffer.wrap(data);
            writable(stream);
        }

        void resumeReading() {
            reading = true;
            readable(stream);
        }

        @Override
        public void opened(ByteStream own) {
            stream = own;
            opened.complete(true);
        }

        @Override
        public void readable(ByteStream own) {
            ByteBuffer buffer = ByteBuffer.allocate(5000);
            while (reading && !received.isDone()) {
                int count = own.read(buffer.clear());
                if (count == ByteStream.END) {
                    received.complete(bytes.toByteArray());
                } else if (count == 0) {
                    break;
                } else {
                    bytes.write(buffer.array(), 0, count);
                }
            }
        }

        @Override
        public void writable(ByteStream own) {
            own.write(toSend);
            if (toSend.hasRemaining()) {
                stalled.complete(true);
            } else {
                own.shutdownOutput();
            }
        }

        @Override
        public void delivered(ByteStream own) {
            delivered = true;
        }

        @Override
        public void closed(ByteStream own) {
            outcome.complete(delivered ? "closed" : "closed before it was delivered");
        }

        @Override
        public void failed(ByteStream own, StreamException failure) {
            outcome.complete(failure.reason() + ": " + failure.getMessage());
        }
    }
}

package io.pixstack.sim.kit;

import static io.pixstack.api.stream.StreamException.Reason.REFUSED;
import static io.pixstack.api.stream.StreamException.Reason.RESET;
import static io.pixstack.api.stream.StreamException.Reason.STOPPED;
import static io.pixstack.api.stream.StreamException.Reason.TIMED_OUT;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowableOfType;
import static org.assertj.core.api.InstanceOfAssertFactories.type;

import io.pixstack.api.NetworkStack;
import io.pixstack.api.config.BadInputException;
import io.pixstack.api.socket.StreamServerSocket;
import io.pixstack.api.socket.StreamSocket;
import io.pixstack.api.stream.StreamControls;
import io.pixstack.api.stream.StreamException;
import io.pixstack.api.stream.StreamProtocol;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.net.SocketException;
import java.net.SocketTimeoutException;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** The blocking sockets, over a slow protocol with small buffers. The test's own waits advance the clock. */
class StreamSocketTest {
    private static final byte[] HELLO = {1, 2, -3};
    private static final Duration MINUTE = Duration.ofMinutes(1);

    private StreamPair pair;
    private NetworkStack a;
    private NetworkStack b;
    private StreamServerSocket listener;

    @BeforeEach
    void assemble() throws IOException {
        assemble(true);
    }

    @AfterEach
    void close() {
        a.close();
        b.close();
    }

    @Test
    void carriesMoreThanItsBuffersInPiecesOfAnySize() throws IOException {
        byte[] data = random(300_000);
        StreamSocket client = connect();
        StreamSocket server = listener.accept();
        CompletableFuture<byte[]> received = b.threads().submit(() -> {
            ByteArrayOutputStream all = new ByteArrayOutputStream();
            Random sizes = new Random(2);
            for (int first = server.input().read();
                    first >= 0;
                    first = server.input().read()) {
                all.write(first);
                b.threads().sleep(Duration.ofMinutes(sizes.nextInt(10)));
                all.write(server.input().readNBytes(sizes.nextInt(30_000)));
            }
            return all.toByteArray();
        });
        Random sizes = new Random(3);
        for (int at = 0; at < data.length; ) {
            client.output().write(data[at++]);
            int length = Math.min(sizes.nextInt(90_000), data.length - at);
            client.output().write(data, at, length);
            at += length;
        }
        client.close();
        assertThat(received.join()).isEqualTo(data);
        assertThat(client).hasToString("station0 to station1");
    }

    @Test
    void thePeerAnswersAfterAHalfClose() throws IOException {
        try (StreamSocket client = connect();
                StreamSocket server = listener.accept()) {
            assertThat(client.canHalfClose()).isTrue();
            client.output().write(HELLO);
            client.shutdownOutput();
            assertThatThrownBy(() -> client.output().write(1)).hasMessageContaining("shut down");
            server.output().write(server.input().readAllBytes());
            server.output().close();
            assertThat(client.input().readAllBytes()).isEqualTo(HELLO);
        }
    }

    @Test
    void withoutHalfCloseThePeersEndFailsTheOutput() throws IOException {
        assemble(false);
        StreamSocket client = connect();
        StreamSocket server = listener.accept();
        client.output().write(HELLO);
        client.close();
        assertThat(server.input().readAllBytes()).isEqualTo(HELLO);
        assertThat(reasonOf(() -> server.output().write(1))).isEqualTo(RESET);
        server.close();

        StreamSocket second = connect();
        second.output().write(random(5_000));
        listener.accept().shutdownOutput();
        assertThat(reasonOf(second::close)).isEqualTo(RESET);
    }

    @Test
    void afterCloseTheStackMayGo() throws IOException {
        byte[] data = random(66_000);
        StreamSocket client = connect();
        StreamSocket server = listener.accept();
        server.output().write(HELLO);
        assertThat(client.input().readNBytes(HELLO.length)).isEqualTo(HELLO);
        client.output().write(data);
        client.close();
        a.close();
        pair.settle();
        assertThat(server.input().readAllBytes()).isEqualTo(data);
        server.close();
    }

    @Test
    void closeThrowsOnceIfTheOutputWasLost() throws IOException {
        StreamSocket client = connect();
        pair.link = side -> StreamPair.LOST;
        client.output().write(HELLO);
        assertThat(reasonOf(client::close)).isEqualTo(TIMED_OUT);
        client.close();
        assertThatThrownBy(client.input()::read).isInstanceOf(SocketException.class);
    }

    @Test
    void closeThrowsIfTheStackWentFirst() throws IOException {
        StreamSocket client = connect();
        client.output().write(HELLO);
        a.close();
        assertThat(reasonOf(client::close)).isEqualTo(STOPPED);
        assertThat(reasonOf(this::connect)).isEqualTo(STOPPED);
    }

    @Test
    void aResetGivesWhatArrivedAndThenFailsEveryRead() throws IOException {
        byte[] data = random(66_000);
        StreamSocket client = connect();
        StreamSocket server = listener.accept();
        client.output().write(data);
        pair.settle();
        client.reset();
        pair.settle();
        b.close();
        assertThat(server.input().available()).isEqualTo(data.length);
        assertThat(server.input().readNBytes(data.length)).isEqualTo(data);
        assertThat(reasonOf(server.input()::read)).isEqualTo(RESET);
        assertThat(reasonOf(server.input()::read)).isEqualTo(RESET);
        assertThat(reasonOf(() -> server.output().write(1))).isEqualTo(RESET);
        assertThat(client.isClosed()).isTrue();
    }

    @Test
    void closingWithBytesUnreadResetsAndSaysIfThatLostOutput() throws IOException {
        for (boolean replies : List.of(false, true)) {
            StreamSocket client = connect();
            StreamSocket server = listener.accept();
            client.output().write(HELLO);
            assertThat(server.input().read()).isEqualTo(1);
            if (replies) {
                server.output().write(HELLO);
                assertThatThrownBy(server::close).hasMessageContaining("closed with bytes unread");
            } else {
                server.close();
            }
            assertThat(reasonOf(client.input()::readAllBytes)).isEqualTo(RESET);
        }
    }

    @Test
    void connectingSaysWhyItFailed() {
        assertThatThrownBy(() -> StreamSocket.connect(a, "tyo", "station1"))
                .isInstanceOf(BadInputException.class)
                .hasMessageContainingAll("no stream protocol", "toy");
        assertThatThrownBy(() -> StreamSocket.connect(a, "toy", "nowhere")).isInstanceOf(BadInputException.class);
        assertThatThrownBy(() -> StreamServerSocket.listen(b, "toy", 7)).isInstanceOf(BadInputException.class);
        listener.close();
        assertThat(reasonOf(this::connect)).isEqualTo(REFUSED);
        pair.link = side -> StreamPair.LOST;
        assertThatThrownBy(() -> StreamSocket.connect(a, "toy", "station1", Duration.ofSeconds(5)))
                .isInstanceOf(SocketTimeoutException.class)
                .hasMessage("station1 did not answer in 5s");
        assertThat(reasonOf(this::connect)).isEqualTo(TIMED_OUT);
    }

    @Test
    void readAndAcceptTimeOutAndCanBeTriedAgain() throws IOException {
        listener.setTimeout(MINUTE);
        assertThatThrownBy(listener::accept).isInstanceOf(SocketTimeoutException.class);
        StreamSocket client = connect();
        client.setTimeout(MINUTE);
        Duration start = pair.time.elapsed();
        assertThatThrownBy(client.input()::read).hasMessage("station1 sent nothing in 1m");
        assertThat(pair.time.elapsed()).isEqualTo(start.plus(MINUTE));
        listener.accept().output().write(200);
        assertThat(client.input().read()).isEqualTo(200);
    }

    @Test
    void aSlowWriteGoesOnButAStalledOneTimesOutWithBoundedBuffers() throws IOException {
        byte[] data = random(1_000_000);
        StreamSocket client = connect();
        StreamSocket server = listener.accept();
        client.setTimeout(MINUTE);
        SocketTimeoutException timeout = catchThrowableOfType(
                SocketTimeoutException.class, () -> client.output().write(data));
        assertThat(timeout.bytesTransferred).isBetween(96 * 1024, 130 * 1024);

        CompletableFuture<byte[]> received = b.threads().submit(server.input()::readAllBytes);
        client.close();
        assertThat(received.join()).isEqualTo(Arrays.copyOf(data, timeout.bytesTransferred));
    }

    @Test
    void aCloseThatTimesOutResets() throws IOException {
        StreamSocket client = connect();
        client.output().write(random(80_000));
        client.setTimeout(MINUTE);
        assertThatThrownBy(client::close).hasMessage("station1 acknowledged nothing in 1m");
        pair.settle();
        assertThat(reasonOf(listener.accept().input()::readAllBytes)).isEqualTo(RESET);
    }

    @Test
    void anInterruptedReadLeavesTheSocketUsable() throws IOException {
        StreamSocket client = connect();
        Thread.currentThread().interrupt();
        assertThatThrownBy(client.input()::read).isExactlyInstanceOf(InterruptedIOException.class);
        assertThat(Thread.interrupted()).isTrue();
        listener.accept().output().write(7);
        assertThat(client.input().read()).isEqualTo(7);
    }

    @Test
    void closingWakesTheThreadsThatWait() throws IOException {
        StreamSocket client = connect();
        StreamSocket server = listener.accept();
        CompletableFuture<Integer> reader = a.threads().submit(client.input()::read);
        CompletableFuture<Boolean> writer = a.threads().submit(() -> {
            client.output().write(new byte[1_000_000]);
            return true;
        });
        CompletableFuture<StreamSocket> acceptor = b.threads().submit(listener::accept);
        pair.settle();
        client.reset();
        listener.close();
        for (CompletableFuture<?> waiter : List.of(reader, writer, acceptor)) {
            assertThatThrownBy(waiter::join).hasCauseInstanceOf(SocketException.class);
        }
        assertThat(reasonOf(server.input()::readAllBytes)).isEqualTo(RESET);
    }

    @Test
    void closingTheStackFailsTheThreadsThatWait() throws IOException {
        connect();
        CompletableFuture<Integer> reader = b.threads().submit(listener.accept().input()::read);
        CompletableFuture<StreamSocket> ownAcceptor = b.threads().submit(listener::accept);
        CompletableFuture<StreamSocket> otherAcceptor = a.threads().submit(listener::accept);
        pair.settle();
        b.close();
        for (CompletableFuture<?> waiter : List.of(reader, ownAcceptor, otherAcceptor)) {
            assertThatThrownBy(waiter::join).cause().isInstanceOfSatisfying(StreamException.class, e -> assertThat(
                            e.reason())
                    .isEqualTo(STOPPED));
        }
    }

    @Test
    void theStacksOwnThreadIsRefusedEvenIfItWouldNotWait() throws IOException {
        StreamSocket client = connect();
        listener.accept().output().write(HELLO);
        pair.settle();
        List<ThrowingCallable> calls = List.of(
                this::connect,
                listener::accept,
                client.input()::read,
                () -> client.output().write(1),
                client::close);
        for (ThrowingCallable call : calls) {
            a.call(() -> assertThatThrownBy(call).hasMessageContaining("would hang the stack's own thread"))
                    .join();
        }
        assertThat(client.control(StreamControls.LIMIT_WINDOW.with(100))).contains(100);
    }

    private void assemble(boolean halfCloses) throws IOException {
        pair = new StreamPair(new StreamContract() {
            @Override
            protected StreamProtocol<?> assemble(NetworkStack stack, int side) {
                return new ToyStreams(stack, side, halfCloses, ToyStreams.Bug.NONE);
            }
        });
        a = pair.stack(0);
        b = pair.stack(1);
        listener = StreamServerSocket.listen(b, "toy", 7);
    }

    private StreamSocket connect() throws IOException {
        return StreamSocket.connect(a, "toy", "station1");
    }

    private static StreamException.Reason reasonOf(ThrowingCallable call) {
        return assertThatThrownBy(call)
                .asInstanceOf(type(StreamException.class))
                .actual()
                .reason();
    }

    private static byte[] random(int length) {
        byte[] bytes = new byte[length];
        new Random(1).nextBytes(bytes);
        return bytes;
    }
}

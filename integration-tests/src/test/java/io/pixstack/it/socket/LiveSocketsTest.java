package io.pixstack.it.socket;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.pixstack.api.socket.StreamServerSocket;
import io.pixstack.api.socket.StreamSocket;
import io.pixstack.api.stream.StreamException;
import io.pixstack.it.Child;
import io.pixstack.it.Project;
import io.pixstack.node.LiveStack;
import java.io.IOException;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** Sockets in real time, between the nodes of the guide's example, and that example itself. */
@Timeout(120)
class LiveSocketsTest {
    @TempDir
    private Path folder;

    @BeforeEach
    void copyTheExampleWithFreePorts() throws IOException {
        try (DatagramSocket one = new DatagramSocket(0, InetAddress.getLoopbackAddress());
                DatagramSocket other = new DatagramSocket(0, InetAddress.getLoopbackAddress())) {
            for (String name : List.of("a.yaml", "b.yaml", "lab.yaml", "Shout.java")) {
                String text =
                        Files.readString(Project.ROOT.resolve("examples/shout").resolve(name));
                Project.write(
                        folder.resolve(name),
                        text.replace(":5701", ":" + one.getLocalPort()).replace(":5702", ":" + other.getLocalPort()));
            }
        }
    }

    @Test
    void theGuidesExamplePrintsWhatTheGuideShows() throws IOException {
        String guide = Files.readString(Project.ROOT.resolve("docs/guides/building.md"));
        assertThat(run("lab")).isEqualTo(shown(guide, "lab"));
        assertThat(run("live")).matches(shown(guide, "live").replaceAll("\\d+", "\\\\d+"));
    }

    @Test
    void allThatWasWrittenArrivesAlthoughTheStackClosesAtOnce() throws Exception {
        byte[] data = new byte[1_000_000];
        new Random(1).nextBytes(data);
        try (LiveStack b = start("b");
                StreamServerSocket server = StreamServerSocket.listen(b.stack(), "tcp", 7)) {
            CompletableFuture<byte[]> received = b.stack().threads().submit(() -> {
                try (StreamSocket socket = server.accept()) {
                    return socket.input().readAllBytes();
                }
            });
            try (LiveStack a = start("a");
                    StreamSocket socket = StreamSocket.connect(a.stack(), "tcp", "10.0.0.2:7")) {
                socket.output().write(data, 0, data.length / 2);
                for (int i = data.length / 2; i < data.length; i++) {
                    socket.output().write(data[i]);
                }
            }
            assertThat(received.get()).isEqualTo(data);
        }
    }

    @Test
    void closingTheStackFailsItsSocketsAndEndsItsThreads() throws Exception {
        LiveStack a = start("a");
        StreamServerSocket server = StreamServerSocket.listen(a.stack(), "tcp", 7);
        CompletableFuture<StreamSocket> foreign = new CompletableFuture<>();
        CompletableFuture<Thread> stubborn = new CompletableFuture<>();
        try (a) {
            assertThatThrownBy(a.call(stack -> stack.call(() -> 1).join())::join)
                    .hasMessageContaining("would hang the stack's own thread");
            new Thread(() -> {
                        try {
                            foreign.complete(server.accept());
                        } catch (IOException e) {
                            foreign.completeExceptionally(e);
                        }
                    })
                    .start();
            a.stack().threads().start(() -> {
                stubborn.complete(Thread.currentThread());
                while (true) {
                    try {
                        server.accept();
                    } catch (IOException ignored) {
                        // A server's loop often goes on like this.
                    }
                }
            });
            stubborn.get();
        }
        assertThatThrownBy(foreign::get).hasCauseInstanceOf(StreamException.class);
        TimeUnit.SECONDS.timedJoin(stubborn.get(), 60);
        assertThat(stubborn.get().isAlive()).isFalse();
        assertThatThrownBy(() -> StreamSocket.connect(a.stack(), "tcp", "10.0.0.2:7"))
                .isInstanceOf(StreamException.class)
                .hasMessage("the stack a is closed");
    }

    private LiveStack start(String node) {
        return LiveStack.start(folder.resolve(node + ".yaml"));
    }

    private String run(String how) {
        Child.Result result = Child.run(
                Duration.ofMinutes(1),
                List.of(
                        "sh",
                        "-c",
                        "cd \"$0\" && exec \"$1\" -XX:TieredStopAtLevel=1 -cp \"$2\" Shout.java " + how,
                        folder.toString(),
                        Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                        Project.ROOT.resolve("cli/target/pixstack.jar").toString()));
        assertThat(result.status()).as(result.output()).isZero();
        return result.output().strip();
    }

    private static String shown(String guide, String how) {
        Matcher output = Pattern.compile("Shout.java " + how + "\n(.*)\n").matcher(guide);
        assertThat(output.find()).isTrue();
        return output.group(1);
    }
}

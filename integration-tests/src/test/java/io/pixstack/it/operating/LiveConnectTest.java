package io.pixstack.it.operating;

import static org.assertj.core.api.Assertions.assertThat;

import io.pixstack.it.Child;
import io.pixstack.it.Project;
import io.pixstack.node.LiveStack;
import java.io.IOException;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** {@code connect} through {@code ./pixstack}, to a BBS in this process that AXUDP reaches on loopback. */
class LiveConnectTest {
    private static final Duration PATIENCE = Duration.ofMinutes(1);
    private static final String NODE = """
            interfaces:
              radio:
                layers:
                  - axudp: {listen: '127.0.0.1:%d', neighbors: ['127.0.0.1:%d'], path-delay: 10ms}
                  - ax25: {callsign: %s}
            """;

    @TempDir
    Path folder;

    private Path caller;
    private LiveStack station;
    private ToyBBS bbs;

    @BeforeEach
    void startTheBBS() throws IOException {
        int a;
        int b;
        try (DatagramSocket one = new DatagramSocket(0, InetAddress.getLoopbackAddress());
                DatagramSocket other = new DatagramSocket(0, InetAddress.getLoopbackAddress())) {
            a = one.getLocalPort();
            b = other.getLocalPort();
        }
        caller = Project.write(folder.resolve("a.yaml"), NODE.formatted(a, b, "N0AAA"));
        station = LiveStack.start(Project.write(folder.resolve("b.yaml"), NODE.formatted(b, a, "N0BBB")));
        bbs = station.call(ToyBBS::new).join();
    }

    @AfterEach
    void stopTheBBS() {
        station.close();
    }

    @Test
    void aConsoleOnATerminalComesBackAfterEachWayOfLeaving() throws InterruptedException {
        try (Child terminal = TerminalTest.onTerminal("run", "--no-socket", caller)) {
            terminal.type("help q");
            terminal.await("Stops the node", PATIENCE);
            for (String leave : new String[] {"bye", "~.", "\004", "\003"}) {
                terminal.type("connect N0BBB");
                terminal.await("bbs> ", PATIENCE);
                terminal.type("q\tq");
                terminal.await("got \\[q\\s+q]", PATIENCE);
                terminal.type(leave);
                terminal.await("Disconnected (by|from) N0BBB", PATIENCE);
                assertThat(ending()).isEqualTo("closed");
                terminal.type("li");
                terminal.await("radio +up", PATIENCE);
            }
            terminal.type("q");

            assertThat(terminal.finish(PATIENCE).status()).isZero();
            assertThat(bbs.heard).containsOnly("q\tq", "bye");
        }
    }

    @Test
    void ctlWaitsForAPipesAnswerAndDisconnectsWhenItIsKilled() throws InterruptedException {
        Path socket = folder.resolve("a.sock");
        try (Child node = new Child(Project.pixstack("run", "--socket", socket, caller))) {
            node.type("li");
            node.await("radio +up", PATIENCE);
            Object[] connect = {"ctl", "--socket", socket, "connect", "N0BBB"};

            try (Child piped = new Child(Project.pixstack(connect))) {
                piped.type("list 500");
                Child.Result result = piped.finish(PATIENCE);
                assertThat(result.output()).endsWith(ToyBBS.listed(499) + "\n*** Disconnected from N0BBB");
                assertThat(result.status()).isZero();
                assertThat(ending()).isEqualTo("closed");
            }
            try (Child typed = TerminalTest.onTerminal(connect)) {
                typed.await("type ~. or Ctrl-D", PATIENCE);
                typed.type("");
                typed.await("got \\[]", PATIENCE);
                typed.type("\003");
                assertThat(ending()).isEqualTo("closed");
            }
        }
    }

    @Test
    void tenMegabytesPassThroughCtlAndANodeWithSmallHeaps() {
        Path socket = folder.resolve("a.sock");
        List<String> lines =
                IntStream.range(0, 10_000).mapToObj("%0999d"::formatted).toList();
        try (Child node = inSmallHeap("run", "--socket", socket, caller)) {
            node.type("li");
            node.await("radio +up", PATIENCE);
            try (Child piped = inSmallHeap("ctl", "--socket", socket, "connect", "N0BBB", "--timeout", "1s")) {
                piped.type("mute");
                lines.forEach(piped::type);

                assertThat(piped.finish(PATIENCE).status())
                        .as(piped::transcript)
                        .isZero();
            }
        }
        assertThat(bbs.heard.subList(1, bbs.heard.size()).equals(lines)).isTrue();
    }

    private static Child inSmallHeap(Object... arguments) {
        return new Child(Stream.concat(Stream.of("env", "JAVA_OPTS=-Xmx16m"), Project.pixstack(arguments).stream())
                .toList());
    }

    private String ending() throws InterruptedException {
        return String.valueOf(bbs.endings.poll(PATIENCE.toSeconds(), TimeUnit.SECONDS));
    }
}

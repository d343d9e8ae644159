package io.pixstack.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.pixstack.api.config.BadInputException;
import io.pixstack.api.plugin.Conversation;
import io.pixstack.api.plugin.Invocation;
import io.pixstack.driver.Daemons;
import io.pixstack.node.Dialect;
import io.pixstack.node.LiveStack;
import io.pixstack.node.Node;
import io.pixstack.node.NodeSpec;
import io.pixstack.node.Plugins;
import io.pixstack.node.console.ConsoleCommand;
import io.pixstack.node.console.Printer;
import java.io.BufferedReader;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.PrintStream;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.net.UnixDomainSocketAddress;
import java.nio.channels.Channels;
import java.nio.channels.Pipe;
import java.nio.channels.SocketChannel;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Future;
import java.util.concurrent.FutureTask;
import java.util.concurrent.LinkedBlockingQueue;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** A command that reads input, on a live node's piped console and through {@code ctl}. */
@Timeout(60)
class CommandInputTest {
    /** A script waits for an interface to come up. */
    private static final String NODE =
            "interfaces: {w: {layers: [axudp: {listen: '127.0.0.1:%d', neighbors: ['127.0.0.1:%d']}]}}";

    @TempDir
    Path folder;

    private final ByteArrayOutputStream out = new ByteArrayOutputStream();
    private final ByteArrayOutputStream err = new ByteArrayOutputStream();
    private final BlockingQueue<CompletableFuture<Boolean>> started = new LinkedBlockingQueue<>();
    private DatagramSocket neighbor;
    private LiveStack live;
    private ControlServer server;

    /** {@code cat} prints its input in brackets. A line {@code bye} ends it, and an argument is a mistake. */
    private final class Cat implements Dialect {
        @Override
        public String name() {
            return "cat";
        }

        @Override
        public String summary() {
            return "";
        }

        @Override
        public List<ConsoleCommand> commands(Node node, List<ConsoleCommand> present) {
            List<ConsoleCommand> all = new ArrayList<>(present);
            all.add(new ConsoleCommand(List.of("cat"), "", "", this::start, words -> List.of()));
            all.add(ConsoleCommand.immediate("say", "", 1, 1, "", line -> line.println(line.textFrom(0))));
            return all;
        }

        private CompletableFuture<Boolean> start(Invocation console) {
            Optional<Conversation> input = console.converse();
            if (!console.arguments().isEmpty()) {
                throw new BadInputException("no arguments");
            }
            CompletableFuture<Boolean> result = new CompletableFuture<>();
            input.ifPresentOrElse(lines -> copy(lines, console, result), () -> result.complete(false));
            started.add(result);
            return result;
        }

        private void copy(Conversation input, Invocation console, CompletableFuture<Boolean> result) {
            input.readLine(line -> {
                if (line.isEmpty() || line.get().equals("bye")) {
                    result.complete(true);
                } else {
                    console.println("[" + line.get() + "]");
                    input.whenPrinted(() -> copy(input, console, result));
                }
            });
        }
    }

    @BeforeEach
    void start() throws IOException {
        neighbor = new DatagramSocket(0, InetAddress.getLoopbackAddress());
        Plugins plugins = Plugins.load().with(new Cat());
        NodeSpec spec =
                NodeSpec.read(folder.resolve("a.yaml"), NODE.formatted(freePort(), neighbor.getLocalPort()), plugins);
        live = LiveStack.start(spec, plugins, line -> {});
        server = new ControlServer(folder.resolve("s"));
        server.start(live.console(), () -> {});
    }

    @AfterEach
    void stop() {
        server.close();
        live.close();
        neighbor.close();
    }

    @Test
    void aScriptsLinesAreDataUpToTheirEnd() throws Exception {
        assertThat(console(text("cat\n\n# one\nq\n\032\n~.\nsay after\n"))).isZero();

        assertThat(out.toString(UTF_8).lines()).containsExactly("[]", "[# one]", "[q]", "[\\x1a]", "after");
    }

    @Test
    void whatACommandLeavesOfAScriptIsReportedAndNotRun() throws Exception {
        assertThat(console(text("cat\nbye\n~.\ncat oops\nq\n~.\nsay after\ncat\nbye\nsay no\n")))
                .isEqualTo(Main.FAILURE);

        assertThat(out.toString(UTF_8).lines()).containsExactly("after");
        assertThat(err.toString(UTF_8).lines())
                .satisfiesExactly(
                        line -> assertThat(line).isEqualTo("standard input:4: no arguments"),
                        line -> assertThat(line).startsWith("standard input:5: the command has ended"),
                        line -> assertThat(line).startsWith("standard input:10: the command has ended"));
    }

    @Test
    void aLineThatComesAfterTheCommandHasEndedIsTheNextCommand() throws Exception {
        Pipe pipe = Pipe.open();
        Future<Integer> status = inBackground(() -> console(Channels.newInputStream(pipe.source())));
        pipe.sink().write(UTF_8.encode("cat\n"));
        CompletableFuture<Boolean> cat = started.take();

        live.call(stack -> cat.complete(true)).join();
        pipe.sink().write(UTF_8.encode("say after\n~.\n"));
        pipe.sink().close();

        assertThat(status.get()).isZero();
        assertThat(out.toString(UTF_8).lines()).containsExactly("after");
    }

    @Test
    void aLineThatIsNotTextEndsTheInput() throws Exception {
        assertThat(console(text("cat\none\nt\0o\nq\n~.\nsay after\ncat\n\0\n"))).isEqualTo(Main.BAD_INPUT);
        assertThat(ctl(text("three\nf\0ur\nfive\n"), "cat")).isEqualTo(Main.BAD_INPUT);

        assertThat(out.toString(UTF_8).lines()).containsExactly("[one]", "after", "[three]");
        assertThat(err.toString(UTF_8).lines()).hasSize(3).allMatch(line -> line.contains("zero byte"));
    }

    @Test
    void ctlCarriesLinesOfAnyLengthAndKind() {
        String longest = "\u20ac".repeat(PipedInput.LONGEST_LINE);

        assertThat(ctl(text("\nz\r# x0\r\n" + longest + "\n~.\nnever\n"), "cat"))
                .isZero();

        assertThat(out.toString(UTF_8).lines()).containsExactly("[]", "[z]", "[# x0]", "[" + longest + "]");
    }

    @Test
    void ctlLeavesStandardInputAloneUnlessTheCommandAsks() throws IOException {
        InputStream in = text("for the next program\n");

        assertThat(ctl(in, "say", "hello")).isZero();

        assertThat(in).hasContent("for the next program");
    }

    @Test
    void ctlExitsWithTheCommandThoughItsInputIsOpen() throws Exception {
        Pipe pipe = Pipe.open();
        Future<Integer> status = inBackground(() -> ctl(Channels.newInputStream(pipe.source()), "cat"));
        CompletableFuture<Boolean> cat = started.take();

        live.call(stack -> cat.complete(false)).join();

        assertThat(status.get()).isEqualTo(Main.FAILURE);
        pipe.sink().close();
    }

    @Test
    void aClientIsAskedForOneLineAtATime() throws IOException {
        try (SocketChannel client = connect(ControlInput.PIPED + "cat\n")) {
            BufferedReader answer = new BufferedReader(Channels.newReader(client, UTF_8));
            assertThat(answer.readLine()).isEqualTo("i");
            client.write(UTF_8.encode("lone\n"));
            assertThat(List.of(answer.readLine(), answer.readLine())).containsExactly("o[one]", "i");
            client.write(UTF_8.encode("z\n"));
            assertThat(answer.lines()).containsExactly("x0");
        }
    }

    @Test
    void anOldCtlIsNeverAskedAndAnOldNodeStripsTheOffer() throws IOException {
        try (SocketChannel client = connect("cat\n")) {
            assertThat(new BufferedReader(Channels.newReader(client, UTF_8)).lines())
                    .containsExactly("x1");
        }
        assertThat(List.of(ControlInput.TYPED + "li", ControlInput.PIPED + "li"))
                .allMatch(line -> line.strip().equals("li"));
    }

    private int console(InputStream in) throws InterruptedException {
        Printer printer = new Printer(Printer.RESULTS);
        ConsoleLoop loop = new ConsoleLoop(main(in), live, printer);
        printer.start(loop.input()::println, failure -> {});
        return loop.run();
    }

    private int ctl(InputStream in, String... words) {
        List<String> line =
                new ArrayList<>(List.of("ctl", "--socket", folder.resolve("s").toString()));
        line.addAll(List.of(words));
        return main(in).execute(line.toArray(String[]::new));
    }

    private Main main(InputStream in) {
        return new Main(in, out, new PrintStream(err, true, UTF_8));
    }

    private SocketChannel connect(String typed) throws IOException {
        SocketChannel client = SocketChannel.open(UnixDomainSocketAddress.of(folder.resolve("s")));
        client.write(UTF_8.encode(typed));
        return client;
    }

    private static int freePort() throws IOException {
        try (DatagramSocket socket = new DatagramSocket(0, InetAddress.getLoopbackAddress())) {
            return socket.getLocalPort();
        }
    }

    private static InputStream text(String text) {
        return new ByteArrayInputStream(text.getBytes(UTF_8));
    }

    private static Future<Integer> inBackground(Callable<Integer> program) {
        FutureTask<Integer> task = new FutureTask<>(program);
        Daemons.start("program", task);
        return task;
    }
}

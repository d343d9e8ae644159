package io.pixstack.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.pixstack.node.CommandInput;
import io.pixstack.node.NodeConsole;
import java.io.BufferedReader;
import java.io.IOException;
import java.net.UnixDomainSocketAddress;
import java.nio.channels.Channels;
import java.nio.channels.SocketChannel;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.function.Consumer;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

@Timeout(60)
class ControlServerTest {
    private static final int ALLOWANCE = 1 << 20;

    @TempDir
    Path folder;

    private final List<SocketChannel> clients = new ArrayList<>();
    private final BlockingQueue<Running> started = new LinkedBlockingQueue<>();
    private ControlServer server;

    private record Running(Consumer<String> output, CompletableFuture<NodeConsole.Outcome> result) {}

    @BeforeEach
    void listen() throws IOException {
        server = new ControlServer(folder.resolve("s"));
        server.start(this::run, () -> {}, ALLOWANCE);
    }

    @AfterEach
    void close() {
        server.close();
        clients.forEach(ControlServer::closeQuietly);
    }

    @Test
    void idleClientsGiveWayToOneWithACommand() throws Exception {
        SocketChannel monitor = connect("monitor\n");
        Running monitoring = started.take();
        for (int i = 0; i < ControlClients.MOST_CLIENTS + 20; i++) {
            connect(i % 2 == 0 ? "" : "half a comm");
        }

        assertThat(answer(connect("li\n"))).containsExactly("oli", "x0");

        monitoring.result.complete(NodeConsole.Outcome.SUCCEEDED);
        assertThat(answer(monitor)).containsExactly("x0");
    }

    @Test
    void clientsThatDoNotReadShareOneAllowanceAndCostTheOthersNothing() throws Exception {
        List<Running> stalled = new ArrayList<>();
        for (int i = 0; i < 6; i++) {
            connect("monitor\n");
            stalled.add(started.take());
        }
        for (int bytes = 0; bytes < 4 * ALLOWANCE; bytes += 1000) {
            stalled.forEach(each -> each.output.accept("x".repeat(1000)));
        }

        assertThat(answer(connect("li\n"))).containsExactly("oli", "x0");
        for (int i = 0; i < 6; i++) {
            assertThat(answer(clients.get(i)))
                    .endsWith("ethe output is cut short, because it was not read fast enough", "x1")
                    .hasSizeLessThan(ALLOWANCE / 1000);
            assertThat(stalled.get(i).result).isCancelled();
        }
    }

    @Test
    void hangingUpInterruptsTheCommand() throws Exception {
        SocketChannel client = connect("monitor\n");
        Running running = started.take();

        client.close();

        assertThatThrownBy(running.result::get).isInstanceOf(CancellationException.class);
    }

    private CompletableFuture<NodeConsole.Outcome> run(
            String command, Consumer<String> output, Optional<CommandInput> input) {
        CompletableFuture<NodeConsole.Outcome> result = new CompletableFuture<>();
        if (command.equals("monitor")) {
            started.add(new Running(output, result));
        } else {
            output.accept(command);
            result.complete(NodeConsole.Outcome.SUCCEEDED);
        }
        return result;
    }

    private SocketChannel connect(String typed) throws IOException {
        SocketChannel client = SocketChannel.open(UnixDomainSocketAddress.of(folder.resolve("s")));
        clients.add(client);
        client.write(UTF_8.encode(typed));
        return client;
    }

    private static List<String> answer(SocketChannel client) {
        return new BufferedReader(Channels.newReader(client, UTF_8)).lines().toList();
    }

    @Test
    void whenAllAreMonitorsTheOldestGivesWay() throws Exception {
        connect("monitor\n");
        Running oldest = started.take();
        for (int i = 1; i < ControlClients.MOST_CLIENTS; i++) {
            connect("monitor\n");
            started.take();
        }

        assertThat(answer(connect("li\n"))).containsExactly("oli", "x0");
        assertThat(oldest.result).isCancelled();
    }
}

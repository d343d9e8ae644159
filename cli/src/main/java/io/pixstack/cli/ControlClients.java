package io.pixstack.cli;

import io.pixstack.node.CommandInput;
import io.pixstack.node.NodeConsole;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.Selector;
import java.nio.channels.SocketChannel;
import java.time.Duration;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;

/**
 * The clients of the control socket, on one thread. They share one allowance of memory, and a newcomer takes the
 * place of the one that has kept the node waiting longest, or else of the oldest.
 */
final class ControlClients implements ControlConnection.Host {
    static final int MOST_CLIENTS = 256;

    /** A client that is merely slow to type its command is not taken for an idle one. */
    private static final Duration GRACE = Duration.ofSeconds(1);

    private final Selector selector;
    private final ControlConnection.Console console;
    private final Runnable quit;
    private final long allowance;
    private final List<ControlConnection> clients = new CopyOnWriteArrayList<>();
    private final AtomicLong unread = new AtomicLong();
    private final ByteBuffer scratch = ByteBuffer.allocate(4096);

    /** @param allowance how many bytes of output may wait, for all clients together */
    ControlClients(Selector selector, ControlConnection.Console console, Runnable quit, long allowance) {
        this.selector = selector;
        this.console = console;
        this.quit = quit;
        this.allowance = allowance;
    }

    /** Returns whether a newcomer can have a place. */
    boolean haveRoom() {
        return clients.size() < MOST_CLIENTS || idlest().isPresent();
    }

    void add(SocketChannel client) throws IOException {
        if (clients.size() >= MOST_CLIENTS) {
            idlest().ifPresent(this::remove);
        }
        clients.add(new ControlConnection(client, selector, this));
    }

    void serve() {
        for (ControlConnection client : clients) {
            if (!client.serve(scratch)) {
                remove(client);
            }
        }
    }

    void close() {
        clients.forEach(this::remove);
    }

    @Override
    public CompletableFuture<NodeConsole.Outcome> run(
            String command, Consumer<String> output, Optional<CommandInput> input) {
        Consumer<String> bounded = line -> {
            if (unread.get() > allowance) {
                clients.stream()
                        .max(Comparator.comparingLong(ControlConnection::unread))
                        .ifPresent(ControlConnection::cutShort);
            }
            output.accept(line);
        };
        return console.run(command, bounded, input);
    }

    @Override
    public void unreadChanged(long bytes) {
        unread.addAndGet(bytes);
    }

    @Override
    public void wake() {
        selector.wakeup();
    }

    private Optional<ControlConnection> idlest() {
        boolean anyIdle =
                clients.stream().anyMatch(client -> !client.keptWaiting().isZero());
        return clients.stream()
                .filter(client -> !anyIdle || !client.keptWaiting().isZero())
                .filter(client -> client.age().compareTo(GRACE) > 0)
                .max(Comparator.comparing(ControlConnection::keptWaiting).thenComparing(ControlConnection::age));
    }

    private void remove(ControlConnection client) {
        clients.remove(client);
        client.close();
        if (client.quits()) {
            quit.run();
        }
    }
}

package io.pixstack.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.pixstack.api.config.BadInputException;
import io.pixstack.api.device.DeviceException;
import io.pixstack.api.util.MemoryShortage;
import io.pixstack.api.util.Text;
import io.pixstack.node.CommandInput;
import io.pixstack.node.NodeConsole;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.SelectionKey;
import java.nio.channels.Selector;
import java.nio.channels.SocketChannel;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * One command on the control socket. The client sends a line. Each line of the answer starts with {@code o} for output
 * or {@code e} for an error, and the last is {@code x} and the exit status. Hanging up interrupts the command.
 * {@link ControlInput} adds the lines of a command that reads input.
 *
 * <p>The server's thread does all the reading and writing. The stack's thread only adds to the answer.
 */
final class ControlConnection {
    static final char OUTPUT = 'o';
    static final char ERROR = 'e';
    static final char EXIT = 'x';

    /** What runs a client's command. */
    interface Console {
        CompletableFuture<NodeConsole.Outcome> run(
                String command, Consumer<String> output, Optional<CommandInput> input);
    }

    /** What a connection needs of its server. */
    interface Host extends Console {
        /** Learns that the unread output has grown or shrunk. Any thread may call this. */
        void unreadChanged(long bytes);

        /** Asks for {@link #serve} to be called. Any thread may call this. */
        void wake();
    }

    private static final int LONGEST_COMMAND = 1 << 16;

    /** What a line costs in memory beyond its text. */
    private static final int LINE_OVERHEAD = 32;

    private final SocketChannel client;
    private final SelectionKey key;
    private final Host host;
    private final ByteArrayOutputStream typed = new ByteArrayOutputStream();
    private final Deque<byte[]> waiting = new ArrayDeque<>();
    private final List<Runnable> afterOutput = new ArrayList<>();
    private Optional<ControlInput> input = Optional.empty();
    private ByteBuffer writing = ByteBuffer.allocate(0);
    private @Nullable CompletableFuture<NodeConsole.Outcome> command;
    private final long openedAt = System.nanoTime();
    private long lastProgress = openedAt;
    private long unread;
    private boolean overrun;
    private boolean answered;
    private boolean quits;

    ControlConnection(SocketChannel client, Selector selector, Host host) throws IOException {
        this.client = client;
        this.host = host;
        key = client.configureBlocking(false).register(selector, SelectionKey.OP_READ);
    }

    /** Reads and writes what it can without waiting, and returns whether there is more to do. */
    boolean serve(ByteBuffer scratch) {
        try {
            return read(scratch) && write();
        } catch (IOException gone) {
            return false;
        }
    }

    /** Returns how long the client has kept the node waiting, for a command or for room to write. */
    Duration keptWaiting() {
        return command == null || writing.hasRemaining()
                ? Duration.ofNanos(System.nanoTime() - lastProgress)
                : Duration.ZERO;
    }

    Duration age() {
        return Duration.ofNanos(System.nanoTime() - openedAt);
    }

    synchronized long unread() {
        return unread;
    }

    synchronized boolean quits() {
        return quits;
    }

    /** Throws away the output that waits, and takes no more. Any thread may call this. */
    synchronized void cutShort() {
        if (!overrun) {
            overrun = true;
            discard();
            answered = false;
            end(Main.FAILURE, "the output is cut short, because it was not read fast enough");
        }
    }

    void close() {
        synchronized (this) {
            overrun = true;
            answered = true;
            discard();
        }
        interrupt();
        ControlServer.closeQuietly(client);
    }

    private boolean read(ByteBuffer scratch) throws IOException {
        int count = client.read(scratch.clear());
        for (int i = 0; i < count; i++) {
            if (command != null) {
                if (input.isPresent() && !input.get().take(scratch.get(i))) {
                    return false;
                }
            } else if (scratch.get(i) != '\n') {
                typed.write(scratch.get(i));
            } else {
                String line = typed.toString(UTF_8);
                input = ControlInput.offeredBy(line, this::requestLine, this::whenWritten);
                command = host.run(line.strip(), this::print, input.map(ControlInput::command));
                var unused = command.whenComplete(this::finish);
            }
        }
        return count >= 0 && typed.size() < LONGEST_COMMAND;
    }

    private boolean write() throws IOException {
        if (isOverrun()) {
            interrupt();
        }
        while (writing.hasRemaining() || takeLine()) {
            if (client.write(writing) == 0) {
                key.interestOps(SelectionKey.OP_READ | SelectionKey.OP_WRITE);
                return true;
            }
            lastProgress = System.nanoTime();
        }
        key.interestOps(SelectionKey.OP_READ);
        takeTasks().forEach(Runnable::run);
        return !isFinished();
    }

    private void interrupt() {
        if (command != null) {
            command.cancel(false);
        }
    }

    private synchronized boolean isOverrun() {
        return overrun;
    }

    private synchronized boolean isFinished() {
        return answered && waiting.isEmpty();
    }

    private synchronized boolean takeLine() {
        byte[] line = waiting.poll();
        if (line != null) {
            writing = ByteBuffer.wrap(line);
            account(-(long) line.length - LINE_OVERHEAD);
        }
        return line != null;
    }

    private synchronized void print(String line) {
        if (!answered) {
            add(OUTPUT + line);
        }
    }

    private synchronized void requestLine() {
        if (!answered) {
            add(String.valueOf(ControlInput.REQUEST));
        }
    }

    private synchronized void whenWritten(Runnable task) {
        afterOutput.add(task);
        host.wake();
    }

    /** Returns the tasks that were waiting for the output, if none is left. */
    private synchronized List<Runnable> takeTasks() {
        if (!waiting.isEmpty()) {
            return List.of();
        }
        List<Runnable> due = List.copyOf(afterOutput);
        afterOutput.clear();
        return due;
    }

    private synchronized void finish(NodeConsole.@Nullable Outcome outcome, @Nullable Throwable failure) {
        MemoryShortage.escalate(failure);
        quits = outcome == NodeConsole.Outcome.QUIT;
        if (failure instanceof BadInputException) {
            end(Main.BAD_INPUT, String.valueOf(failure.getMessage()));
        } else if (failure instanceof DeviceException) {
            end(Main.FAILURE, String.valueOf(failure.getMessage()));
        } else if (failure instanceof CancellationException) {
            end(Main.FAILURE, "the node has stopped");
        } else if (failure != null) {
            end(Main.FAILURE, "the command failed, which is a bug: " + failure);
        } else {
            end(outcome == NodeConsole.Outcome.FAILED ? Main.FAILURE : Main.SUCCESS, "");
        }
    }

    private synchronized void end(int status, String problem) {
        if (!answered) {
            answered = true;
            if (!problem.isEmpty()) {
                add(ERROR + Text.escape(problem));
            }
            add(EXIT + Integer.toString(status));
        }
    }

    private synchronized void add(String line) {
        byte[] bytes = (line + "\n").getBytes(UTF_8);
        waiting.add(bytes);
        account((long) bytes.length + LINE_OVERHEAD);
        if (waiting.size() == 1) {
            host.wake();
        }
    }

    private synchronized void discard() {
        waiting.clear();
        account(-unread);
    }

    private synchronized void account(long bytes) {
        unread += bytes;
        host.unreadChanged(bytes);
    }
}

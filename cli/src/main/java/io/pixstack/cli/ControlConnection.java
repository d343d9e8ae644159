package io.pixstack.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.pixstack.api.config.BadInputException;
import io.pixstack.api.internal.Text;
import io.pixstack.node.NodeConsole;
import java.io.EOFException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.SocketChannel;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;

/**
 * One command on the control socket. The client sends a line. Each line of the answer starts with {@code o} for output
 * or {@code e} for an error, and the last is {@code x} and the exit status. Hanging up interrupts the command.
 */
final class ControlConnection {
    static final char OUTPUT = 'o';
    static final char ERROR = 'e';
    static final char EXIT = 'x';

    private static final int LONGEST_COMMAND = 1 << 16;
    private static final int MOST_WAITING_CHARS = 16 << 20;

    private final SocketChannel client;
    private final BlockingQueue<String> waiting = new LinkedBlockingQueue<>();
    private final AtomicInteger waitingChars = new AtomicInteger();
    private volatile boolean overrun;

    ControlConnection(SocketChannel client) {
        this.client = client;
    }

    void serve(NodeConsole console, Runnable quit) throws IOException, InterruptedException {
        CompletableFuture<NodeConsole.Outcome> command = console.run(readCommand(), this::print);
        var unused = command.whenComplete(this::finish);
        ControlServer.daemon(() -> {
            awaitHangUp();
            command.cancel(false);
        });
        String line;
        do {
            line = waiting.take();
            waitingChars.addAndGet(-line.length());
            client.write(UTF_8.encode(line + "\n"));
            if (overrun) {
                command.cancel(false);
            }
        } while (line.charAt(0) != EXIT);
        if (!command.isCompletedExceptionally() && command.join() == NodeConsole.Outcome.QUIT) {
            quit.run();
        }
    }

    /** Called on the stack's thread, which must never wait for a client. */
    private void print(String line) {
        overrun = overrun || waitingChars.get() > MOST_WAITING_CHARS;
        if (!overrun) {
            waitingChars.addAndGet(line.length() + 1);
            waiting.add(OUTPUT + line);
        }
    }

    private void finish(NodeConsole.@Nullable Outcome outcome, @Nullable Throwable failure) {
        if (failure instanceof BadInputException) {
            waiting.add(ERROR + Text.escape(String.valueOf(failure.getMessage())));
        } else if (overrun) {
            waiting.add(ERROR + "the output is cut short, because it was not read fast enough");
        } else if (failure != null) {
            waiting.add(ERROR
                    + (failure instanceof CancellationException
                            ? "the node has stopped"
                            : "the command failed, which is a bug: " + Text.escape(failure.toString())));
        }
        boolean failed = failure != null || overrun || outcome == NodeConsole.Outcome.FAILED;
        waiting.add(EXIT
                + Integer.toString(
                        failure instanceof BadInputException ? Main.BAD_INPUT : failed ? Main.FAILURE : Main.SUCCESS));
    }

    private String readCommand() throws IOException {
        ByteBuffer bytes = ByteBuffer.allocate(LONGEST_COMMAND);
        while (bytes.position() == 0 || bytes.get(bytes.position() - 1) != '\n') {
            if (!bytes.hasRemaining() || client.read(bytes) < 0) {
                throw new EOFException("no command came");
            }
        }
        return UTF_8.decode(bytes.flip()).toString().strip();
    }

    private void awaitHangUp() {
        ByteBuffer ignored = ByteBuffer.allocate(64);
        try {
            while (client.read(ignored) >= 0) {
                ignored.clear();
            }
        } catch (IOException closed) {
            return;
        }
    }
}

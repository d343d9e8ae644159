package io.pixstack.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.pixstack.api.config.BadInputException;
import io.pixstack.driver.Daemons;
import java.io.IOException;
import java.nio.channels.SocketChannel;
import java.util.Optional;
import java.util.concurrent.Semaphore;
import org.slf4j.LoggerFactory;

/** Sends {@code ctl}'s standard input to the node, a line for each request. It reads nothing before the first. */
final class CtlInput {
    private final Main main;
    private final SocketChannel node;
    private final Semaphore requests = new Semaphore(0);
    private boolean started;
    private volatile boolean refused;

    CtlInput(Main main, SocketChannel node) {
        this.main = main;
        this.node = node;
    }

    void sendLine() {
        requests.release();
        if (!started) {
            started = true;
            // A read of standard input cannot be interrupted, and ctl must be able to exit during one.
            Daemons.start("pixstack-input", this::send);
        }
    }

    /** Returns whether a line that is too long, or is not text, has ended the input. */
    boolean wasRefused() {
        return refused;
    }

    private void send() {
        LineInput input = new PipedInput(main.in(), main.out());
        try {
            Optional<String> line;
            do {
                requests.acquireUninterruptibly();
                line = read(input);
                node.write(UTF_8.encode(
                        line.map(text -> ControlInput.LINE + text).orElse(String.valueOf(ControlInput.END)) + "\n"));
            } while (line.isPresent());
        } catch (IOException e) {
            LoggerFactory.getLogger(CtlInput.class).debug("the command has ended", e);
        }
    }

    private Optional<String> read(LineInput input) {
        try {
            return input.readText(() -> false);
        } catch (BadInputException e) {
            refused = true;
            main.report(e);
            return Optional.empty();
        }
    }
}

package io.pixstack.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.pixstack.node.console.Printer;
import java.io.ByteArrayOutputStream;
import java.io.PrintStream;
import java.time.Duration;
import java.util.function.Consumer;

/** Standard error for a running node or a console: whoever writes to it never waits for its reader. */
final class ErrorQueue {
    private static final Duration PATIENCE = Duration.ofMillis(200);

    private final Printer printer = new Printer(Printer.LOG);
    private final PrintStream standardError;
    private final PrintStream stream = new PrintStream(new Lines(), true, UTF_8);

    ErrorQueue(PrintStream standardError) {
        this.standardError = standardError;
        restore();
    }

    PrintStream stream() {
        return stream;
    }

    /** Sends the lines elsewhere, such as above a terminal's prompt. */
    void divert(Consumer<String> sink) {
        printer.start(sink, failure -> {});
    }

    void restore() {
        divert(standardError::println);
    }

    void drain(Duration limit) {
        printer.drain(limit);
    }

    /** Gives a reader that is still reading the time to take what has been written. */
    void settle() {
        printer.settle(PATIENCE);
    }

    private final class Lines extends ByteArrayOutputStream {
        @Override
        public synchronized void flush() {
            if (count > 0 && (buf[count - 1] == '\n' || count > Printer.LOG)) {
                toString(UTF_8).lines().forEach(printer::println);
                reset();
            }
        }
    }
}

package io.pixstack.cli;

import io.pixstack.api.config.BadInputException;
import java.io.Console;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import java.util.function.BooleanSupplier;

/** Where a console's commands come from: a terminal, with history and completion, or a pipe or file. */
interface LineInput extends AutoCloseable {
    /**
     * Waits for the next line. The result is empty at the end of the input.
     *
     * @throws BadInputException if the line is too long or is not text; the next call reads the line after it
     */
    Optional<String> readLine();

    /**
     * Waits for a line that is a command's input, with no prompt. It is refused as by {@link #readLine}.
     *
     * @param unwanted says whether {@link #withdraw} has come too early to end this wait
     */
    Optional<String> readText(BooleanSupplier unwanted);

    /**
     * Ends a wait in {@link #readText}, so that the prompt can come back. Any thread may call this, and it does not block.
     *
     * @return false if a person has begun a line, which they are left to finish
     */
    default boolean withdraw() {
        return true;
    }

    /** Returns whether more input was already waiting when the last line was read. */
    boolean isAhead();

    /** Adds to a refusal of the last line where that line stood, unless a person has just typed it. */
    default Throwable located(Throwable failure) {
        return failure;
    }

    /** Prints a line of output at once, without spoiling one that is being typed. Any thread may call this. */
    void println(String line);

    /** Returns whether a person is typing. */
    boolean isTerminal();

    /** Sets what Ctrl-C does on a terminal while no line is being read. It runs on a thread of its own. */
    void onInterrupt(Runnable action);

    @Override
    void close();

    /** Returns whether standard input is a terminal, even if the output goes to a pipe, where the system tells. */
    static boolean readsTerminal() {
        try {
            String device = Files.readSymbolicLink(Path.of("/proc/self/fd/0")).toString();
            return device.startsWith("/dev/pts/") || device.startsWith("/dev/tty") || isOnTerminal();
        } catch (IOException | UnsupportedOperationException e) {
            return isOnTerminal();
        }
    }

    /** Returns whether both standard input and standard output are a terminal. */
    @SuppressWarnings("SystemConsoleNull") // the method that replaces the null test is called below
    static boolean isOnTerminal() {
        Console console = System.console();
        try {
            // From Java 22 on, there may be a console where there is no terminal.
            return console != null
                    && (Boolean) Console.class.getMethod("isTerminal").invoke(console);
        } catch (ReflectiveOperationException e) {
            return true;
        }
    }
}

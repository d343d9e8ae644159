package io.pixstack.cli;

import io.pixstack.api.config.BadInputException;
import java.io.Console;
import java.util.Optional;

/** Where a console's commands come from: a terminal, with history and completion, or a pipe or file. */
interface LineInput extends AutoCloseable {
    /**
     * Waits for the next line. The result is empty at the end of the input.
     *
     * @throws BadInputException if the line is too long or is not text; the next call reads the line after it
     */
    Optional<String> readLine();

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

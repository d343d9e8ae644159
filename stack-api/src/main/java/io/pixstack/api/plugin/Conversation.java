package io.pixstack.api.plugin;

import java.util.Optional;
import java.util.function.Consumer;

/**
 * The lines that follow a {@link Command} on its console, up to {@link #END} or the end of the input. Use it on the
 * stack's thread. It calls back in later events, and never after the command has ended.
 */
public interface Conversation {
    /** The line that ends a command's input. The command does not get it. */
    String END = "~.";

    /** Returns whether a person is typing. A person ends the input to leave, but a script still wants its answers. */
    boolean isTyped();

    /**
     * Asks for the next line, which comes without its line end, or is empty at the end of the input. The console reads
     * nothing until it is asked, so a command that has no room simply does not ask.
     *
     * @throws IllegalStateException if the line that was last asked for has not come
     */
    void readLine(Consumer<Optional<String>> reader);

    /** Runs a task once the console's reader has taken what is printed so far. A command that waits for it loses no line. */
    void whenPrinted(Runnable task);

    /** Says whether the command expects more to happen without another line. A lab lets time pass for as long as it does. */
    void setBusy(boolean busy);
}

package io.pixstack.api.plugin;

import io.pixstack.api.Operation;
import io.pixstack.api.config.BadInputException;
import java.util.concurrent.CompletableFuture;

/** A console command. A layer performs it with {@code controls.handle(COMMAND.run(), ...)}. */
public final class Command {
    private final String name;
    private final String usage;
    private final String summary;
    private final Operation<Invocation, CompletableFuture<Boolean>> run;

    /** Declares a command whose arguments are described by {@code usage}, such as {@code ADDRESS [--count N]}. */
    public Command(String name, String usage, String summary) {
        this.name = name;
        this.usage = usage;
        this.summary = summary;
        this.run = Operation.named(name);
    }

    public String name() {
        return name;
    }

    public String usage() {
        return usage;
    }

    public String summary() {
        return summary;
    }

    /**
     * Returns the operation that starts it. The future says, on the stack's thread, whether it succeeded; the console
     * cancels the future, on that thread, to interrupt it. Bad arguments throw {@link BadInputException}.
     */
    public Operation<Invocation, CompletableFuture<Boolean>> run() {
        return run;
    }
}

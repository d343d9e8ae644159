package io.pixstack.node.console;

import io.pixstack.api.config.BadInputException;
import io.pixstack.api.plugin.Invocation;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;

/**
 * One command of a console.
 *
 * @param names its name, and then others that also work
 * @param action starts it, on the stack's thread; the result says whether it succeeded, and cancelling that interrupts it
 * @param completions gives the words that could follow the arguments so far
 */
public record ConsoleCommand(
        List<String> names,
        String usage,
        String summary,
        Function<Invocation, CompletableFuture<Boolean>> action,
        Function<List<String>, List<String>> completions) {

    /** Returns a command that has finished when it returns, and takes from {@code least} to {@code most} arguments. */
    public static ConsoleCommand immediate(
            String name, String usage, int least, int most, String summary, Consumer<Invocation> body) {
        return new ConsoleCommand(
                List.of(name),
                usage,
                summary,
                line -> {
                    int count = line.arguments().size();
                    if (count < least || count > most) {
                        throw new BadInputException(
                                most == 0 ? name + " takes no arguments" : "usage: " + name + " " + usage);
                    }
                    body.accept(line);
                    return CompletableFuture.completedFuture(true);
                },
                words -> List.of());
    }

    public String name() {
        return names.get(0);
    }

    public ConsoleCommand alsoNamed(String alias) {
        return new ConsoleCommand(
                Stream.concat(names.stream(), Stream.of(alias)).toList(), usage, summary, action, completions);
    }

    public ConsoleCommand withUsage(String newUsage) {
        return new ConsoleCommand(names, newUsage, summary, action, completions);
    }

    public ConsoleCommand completing(Function<List<String>, List<String>> next) {
        return new ConsoleCommand(names, usage, summary, action, next);
    }

    public ConsoleCommand completingFirst(Supplier<List<String>> first) {
        return completing(words -> words.isEmpty() ? first.get() : List.of());
    }
}

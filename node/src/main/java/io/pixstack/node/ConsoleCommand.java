package io.pixstack.node;

import io.pixstack.api.config.BadInputException;
import io.pixstack.api.plugin.Invocation;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;

/**
 * One command of a {@link Dialect}.
 *
 * @param names its name, and then others that also work
 * @param action starts it; cancelling the result interrupts it
 * @param completions gives the words that could follow the arguments so far
 */
record ConsoleCommand(
        List<String> names,
        String usage,
        String summary,
        Function<Invocation, CompletableFuture<NodeConsole.Outcome>> action,
        Function<List<String>, List<String>> completions) {

    /** Returns a command that has finished when it returns, and takes from {@code least} to {@code most} arguments. */
    static ConsoleCommand immediate(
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
                    return CompletableFuture.completedFuture(NodeConsole.Outcome.SUCCEEDED);
                },
                words -> List.of());
    }

    String name() {
        return names.get(0);
    }

    ConsoleCommand alsoNamed(String alias) {
        return new ConsoleCommand(
                Stream.concat(names.stream(), Stream.of(alias)).toList(), usage, summary, action, completions);
    }

    ConsoleCommand withUsage(String newUsage) {
        return new ConsoleCommand(names, newUsage, summary, action, completions);
    }

    ConsoleCommand completing(Function<List<String>, List<String>> next) {
        return new ConsoleCommand(names, usage, summary, action, next);
    }

    ConsoleCommand completingFirst(Supplier<List<String>> first) {
        return completing(words -> words.isEmpty() ? first.get() : List.of());
    }
}

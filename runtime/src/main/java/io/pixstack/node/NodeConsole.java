package io.pixstack.node;

import io.pixstack.api.address.IPv4Address;
import io.pixstack.api.config.BadInputException;
import io.pixstack.api.plugin.Conversation;
import io.pixstack.api.station.CallsignDirectory;
import io.pixstack.api.util.Text;
import io.pixstack.node.console.ConsoleCommand;
import io.pixstack.node.internal.console.ShowCommand;
import io.pixstack.node.internal.console.StandardCommands;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.function.Consumer;
import java.util.function.Supplier;

/** Runs an operator's commands on one node. */
public final class NodeConsole {
    /** How a command ended. */
    public enum Outcome {
        SUCCEEDED,
        /** It ran, and did not get what it was after: a ping went unanswered, say. */
        FAILED,
        /** The operator asked to leave. Whoever reads the commands decides what that stops. */
        QUIT
    }

    /** The commands that lay out a table in a way of their own, and the table that each gives as JSON. */
    private static final Map<String, String> TABLES =
            Map.of("li", "interfaces", "lr", "routes", "ln", "neighbors", "stats", "counters");

    private final Node node;
    private final NodeDirectory directory;

    /** Makes the console of a node that knows what it has heard, and asks a station for an address that it lacks. */
    public NodeConsole(Node node) {
        this(node, NodeDirectory.of(node));
    }

    /** Makes a console that takes its names from a directory. */
    public NodeConsole(Node node, NodeDirectory directory) {

        this.node = node;
        this.directory = directory;
    }

    /**
     * Runs one line, as an event on the stack's thread; any thread may call this. A blank line, or one that starts with
     * {@code #}, does nothing.
     *
     * @param output takes each line of the result, on the stack's thread, with control characters but tabs escaped
     * @return the outcome. It fails with {@link BadInputException} for an unknown command or bad arguments. Cancelling
     *     it interrupts the command, and closing the node cancels it.
     */
    public CompletableFuture<Outcome> run(String line, Consumer<String> output) {
        return run(line, output, Optional.empty());
    }

    /** Runs one line as {@link #run(String, Consumer)} does, and lets the command read the lines that follow it. */
    public CompletableFuture<Outcome> run(String line, Consumer<String> output, CommandInput input) {
        return run(line, output, Optional.of(input));
    }

    private CompletableFuture<Outcome> run(String line, Consumer<String> output, Optional<CommandInput> input) {
        Supplier<Optional<Conversation>> claim =
                () -> input.map(lines -> lines.claim(node.stack().context()));
        CompletableFuture<Outcome> result = node.stack().threads().newFuture();
        var unused = node.stack()
                .call(() -> {
                    if (!result.isDone()) {
                        var unusedToo = start(new TypedLine(line, directory, output, claim), result)
                                .whenComplete((succeeded, failure) -> input.ifPresent(CommandInput::close));
                    }
                    return true;
                })
                .exceptionally(failure -> result.completeExceptionally(cause(failure)));
        return result;
    }

    /**
     * Returns the words that could follow {@code words}. Call it on the stack's thread.
     *
     * @param words the whole words that are typed so far, the command's name first
     */
    public List<String> completions(List<String> words) {
        List<ConsoleCommand> commands = commands();
        if (words.isEmpty()) {
            return names(commands);
        }
        return find(commands, words.get(0))
                .map(command -> command.completions().apply(words.subList(1, words.size())))
                .orElse(List.of());
    }

    private List<ConsoleCommand> commands() {
        List<ConsoleCommand> all = new ArrayList<>();
        List<ConsoleCommand> commands = StandardCommands.of(
                node.view(), directory::names, node.settings(), node.reloads().command(), all);
        for (Dialect dialect : node.plugins().all(Dialect.class)) {
            commands = dialect.commands(node, List.copyOf(commands));
        }
        all.addAll(commands);
        return all;
    }

    /** Returns the command's own future, which completes an event before the result. */
    private CompletableFuture<Boolean> start(TypedLine line, CompletableFuture<Outcome> result) {
        CompletableFuture<Boolean> done = CompletableFuture.completedFuture(true);
        String table = TABLES.get(line.command().toLowerCase(Locale.ROOT));
        // The end of a command's input may come when the command has already gone.
        if (line.command().isEmpty()
                || line.command().startsWith("#")
                || line.command().equals(Conversation.END)) {
            follow(done, Outcome.SUCCEEDED, result);
        } else if (table != null && line.arguments().contains(ShowCommand.JSON)) {
            new ShowCommand(node.view()).printJSON(table, line);
            follow(done, Outcome.SUCCEEDED, result);
        } else {
            List<ConsoleCommand> commands = commands();
            ConsoleCommand command = find(commands, line.command())
                    .orElseThrow(() -> new BadInputException("unknown command " + Text.quote(line.command()) + "; "
                            + Text.suggest(line.command(), names(commands))));
            boolean quits = command.name().equals(StandardCommands.QUIT);
            done = perform(command, line);
            follow(done, quits ? Outcome.QUIT : Outcome.SUCCEEDED, result);
        }
        return done;
    }

    /**
     * Starts a command. {@code Invocation.address} cannot wait, so a command that is refused for want of a station's address
     * is started again once the station has given it.
     */
    private CompletableFuture<Boolean> perform(ConsoleCommand command, TypedLine line) {
        try {
            return command.action().apply(line);
        } catch (BadInputException refusal) {
            String callsign = line.lacking(refusal).orElseThrow(() -> refusal);
            CallsignDirectory stations = CallsignDirectory.of(node.stack()).orElseThrow(() -> refusal);
            CompletableFuture<Optional<IPv4Address>> asking = stations.find(callsign);
            if (asking.isDone() && asking.join().isEmpty()) {
                line.println("Cannot ask " + callsign
                        + " for its address: no radio is up, or too many stations are being asked");
                return CompletableFuture.completedFuture(false);
            }
            line.println("Asking " + callsign + " for its address; on a slow mesh that can take minutes");
            CompletableFuture<Boolean> done = new CompletableFuture<>();
            // The answer comes from inside a layer, which a command must not enter again.
            var unused = asking.thenAccept(
                    answer -> node.stack().context().post(() -> resume(command, line, callsign, answer, done)));
            return done;
        }
    }

    private void resume(
            ConsoleCommand command,
            TypedLine line,
            String callsign,
            Optional<IPv4Address> answer,
            CompletableFuture<Boolean> done) {
        if (done.isDone()) {
            return;
        }
        if (answer.isEmpty()) {
            line.println("No answer from " + callsign
                    + "; check the callsign, and that its station is on and has an address");
            done.complete(false);
            return;
        }
        line.answered(callsign, answer.get());
        try {
            CompletableFuture<Boolean> running = perform(command, line);
            var unused = done.whenComplete((succeeded, failure) -> running.cancel(false));
            var unusedToo = running.whenComplete((succeeded, failure) -> {
                if (failure == null) {
                    done.complete(succeeded);
                } else {
                    done.completeExceptionally(failure);
                }
            });
        } catch (RuntimeException e) {
            done.completeExceptionally(e);
        }
    }

    private void follow(CompletableFuture<Boolean> running, Outcome success, CompletableFuture<Outcome> result) {
        node.cancelOnClose(running);
        CompletableFuture<?> unused = running.whenComplete((succeeded, failure) -> {
            if (failure == null) {
                // A command may print its last lines as it completes, and those must come first.
                node.cancelOnClose(result);
                node.stack().context().post(() -> result.complete(succeeded ? success : Outcome.FAILED));
            } else {
                result.completeExceptionally(cause(failure));
            }
        });
        unused = result.whenComplete((outcome, failure) -> {
            if (!running.isDone()) {
                var unusedToo = node.stack().call(() -> running.cancel(false));
            }
        });
    }

    private static Optional<ConsoleCommand> find(List<ConsoleCommand> commands, String word) {
        String name = word.toLowerCase(Locale.ROOT);
        return commands.stream()
                .filter(command -> command.names().contains(name))
                .findFirst();
    }

    private static List<String> names(List<ConsoleCommand> commands) {
        return commands.stream().map(ConsoleCommand::name).toList();
    }

    private static Throwable cause(Throwable failure) {
        return failure instanceof CompletionException && failure.getCause() != null ? failure.getCause() : failure;
    }
}

package io.pixstack.node.internal.console;

import io.pixstack.api.Counter;
import io.pixstack.api.StackInterface;
import io.pixstack.api.config.BadInputException;
import io.pixstack.api.plugin.Invocation;
import io.pixstack.api.util.Text;
import io.pixstack.node.console.ConsoleCommand;
import io.pixstack.node.observe.CoreTables;
import io.pixstack.node.observe.NodeView;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;

/** The commands that a node has before any dialect changes them. */
public final class StandardCommands {
    /** The name of the command that leaves the console. */
    public static final String QUIT = "q";

    private static final int SYNOPSIS_WIDTH = 18;

    private final NodeView node;

    private StandardCommands(NodeView node) {
        this.node = node;
    }

    /**
     * Returns them in the order of the help.
     *
     * @param described the list that {@code help} describes, which the caller fills later
     */
    public static List<ConsoleCommand> of(
            NodeView node,
            Supplier<List<String>> nodeNames,
            SettingListener settings,
            ConsoleCommand reload,
            List<ConsoleCommand> described) {
        StandardCommands core = new StandardCommands(node);
        List<ConsoleCommand> all = new ArrayList<>();
        ShowCommand show = new ShowCommand(node);
        all.add(ConsoleCommand.immediate(
                "li", "", 0, 0, "Lists the interfaces", line -> show.print(CoreTables.INTERFACES, line)));
        all.add(ConsoleCommand.immediate(
                "lr", "", 0, 0, "Lists the routes in use", line -> show.print(CoreTables.ROUTES, line)));
        all.add(core.switching("up", "Enables an interface", true));
        all.add(core.switching("down", "Disables an interface", false));
        all.addAll(ProvidedCommands.of(node, nodeNames));
        all.add(show.command());
        all.add(MonitorCommand.of(node));
        all.add(new SetCommand(node, settings).command());
        all.add(reload);
        all.add(ConsoleCommand.immediate(
                        "stats", "[--all]", 0, 1, "Prints the counters that are not zero, or all", core::printCounters)
                .completingFirst(() -> List.of("--all")));

        all.add(ConsoleCommand.immediate(
                        "help", "[COMMAND]", 0, 1, "Describes the commands", line -> help(described, line))
                .completingFirst(
                        () -> described.stream().map(ConsoleCommand::name).toList()));
        all.add(new ConsoleCommand(
                List.of(QUIT, "quit", "exit"),
                "",
                "Stops the node",
                line -> CompletableFuture.completedFuture(true),
                words -> List.of()));
        return all;
    }

    private ConsoleCommand switching(String name, String summary, boolean enabled) {
        return ConsoleCommand.immediate(name, "INTERFACE", 1, 1, summary, line -> {
                    StackInterface chosen = node.interfaceNamed(line.arguments().get(0));
                    chosen.setEnabled(enabled);
                    line.println(chosen.name()
                            + (chosen.isUp() ? " is up" : enabled ? " is enabled, but has no carrier" : " is down"));
                })
                .completingFirst(node::interfaceNames);
    }

    private void printCounters(Invocation line) {
        boolean all = line.arguments().equals(List.of("--all"));
        if (!all && !line.arguments().isEmpty()) {
            throw new BadInputException("usage: stats [--all]");
        }
        Columns table = new Columns().add("layer", "counter", "count");
        for (Counter counter : node.counters()) {
            if (all || counter.value() != 0) {
                table.add(
                        counter.scope().toString(),
                        (counter.isDrop() ? "dropped: " : "") + counter.name(),
                        Long.toString(counter.value()));
            }
        }
        table.lines().forEach(line::println);
    }

    private static void help(List<ConsoleCommand> commands, Invocation line) {
        List<ConsoleCommand> shown = commands.stream()
                .filter(command -> command.names().containsAll(line.arguments()))
                .toList();
        if (shown.isEmpty()) {
            String word = line.arguments().get(0);
            throw new BadInputException("unknown command " + Text.quote(word) + "; "
                    + Text.suggest(
                            word, commands.stream().map(ConsoleCommand::name).toList()));
        }
        for (ConsoleCommand command : shown) {
            String synopsis = command.name() + " " + command.usage();
            if (synopsis.length() <= SYNOPSIS_WIDTH) {
                line.println(synopsis + " ".repeat(SYNOPSIS_WIDTH + 2 - synopsis.length()) + command.summary());
            } else {
                line.println(synopsis);
                line.println(" ".repeat(SYNOPSIS_WIDTH + 2) + command.summary());
            }
        }
    }
}

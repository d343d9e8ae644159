package io.pixstack.node.internal.console;

import io.pixstack.api.Controllable;
import io.pixstack.api.NetworkStack;
import io.pixstack.api.config.BadInputException;
import io.pixstack.api.plugin.Command;
import io.pixstack.api.plugin.Invocation;
import io.pixstack.api.util.Text;
import io.pixstack.node.console.ConsoleCommand;
import io.pixstack.node.observe.NodeView;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import java.util.regex.Pattern;

/** The commands that a node's layers and protocols declare. */
final class ProvidedCommands {
    private static final Pattern FLAG = Pattern.compile("--[a-z][a-z-]*");

    private ProvidedCommands() {}

    /** Returns one command for each name. Where providers share a name, the latest component that answers runs it. */
    static List<ConsoleCommand> of(NodeView node, Supplier<List<String>> nodeNames) {
        Map<String, List<Command>> byName = new LinkedHashMap<>();
        node.parts().stream()
                .flatMap(part -> part.provider().commands().stream())
                .distinct()
                .forEach(command -> byName.computeIfAbsent(command.name(), name -> new ArrayList<>())
                        .add(command));
        return byName.values().stream()
                .map(namesakes -> {
                    Command first = namesakes.get(0);
                    Command fullest = Collections.max(namesakes, Comparator.comparingInt(each -> each.usage()
                            .length()));
                    return new ConsoleCommand(
                            List.of(first.name()),
                            fullest.usage(),
                            first.summary(),
                            line -> start(node.stack(), namesakes, line),
                            words -> completions(fullest, words, nodeNames));
                })
                .toList();
    }

    private static CompletableFuture<Boolean> start(NetworkStack stack, List<Command> namesakes, Invocation line) {
        List<Controllable> asked = new ArrayList<>(stack.components());
        Collections.reverse(asked);
        stack.interfaces().forEach(each -> asked.add(each.link()));
        for (Controllable part : asked) {
            for (Command command : namesakes) {
                Optional<CompletableFuture<Boolean>> running =
                        part.xControl(command.run().with(line));
                if (running.isPresent()) {
                    return running.get();
                }
            }
        }
        throw new BadInputException("nothing on this node answers "
                + Text.quote(namesakes.get(0).name())
                + "; check its arguments, and that the node file turns its feature on");
    }

    private static List<String> completions(Command command, List<String> words, Supplier<List<String>> nodeNames) {
        if (words.isEmpty() && command.usage().contains("ADDRESS")) {
            return nodeNames.get();
        }
        return FLAG.matcher(command.usage())
                .results()
                .map(flag -> flag.group())
                .filter(flag -> !words.contains(flag))
                .toList();
    }
}

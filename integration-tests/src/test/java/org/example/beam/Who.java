package org.example.beam;

import io.pixstack.api.plugin.AbstractProvider;
import io.pixstack.node.Dialect;
import io.pixstack.node.Node;
import io.pixstack.node.console.ConsoleCommand;
import java.util.List;
import java.util.stream.Stream;

/** Adds a command to every console. */
public final class Who extends AbstractProvider implements Dialect {
    public Who() {
        super("who", "Adds who.");
    }

    @Override
    public List<ConsoleCommand> commands(Node node, List<ConsoleCommand> present) {
        ConsoleCommand who = ConsoleCommand.immediate(
                "who", "", 0, 0, "Names the node", line -> line.println("I am " + node.name()));
        return Stream.concat(present.stream(), Stream.of(who)).toList();
    }
}

package io.pixstack.node;

import java.util.List;

/** The set of commands that a console understands. */
@FunctionalInterface
interface Dialect {
    /** Returns a node's commands, in the order of its help. Of two with the same name, the first is used. */
    List<ConsoleCommand> commands(Node node, NodeDirectory directory);
}

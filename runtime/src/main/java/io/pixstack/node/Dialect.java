package io.pixstack.node;

import io.pixstack.api.plugin.Provider;
import io.pixstack.node.console.ConsoleCommand;
import java.util.List;

/** Changes the commands that consoles understand. A jar lists it under {@code META-INF/services}. */
public interface Dialect extends Provider {
    /**
     * Returns a node's commands, in the order of its help. Of two with one name, the first is used. Dialects are asked in
     * the order of their names, on the stack's thread, for each line that is typed. The command whose first
     * name is {@code q} ends the console.
     *
     * @param present the standard commands, as earlier dialects have left them; return them for a node that is not yours
     */
    List<ConsoleCommand> commands(Node node, List<ConsoleCommand> present);
}

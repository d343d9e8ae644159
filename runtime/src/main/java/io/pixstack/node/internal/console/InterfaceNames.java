package io.pixstack.node.internal.console;

import io.pixstack.api.NetworkStack;
import io.pixstack.api.StackInterface;
import io.pixstack.api.config.BadInputException;
import io.pixstack.api.util.Text;
import java.util.List;

/** A stack's interfaces, as a console's user names them. */
final class InterfaceNames {
    private InterfaceNames() {}

    static List<String> of(NetworkStack stack) {
        return stack.interfaces().stream().map(StackInterface::name).toList();
    }

    /** @throws BadInputException if no interface has this name */
    static StackInterface find(NetworkStack stack, String name) {
        return stack.findInterface(name)
                .orElseThrow(() -> new BadInputException(
                        "unknown interface " + Text.quote(name) + "; " + Text.suggest(name, of(stack))));
    }
}

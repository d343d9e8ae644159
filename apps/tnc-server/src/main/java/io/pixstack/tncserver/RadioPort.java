package io.pixstack.tncserver;

import io.pixstack.api.Controllable;
import io.pixstack.api.NetworkStack;
import io.pixstack.api.StackInterface;
import io.pixstack.api.config.BadInputException;
import io.pixstack.api.config.Location;
import io.pixstack.api.util.Text;
import io.pixstack.ax25.SharedChannel;
import io.pixstack.ax25.connected.ConnectedMode;
import java.util.List;
import java.util.Optional;

/** An AX.25 interface, as a server uses it. */
record RadioPort(String name, Controllable link, SharedChannel channel) {
    /** Returns a stack's AX.25 interfaces, or throws if it has none. */
    static List<RadioPort> all(NetworkStack stack, String server, Location where) {
        List<RadioPort> ports =
                stack.interfaces().stream().flatMap(each -> of(each).stream()).toList();
        if (ports.isEmpty()) {
            throw new BadInputException(
                    where, server + " needs an AX.25 interface; add one whose layers are kiss and ax25");
        }
        return ports;
    }

    /** Returns the AX.25 interface of a name, or throws with the cure. */
    static RadioPort named(NetworkStack stack, String name, String server, Location where) {
        List<String> names =
                all(stack, server, where).stream().map(RadioPort::name).toList();
        StackInterface found = stack.findInterface(name)
                .orElseThrow(() -> new BadInputException(
                        where, "there is no interface " + Text.quote(name) + "; " + Text.suggest(name, names)));
        return of(found)
                .orElseThrow(() -> new BadInputException(
                        where,
                        "the interface " + Text.quote(name) + " is not AX.25; name " + String.join(" or ", names)));
    }

    Optional<ConnectedMode> connectedMode() {
        return link.xControl(ConnectedMode.OF_INTERFACE);
    }

    private static Optional<RadioPort> of(StackInterface each) {
        return each.link()
                .xControl(SharedChannel.OF_INTERFACE)
                .map(channel -> new RadioPort(each.name(), each.link(), channel));
    }
}

package io.pixstack.tncserver.internal;

import io.pixstack.api.NetworkStack;
import io.pixstack.api.Protocol;
import io.pixstack.api.StackInterface;
import io.pixstack.ax25.SharedChannel;
import java.util.List;
import java.util.Optional;

/** The links that a server holds. Their interfaces' addresses are nothing to it. */
final class RadioLinks {
    private RadioLinks() {}

    /** Returns the AX.25 links of these interfaces, or of all if none is named. */
    static List<Protocol<?>> named(NetworkStack stack, Optional<List<String>> names) {
        return names.map(chosen -> chosen.stream().flatMap(name -> stack.findInterface(name).stream()))
                .orElseGet(() -> stack.interfaces().stream())
                .<Protocol<?>>map(StackInterface::link)
                .filter(link -> link.xControl(SharedChannel.OF_INTERFACE).isPresent())
                .toList();
    }
}

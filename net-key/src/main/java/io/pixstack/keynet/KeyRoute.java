package io.pixstack.keynet;

import io.pixstack.api.StackInterface;
import java.time.Duration;
import java.util.Optional;

/**
 * A snapshot of the route to a key address.
 *
 * @param via empty for the node's route to itself
 * @param gateway the neighbour that takes the messages
 * @param mtu the least MTU of the links on the way
 * @param clearOnly whether a link on the way forbids encryption
 * @param expiresIn how long the route lasts unless its destination renews it
 */
public record KeyRoute(
        KeyAddress destination,
        Optional<StackInterface> via,
        KeyAddress gateway,
        int distance,
        int mtu,
        boolean clearOnly,
        Duration expiresIn) {
    public boolean isSelf() {
        return via.isEmpty();
    }

    /** Returns whether it leads straight to a neighbour. */
    public boolean isDirect() {
        return !isSelf() && gateway.equals(destination);
    }
}

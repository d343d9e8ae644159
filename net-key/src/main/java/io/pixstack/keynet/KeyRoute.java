package io.pixstack.keynet;

import io.pixstack.api.StackInterface;
import java.time.Duration;
import java.util.Optional;

/** A snapshot of the route to a key address. */
public final class KeyRoute {
    private final KeyAddress destination;
    private final Optional<StackInterface> via;
    private final KeyAddress gateway;
    private final int distance;
    private final int mtu;
    private final boolean clearOnly;
    private final Duration expiresIn;

    KeyRoute(
            KeyAddress destination,
            Optional<StackInterface> via,
            KeyAddress gateway,
            int distance,
            int mtu,
            boolean clearOnly,
            Duration expiresIn) {
        this.destination = destination;
        this.via = via;
        this.gateway = gateway;
        this.distance = distance;
        this.mtu = mtu;
        this.clearOnly = clearOnly;
        this.expiresIn = expiresIn;
    }

    public KeyAddress destination() {
        return destination;
    }

    /** Returns the interface that it leaves by, unless it is the node's route to itself. */
    public Optional<StackInterface> via() {
        return via;
    }

    /** Returns the neighbour that takes the messages. */
    public KeyAddress gateway() {
        return gateway;
    }

    /** Returns the sum of its links' costs, which is 0 for the node itself. */
    public int distance() {
        return distance;
    }

    /** Returns the least MTU of the links on the way. */
    public int mtu() {
        return mtu;
    }

    /** Returns whether a link on the way forbids encryption. */
    public boolean clearOnly() {
        return clearOnly;
    }

    /** Returns how long the route lasts unless its destination renews it. */
    public Duration expiresIn() {
        return expiresIn;
    }

    public boolean isSelf() {
        return via.isEmpty();
    }

    /** Returns whether it leads straight to a neighbour. */
    public boolean isDirect() {
        return !isSelf() && gateway.equals(destination);
    }

    @Override
    public String toString() {
        return destination
                + via.map(out -> " via " + gateway + " on " + out.name()).orElse(" (this node)");
    }
}

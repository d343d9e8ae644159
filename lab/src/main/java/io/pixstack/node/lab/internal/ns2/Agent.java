package io.pixstack.node.lab.internal.ns2;

import io.pixstack.api.config.BadInputException;
import io.pixstack.api.config.Location;
import io.pixstack.api.util.Text;
import org.jspecify.annotations.Nullable;

/** One end of a connection: ns-2's {@code Agent/UDP}, or a sink. */
final class Agent {
    static final String UDP = "Agent/UDP";

    final String name;
    final Location location;
    final boolean sends;

    /** A longer message is split into datagrams of this size. */
    int packetSize = 1000;

    TrafficFile.@Nullable End node;

    @Nullable
    Agent peer;

    Agent(String name, Location location, boolean sends) {
        this.name = name;
        this.location = location;
        this.sends = sends;
    }

    /** Obeys {@code ... set VARIABLE VALUE}. */
    void set(TclCommand command) {
        switch (command.word(2)) {
            case "packetSize_" -> packetSize = CBRSource.size(command);
            // These only label packets in ns-2's traces.
            case "fid_", "class_" -> {}
            default -> throw command.notUnderstood("an agent has only packetSize_, fid_ and class_");
        }
    }

    TrafficFile.End requireNode() {
        if (node == null) {
            throw new BadInputException(
                    location,
                    Text.quote(name) + " is on no node; add a line such as '$ns_ attach-agent $node_(0) $"
                            + Text.escape(name) + "'");
        }
        return node;
    }

    Agent requirePeer() {
        if (peer == null) {
            throw new BadInputException(
                    location,
                    Text.quote(name) + " is connected to nothing; add a line such as '$ns_ connect $"
                            + Text.escape(name) + " $null_(0)'");
        }
        return peer;
    }
}

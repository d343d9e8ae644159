package io.pixstack.node.lab.internal.ns2;

import io.pixstack.api.config.BadInputException;
import io.pixstack.api.config.Location;
import io.pixstack.api.util.Text;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** One end of a connection: one of ns-2's agents of UDP or TCP, or a sink, with the defaults of ns-2.35. */
final class Agent {
    static final String UDP = "Agent/UDP";
    static final String TCP = "Agent/TCP";
    static final String TCP_SINK = "Agent/TCPSink";

    private static final int LARGEST_WINDOW = Integer.MAX_VALUE;

    enum Kind {
        UDP,
        NULL,
        TCP,
        TCP_SINK;

        static Optional<Kind> of(String type) {
            return Optional.ofNullable(
                    switch (type) {
                        case Agent.UDP -> UDP;
                        case "Agent/Null", "Agent/LossMonitor" -> NULL;
                        case Agent.TCP, "Agent/TCP/Reno", "Agent/TCP/Newreno", "Agent/TCP/Sack1" -> TCP;
                        case Agent.TCP_SINK,
                                "Agent/TCPSink/DelAck",
                                "Agent/TCPSink/Sack1",
                                "Agent/TCPSink/Sack1/DelAck" -> TCP_SINK;
                        default -> null;
                    });
        }
    }

    final String name;
    final String type;
    final Kind kind;
    final Location location;

    /** UDP splits a longer message into datagrams of this size, and TCP puts this much data in each segment. */
    int packetSize = 1000;

    TrafficFile.@Nullable End node;

    @Nullable
    Agent peer;

    private int window = 20;
    private int largestCongestionWindow = LARGEST_WINDOW;

    Agent(String name, String type, Kind kind, Location location) {
        this.name = name;
        this.type = type;
        this.kind = kind;
        this.location = location;
    }

    /** Obeys {@code ... set VARIABLE VALUE}, and returns whether that changed anything. */
    boolean set(TclCommand command, Consumer<String> warnings) {
        String variable = command.word(2);
        if (variable.equals("fid_") || variable.equals("class_")) {
            // These only label packets in ns-2's traces.
            return false;
        }
        if (variable.equals("packetSize_") && kind != Kind.TCP_SINK) {
            packetSize = CBRSource.size(command);
        } else if (variable.equals("window_") && kind == Kind.TCP) {
            window = Units.whole(command, 3, "a window", LARGEST_WINDOW);
        } else if (variable.equals("maxcwnd_") && kind == Kind.TCP) {
            largestCongestionWindow = command.number(3, "a window") == 0
                    ? LARGEST_WINDOW
                    : Units.whole(command, 3, "a window", LARGEST_WINDOW);
        } else if (kind == Kind.TCP || kind == Kind.TCP_SINK) {
            warnings.accept(command.location()
                    .message(Text.quote(variable) + " is not modelled, and is ignored; the lab's TCP takes only the"
                            + " sender's packetSize_, window_ and maxcwnd_"));
            return false;
        } else {
            throw command.notUnderstood("an agent has only packetSize_, fid_ and class_");
        }
        return true;
    }

    /** Returns the most segments that TCP has unacknowledged. */
    int window() {
        return Math.min(window, largestCongestionWindow);
    }

    TrafficFile.End requireNode() {
        if (node == null) {
            throw error("is on no node; add a line such as '$ns_ attach-agent $node_(0) $" + Text.escape(name) + "'");
        }
        return node;
    }

    /** Returns the agent at the other end, which is on another node and can receive from this one. */
    Agent requirePeer() {
        if (peer == null) {
            throw error("is connected to nothing; add a line such as '$ns_ connect $" + Text.escape(name)
                    + (kind == Kind.TCP ? " $sink_(0)'" : " $null_(0)'"));
        }
        if (kind == Kind.TCP ? peer.kind != Kind.TCP_SINK : peer.kind == Kind.TCP || peer.kind == Kind.TCP_SINK) {
            throw error("is connected to " + Text.quote(peer.name) + ", an " + peer.type + "; connect it to an "
                    + (kind == Kind.TCP ? TCP_SINK : "Agent/Null"));
        }
        TrafficFile.End to = peer.requireNode();
        if (requireNode().node() == to.node()) {
            throw new BadInputException(
                    to.location(),
                    "this flow is from node " + to.node() + " to itself; attach one end to another node");
        }
        return peer;
    }

    BadInputException error(String problem) {
        return new BadInputException(location, Text.quote(name) + " " + problem);
    }
}

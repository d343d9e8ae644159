package io.pixstack.node.lab.internal.ns2;

import io.pixstack.api.config.BadInputException;
import io.pixstack.api.config.Location;
import io.pixstack.api.util.Text;
import io.pixstack.sim.motion.Movement;
import io.pixstack.sim.motion.Track;
import java.util.ArrayList;
import java.util.List;
import java.util.TreeMap;

/** The commands of a movement file. */
final class MovementReader {
    private static final double UNTIMED = -1;

    private final TreeMap<Integer, Itinerary> nodes = new TreeMap<>();
    private final List<String> warnings = new ArrayList<>();
    private int moves;
    private double lastMove;

    void accept(TclCommand command) {
        if (command.isTimed()) {
            double at = command.time();
            for (TclCommand deferred : command.deferred()) {
                accept(deferred, at);
            }
        } else {
            accept(command, UNTIMED);
        }
    }

    MovementFile finish(String file) {
        if (nodes.isEmpty()) {
            throw new BadInputException(
                    new Location(file, 0),
                    "there are no nodes here; a movement file has lines such as '$node_(0) set X_ 100.0'");
        }
        List<Track> tracks = new ArrayList<>();
        nodes.forEach((number, node) -> tracks.add(node.finish(number)));
        return new MovementFile(file, List.copyOf(nodes.keySet()), tracks, TclCommand.duration(lastMove), warnings);
    }

    private void accept(TclCommand command, double at) {
        if (command.isNode(0) && command.calls("set", 4)) {
            set(command, at);
        } else if (command.isNode(0) && command.word(1).equals("setdest")) {
            setDestination(command, Math.max(0, at));
        } else if (!changesNothing(command)) {
            throw command.notUnderstood(
                    command.word(2).startsWith("[new A") || command.word(2).contains("create-connection")
                            ? "it belongs in a traffic file, and this should be a movement file"
                            : "a movement file may only set X_, Y_ and Z_, and call setdest, for nodes such as $node_(0)");
        }
    }

    /** ns-2's "god" is told the shortest paths, for statistics alone. */
    private static boolean changesNothing(TclCommand command) {
        return (command.word(0).equals("$god_") && command.calls("set-dist", 5))
                || (command.word(0).equals("set") && command.calls("god_", 3))
                || (command.isNode(0)
                        && command.calls("random-motion", 3)
                        && command.word(2).equals("0"))
                || (command.isForSimulator() && command.calls("initial_node_pos", 4));
    }

    private void set(TclCommand command, double at) {
        Itinerary node = nodeOf(command);
        String axis = command.word(2);
        if (axis.equals("Z_")) {
            noteHeight(command, 3);
            return;
        }
        if (!axis.equals("X_") && !axis.equals("Y_")) {
            throw command.notUnderstood("a node has only X_, Y_ and Z_");
        }
        double x = axis.equals("X_") ? coordinate(command, 3) : Double.NaN;
        double y = axis.equals("Y_") ? coordinate(command, 3) : Double.NaN;
        if (at <= 0) {
            node.startAt(x, y);
        } else {
            count(command, at);
            node.jump(at, x, y);
        }
    }

    private void setDestination(TclCommand command, double at) {
        if (command.size() == 6) {
            // BonnMotion's three-dimensional models put a height before the speed.
            noteHeight(command, 4);
        } else if (command.size() != 5) {
            throw command.notUnderstood("setdest takes X, Y and a speed");
        }
        int last = command.size() - 1;
        // BonnMotion divides by zero for a jump.
        double speed =
                command.word(last).equals("Infinity") ? Double.POSITIVE_INFINITY : command.number(last, "a speed");
        if (speed < 0) {
            throw command.error("a speed cannot be negative; write metres a second, or 0 to stop");
        }
        count(command, at);
        nodeOf(command).go(at, coordinate(command, 2), coordinate(command, 3), speed);
    }

    private Itinerary nodeOf(TclCommand command) {
        int number = command.node(0);
        Itinerary node = nodes.get(number);
        if (node == null) {
            node = new Itinerary(command.location());
            nodes.put(number, node);
        }
        return node;
    }

    private void count(TclCommand command, double at) {
        if (++moves > Movement.MOST_MOVES) {
            throw command.error(
                    "this is past the limit of " + Movement.MOST_MOVES + " moves; use fewer nodes or a shorter time");
        }
        lastMove = Math.max(lastMove, at);
    }

    private void noteHeight(TclCommand command, int index) {
        if (command.number(index, "a height") != 0 && warnings.isEmpty()) {
            warnings.add(Text.escape(command.location().toString()) + ": the field is flat, so heights are ignored");
        }
    }

    private static double coordinate(TclCommand command, int index) {
        double metres = command.number(index, "a coordinate");
        if (Math.abs(metres) > ScenarioLimits.METRES) {
            throw command.error(Text.quote(command.word(index)) + " is past the limit of "
                    + ScenarioLimits.METRES / 1000 + " km from the origin; write metres");
        }
        return metres;
    }
}

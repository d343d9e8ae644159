package io.pixstack.node.lab.internal.ns2;

import io.pixstack.api.config.BadInputException;
import io.pixstack.api.config.Location;
import io.pixstack.sim.motion.Position;
import io.pixstack.sim.motion.Track;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;

/** What a movement file tells one node, and the track that results. */
final class Itinerary {
    /**
     * An order to go somewhere. A jump has an infinite speed, and NaN for a coordinate that it leaves alone.
     *
     * @param at seconds since the start
     */
    private record Move(double at, double x, double y, double speed) implements Comparable<Move> {
        boolean isJump() {
            return Double.isNaN(x) || Double.isNaN(y);
        }

        @Override
        public int compareTo(Move other) {
            return Double.compare(at, other.at);
        }
    }

    private final Location firstMention;

    private final List<Move> moves = new ArrayList<>();
    private double startX = Double.NaN;
    private double startY = Double.NaN;

    Itinerary(Location firstMention) {
        this.firstMention = firstMention;
    }

    /** Sets the coordinates, other than NaN, at which the node starts. */
    void startAt(double x, double y) {
        startX = Double.isNaN(x) ? startX : x;
        startY = Double.isNaN(y) ? startY : y;
    }

    /** Sets the coordinates other than NaN at a time. The node keeps its heading and speed. */
    void jump(double at, double x, double y) {
        go(at, x, y, Double.POSITIVE_INFINITY);
    }

    void go(double at, double x, double y, double speed) {
        moves.add(new Move(at, x, y, speed));
    }

    /** Returns the track, and forgets the moves. */
    Track finish(int node) {
        if (Double.isNaN(startX) || Double.isNaN(startY)) {
            throw new BadInputException(
                    firstMention,
                    "node " + node + " has no position to start from; add a line such as '$node_(" + node + ") set "
                            + (Double.isNaN(startX) ? "X_" : "Y_") + " 100.0'");
        }
        // The sort is stable, so orders of one time keep the file's order, as in ns-2's scheduler.
        Collections.sort(moves);
        List<Track.Waypoint> waypoints = new ArrayList<>();
        Position here = new Position(startX, startY);
        add(waypoints, 0, here);
        Drift drift = null;
        for (int i = 0; i < moves.size(); i++) {
            Move move = moves.get(i);
            double next = i + 1 < moves.size() ? moves.get(i + 1).at : TclCommand.LATEST_SECONDS;
            Position goal =
                    new Position(Double.isNaN(move.x) ? here.x() : move.x, Double.isNaN(move.y) ? here.y() : move.y);
            if (!move.isJump()) {
                drift = Drift.of(here, goal, move.speed);
            } else if (drift != null) {
                add(waypoints, move.at, here);
                add(waypoints, move.at, goal);
                // Both coordinates may be set at one time.
                here = next == move.at
                        ? goal
                        : drift.follow(goal, move.at, next, (position, at) -> add(waypoints, at, position));
                continue;
            }
            if (move.speed == 0 || goal.equals(here)) {
                continue;
            }
            double needed = here.distanceTo(goal) / move.speed;
            add(waypoints, move.at, here);
            if (move.at + needed <= next) {
                here = goal;
                add(waypoints, move.at + needed, here);
            } else {
                here = here.towards(goal, (next - move.at) / needed);
                add(waypoints, next, here);
            }
        }
        moves.clear();
        return new Track(waypoints);
    }

    /** Leaves out a waypoint that repeats the last, as the end of one leg and the start of the next do. */
    private static void add(List<Track.Waypoint> waypoints, double seconds, Position position) {
        Duration at = TclCommand.duration(seconds);
        Track.Waypoint last = waypoints.isEmpty() ? null : waypoints.get(waypoints.size() - 1);
        if (last == null || !last.at().equals(at) || !last.position().equals(position)) {
            waypoints.add(new Track.Waypoint(at, position));
        }
    }
}

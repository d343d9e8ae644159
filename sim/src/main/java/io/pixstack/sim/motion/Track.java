package io.pixstack.sim.motion;

import java.time.Duration;
import java.util.List;

/**
 * One node's movement: straight lines at steady speeds from each waypoint to the next. Before the first and after the
 * last it stands still. Two waypoints of one time are a jump.
 */
public record Track(List<Waypoint> waypoints) {
    /** Where a node is at a time since the start. */
    public record Waypoint(Duration at, Position position) {}

    public Track {
        waypoints = List.copyOf(waypoints);
        if (waypoints.isEmpty()) {
            throw new IllegalArgumentException("a track needs a waypoint");
        }
        for (int i = 1; i < waypoints.size(); i++) {
            if (waypoints.get(i).at().compareTo(waypoints.get(i - 1).at()) < 0) {
                throw new IllegalArgumentException("waypoints must be in order of time");
            }
        }
    }

    /** Returns the track of a node that never moves. */
    public static Track at(Position position) {
        return new Track(List.of(new Waypoint(Duration.ZERO, position)));
    }

    public Position positionAt(Duration time) {
        int passed = 0;
        int ahead = waypoints.size();
        while (passed < ahead) {
            int middle = (passed + ahead) >>> 1;
            if (waypoints.get(middle).at().compareTo(time) <= 0) {
                passed = middle + 1;
            } else {
                ahead = middle;
            }
        }
        if (passed == 0 || passed == waypoints.size()) {
            return waypoints.get(Math.max(0, passed - 1)).position();
        }
        Waypoint from = waypoints.get(passed - 1);
        Waypoint to = waypoints.get(passed);
        double share = (double) time.minus(from.at()).toNanos()
                / (double) to.at().minus(from.at()).toNanos();
        return new Position(
                from.position().x()
                        + share * (to.position().x() - from.position().x()),
                from.position().y()
                        + share * (to.position().y() - from.position().y()));
    }
}

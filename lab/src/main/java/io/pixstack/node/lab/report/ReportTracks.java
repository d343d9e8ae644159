package io.pixstack.node.lab.report;

import io.pixstack.sim.motion.Track;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.LongStream;

/** The movement that a report shows: each track as far as the run went, with fewer waypoints if there are too many. */
final class ReportTracks {
    static final int MOST_WAYPOINTS = 60_000;

    private ReportTracks() {}

    static List<Track.Waypoint> until(Track track, Duration end) {
        List<Track.Waypoint> passed = new ArrayList<>(track.waypoints().stream()
                .takeWhile(waypoint -> waypoint.at().compareTo(end) < 0)
                .toList());
        if (passed.size() < track.waypoints().size()) {
            passed.add(new Track.Waypoint(end, track.positionAt(end)));
        }
        return passed;
    }

    /** Returns at most so many waypoints, evenly spaced, with the first and the last. */
    static List<Track.Waypoint> thinned(List<Track.Waypoint> waypoints, int most) {
        if (waypoints.size() <= most) {
            return waypoints;
        }
        return LongStream.range(0, most)
                .mapToObj(i -> waypoints.get((int) (i * (waypoints.size() - 1) / (most - 1))))
                .toList();
    }
}

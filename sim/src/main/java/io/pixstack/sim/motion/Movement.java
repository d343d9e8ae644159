package io.pixstack.sim.motion;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;

/** Places some nodes and moves them. The same seed gives the same tracks, and a longer duration only extends them. */
@FunctionalInterface
public interface Movement {
    /** The most moves that all nodes together may make. */
    int MOST_MOVES = 1_000_000;

    /** Returns one track for each node, in the nodes' order, good for at least {@code duration}. */
    List<Track> tracks(long seed, Duration duration);

    /** Returns nodes that follow these tracks, whatever the seed. */
    static Movement of(List<Track> tracks) {
        List<Track> all = List.copyOf(tracks);
        return (seed, duration) -> all;
    }

    /** Returns nodes that stand in rows of {@code columns}, from the origin, {@code spacing} metres apart. */
    static Movement grid(int nodes, int columns, double spacing) {
        List<Track> tracks = new ArrayList<>();
        for (int i = 0; i < nodes; i++) {
            int row = i / columns;
            tracks.add(Track.at(new Position((i % columns) * spacing, row * spacing)));
        }
        return of(tracks);
    }
}

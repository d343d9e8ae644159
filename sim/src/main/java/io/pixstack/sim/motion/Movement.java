package io.pixstack.sim.motion;

import java.time.Duration;
import java.util.List;

/** Places some nodes and moves them. The same seed gives the same tracks, and a longer duration only extends them. */
@FunctionalInterface
public interface Movement {
    /** Returns one track for each node, in the nodes' order, good for at least {@code duration}. */
    List<Track> tracks(long seed, Duration duration);
}

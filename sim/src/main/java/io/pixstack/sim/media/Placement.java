package io.pixstack.sim.media;

import io.pixstack.sim.motion.Track;

/** One interface on a field, and where it goes. */
public record Placement(String node, String interfaceName, Track track) {}

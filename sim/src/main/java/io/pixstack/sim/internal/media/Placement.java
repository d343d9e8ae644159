package io.pixstack.sim.internal.media;

import io.pixstack.sim.internal.motion.Track;

/** One interface on a field, and where it goes. */
public record Placement(String node, String interfaceName, Track track) {}

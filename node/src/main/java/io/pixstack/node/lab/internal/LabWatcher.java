package io.pixstack.node.lab.internal;

import io.pixstack.api.Message;
import io.pixstack.node.lab.Happening;
import io.pixstack.sim.internal.media.Port;

/** Follows a run from outside. It must change nothing. */
interface LabWatcher {
    /** Learns that a frame starts to go out. The frame is borrowed. */
    default void transmitted(Port sender, Message frame) {}

    /** Learns that a flow, given by its position in the lab's traffic, has sent a packet. */
    default void sent(int flow) {}

    /** Learns that the first copy of a packet has arrived. */
    default void delivered(int flow, long latencyNanos, Hop path) {}

    default void linkChanged(Port one, Port other, boolean cut) {}

    default void powerChanged(String node, boolean running) {}

    /** Learns a line of the lab's story. */
    default void happened(Happening happening) {}
}

package io.pixstack.sim.media;

import io.pixstack.api.Message;
import io.pixstack.api.Trace;
import java.time.Duration;

/** Watches the media. Frames are bare, without the KISS wrapping; they are borrowed and must not be changed. */
public interface MediumObserver {
    /**
     * Learns that a frame starts to go out. It has the priority and the trace that its sender gave it.
     *
     * @param airtime how long it holds the medium; a key-up's preamble counts with its first frame, the tail with its last. It is zero on 802.11, whose time all goes to {@link #occupied}
     */
    default void transmitted(Port sender, Message frame, Duration airtime) {}

    /** Learns that a port holds the medium, for a frame already told of or for the control frames around it. */
    default void occupied(Port sender, Duration airtime) {}

    /** Learns that a frame was lost at a port: its sender's, or one of those that might have received it. */
    default void lost(Port at, Message frame, Loss reason) {}

    /** Learns that a traced frame is about to be received, and returns the trace that the receiver's copy carries. */
    default Trace arriving(Port receiver, Trace trace) {
        return trace;
    }
}

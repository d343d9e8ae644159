package io.pixstack.sim.internal.media;

/** Why a medium did not carry a frame. */
public enum Loss {
    /** The link's random loss. */
    LOSS,
    /** The link is cut. */
    CUT,
    /** Another signal overlapped it at the receiver. */
    COLLISION,
    /** The receiver was sending. */
    DEAF,
    /** The receiver's modem is set to another rate. */
    WRONG_RATE,
    /** The receiver is off, or the sender was turned off while the frame waited. */
    STOPPED,
    /** The sender has no link, or none to the peer that the frame is for. */
    UNLINKED,
    /** The sender's buffer had no room. */
    BUFFER_FULL,
    /** The frame is longer than the TNC takes. */
    TOO_LONG,
    /** The frame was for a port of the TNC that has no radio. */
    WRONG_PORT,
    /** An 802.11 adapter got no answer in all its tries. */
    UNREACHABLE,
    /** The TNC gave up waiting for a clear channel. */
    CHANNEL_BUSY
}

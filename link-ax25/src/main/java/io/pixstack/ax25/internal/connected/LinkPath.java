package io.pixstack.ax25.internal.connected;

import io.pixstack.api.LinkTiming;
import io.pixstack.api.TransmitFeedback;
import io.pixstack.ax25.internal.LinkFrame;
import java.time.Duration;

/** The way that one link's frames take, and what follows from it for the link's timing. */
interface LinkPath {
    /** The most I frames that go with an answer for which a hidden peer is waiting. */
    int BRIEF_BURST = 2;

    /** Sends a frame, whose feedback is told of its departure. Returns its stamp, for {@link #mayHaveArrived}. */
    long send(LinkFrame frame, int modulus);

    /** Returns whether the frame now being received can have been sent after the peer had the one with this stamp. */
    boolean mayHaveArrived(long stamp);

    /** Learns that the peer has had a frame, which has therefore left. */
    default void arrived(TransmitFeedback feedback) {}

    /** Returns whether the path is a mesh, which carries a steady flow. On any other, the two ends take turns. */
    default boolean crossesMesh() {
        return false;
    }

    /** Returns whether the two ends share a channel but may not hear each other. */
    default boolean hidesPeer() {
        return false;
    }

    /**
     * Asks to send frames that want an answer, and returns how many bytes may go. If that is 0, the task runs when there is room.
     *
     * @param waiting how many bytes the link has ready
     */
    int claim(int waiting, Runnable whenRoom);

    /** Returns how many bytes of a claim a frame takes beyond its data. */
    int overhead();

    /** Returns the most data that the layer below takes in one of this path's frames. */
    default int longestData() {
        return Integer.MAX_VALUE;
    }

    /** Returns whether so many other links are busy that a peer's silence proves little. */
    default boolean isCrowded() {
        return false;
    }

    /** Returns a clock, in nanoseconds, that stands still while other stations are heard. */
    default long idleTime() {
        return 0;
    }

    /** Returns the idle time after which a short frame has surely passed its last digipeater. */
    default Duration longestPassage() {
        return Duration.ZERO;
    }

    /** Gives back a claim, because its frames have been answered or none was sent. */
    default void release() {}

    /** Learns that the link has ended while its frames may still be leaving. */
    default void abandon() {}

    /** Learns whether a burst or a poll got through whole. */
    default void tried(boolean succeeded) {}

    /** Returns the timing of the whole path, with as many hops as it has. */
    LinkTiming timing();

    /** Returns T1: how long an answer may take after a burst of this many bytes has left. */
    Duration answerTime(int burstBytes);

    /** Learns how many bytes the peer may send in its next burst. */
    default void expect(int burstBytes) {}

    /** Learns that a burst has left, and that the wait for its answer starts. */
    default void departed(int burstBytes) {}

    /** Returns for how long the peer was kept from answering, since the last call of this or of {@link #departed}. */
    default Duration takeDelay() {
        return Duration.ZERO;
    }

    /** Returns T2: the silence after which a burst of frames of this length is over. */
    default Duration quietTime(int frameBytes) {
        return Duration.ZERO;
    }

    /** Returns how long to wait for a program's next write, so that both share a transmission. */
    Duration gatherTime();

    /** Returns whether the path has reported, since the last call, that it found no way to the peer. */
    default boolean takeUnreachable() {
        return false;
    }

    /** Returns the path as {@code show links} prints it. */
    String describe();
}

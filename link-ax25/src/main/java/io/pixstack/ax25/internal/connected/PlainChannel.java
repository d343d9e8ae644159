package io.pixstack.ax25.internal.connected;

import io.pixstack.api.ChannelAccess;
import io.pixstack.api.Context;
import io.pixstack.api.Controls;
import io.pixstack.api.LinkTiming;
import io.pixstack.api.Message;
import io.pixstack.api.TransmitFeedback;
import io.pixstack.ax25.internal.AX25Header;
import java.time.Duration;

/** The channel as plain links and other programs use it: their way out, and an account of its airtime in nanoseconds. */
public final class PlainChannel {
    /** A burst leaves half of the TNC's queue, by default, to other frames. */
    static final int MOST_FRAMES_IN_BURST = 32;

    final Context context;
    final Station station;
    final LinkTiming timing;
    final Turns turns;
    final Contention contention;
    private final boolean reportsDeparture;
    private final long keying;
    private long heard;
    private long sent;
    private long datagramTime;
    private long lastDatagramAt;
    private long lastHeardAt;
    private long earliestEnd;

    public PlainChannel(Context context, Station station) {
        this.context = context;
        this.station = station;
        timing = LinkTiming.of(station.below());
        turns = new Turns(context);
        contention = new Contention(context, timing);
        keying = timing.keying().toNanos();
        reportsDeparture = station.below().xControl(Controls.FEEDBACK).orElse(TransmitFeedback.Level.NONE)
                != TransmitFeedback.Level.NONE;
        lastHeardAt = context.nanoTime();
        earliestEnd = lastHeardAt;
    }

    /** Counts a frame that has just been received. */
    public void heard(int length) {
        long now = context.nanoTime();
        heard += Math.min(keying + bitsTime(length), now - lastHeardAt);
        lastHeardAt = now;
    }

    /** Learns of a connected-mode frame that was heard, whoever it is for. */
    public void heardLink(AX25Header header) {
        contention.observe(header.source(), header.destination(), !header.isDirect());
    }

    /**
     * Learns of a network layer's frame between two stations, for which links should leave room.
     *
     * @param isRival whether links should hold back for it as for another link
     */
    public void sawDatagram(AX25Header header, int length, boolean isRival) {
        datagramTime += bitsTime(length);
        lastDatagramAt = context.nanoTime();
        if (isRival) {
            heardLink(header);
        }
    }

    /** Returns the airtime of the network layers' frames so far. */
    long datagramTime() {
        return datagramTime;
    }

    boolean hasSeenDatagramWithin(long time) {
        return datagramTime > 0 && context.nanoTime() - lastDatagramAt < time;
    }

    /** Counts any frame that the station gives to its TNC. */
    public void sent(int length) {
        sent += bitsTime(length);
    }

    public void close() {
        turns.close();
    }

    /** Sends a frame behind all that came this way before it, and returns the earliest time at which it can have left. */
    long send(Message frame) {
        long start = context.nanoTime() + keying;
        earliestEnd = (earliestEnd - start > 0 ? earliestEnd : start) + bitsTime(frame.length());
        if (!reportsDeparture) {
            context.report(frame, TransmitFeedback.Outcome.DEPARTED);
            frame.setFeedback(null);
        }
        // Bursts are never reordered. An acknowledgement that overtook an I frame would make N(R) go backwards.
        station.transmit(frame.setAccess(ChannelAccess.BURST));
        return earliestEnd;
    }

    /** Learns that a frame has left, which frees the TNC's room sooner than its estimate would. */
    void confirm(TransmitFeedback feedback) {
        station.below().xControl(Controls.CONFIRM_DEPARTURE.with(feedback));
        // With too low an air-rate the estimate would otherwise run ever further ahead.
        earliestEnd = context.nanoTime();
    }

    /** Returns the most bytes in one key-up, counting each frame with the link's own header. */
    int burstLimit() {
        return station.below().xControl(Controls.BURST_LIMIT).orElse(Integer.MAX_VALUE);
    }

    int longestFrame() {
        return station.below().xControl(Controls.MTU).orElse(Integer.MAX_VALUE);
    }

    boolean isHalfDuplex() {
        return keying > 0;
    }

    /** Returns how long it usually takes a station to start on a short answer and finish it. */
    Duration turnaround() {
        return timing.transit(0).plus(timing.access());
    }

    long heardTime() {
        return heard;
    }

    long sentTime() {
        return sent;
    }

    long bitsTime(int bytes) {
        return ((long) bytes + timing.headerBytes()) * 8_000_000_000L / timing.bitRate();
    }
}

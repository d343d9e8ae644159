package io.pixstack.tcp.internal;

import io.pixstack.tcp.internal.SentSegment.Fate;
import io.pixstack.tcp.internal.wire.Segment;
import io.pixstack.tcp.internal.wire.TCPOptions;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Learns from acknowledgements and timeouts what has arrived and what is lost, and keeps the congestion window. With a
 * peer that has SACK it uses {@link RACK}, and with any other it counts duplicates as RFC 6582 does.
 */
final class LossRecovery {
    private enum Phase {
        NONE,
        FAST_RECOVERY,
        AFTER_TIMEOUT
    }

    final RetransmissionTimeout roundTrip;
    final NewReno congestion = new NewReno();

    private final Connection connection;
    private final Scoreboard scoreboard;
    private final RACK rack;
    private Phase phase = Phase.NONE;
    /** The phase lasts until all before this position is acknowledged. */
    private long recover;

    private long firstOrderOfPhase;

    private int duplicates;
    private boolean repeatIsUrgent;
    private boolean windowWasFull;
    /** The timestamp of the phase's first repeat, until an acknowledgement shows whether it was needed (RFC 3522). */
    private @Nullable Integer firstRepeat;

    private boolean awaitsFirstRepeat;
    /** Where the tail-loss probe that is on its way ends, or 0. */
    private long probeEnd;

    LossRecovery(Connection connection, Scoreboard scoreboard) {
        this.connection = connection;
        this.scoreboard = scoreboard;
        roundTrip = new RetransmissionTimeout(connection.path);
        rack = new RACK(scoreboard, roundTrip);
    }

    /** Returns how many more bytes the congestion window allows. Each duplicate stands for a segment that has arrived. */
    int room(int mss) {
        return congestion.window() - Math.max(0, scoreboard.pipe() - duplicates * mss);
    }

    /** Returns whether the next repeat should go at once, whatever the window. */
    boolean isRepeatUrgent() {
        return repeatIsUrgent;
    }

    /** Lets the window grow, which it does only when it is what holds the sender back. */
    void windowIsFull() {
        windowWasFull = true;
    }

    void repeated() {
        repeatIsUrgent = false;
        if (awaitsFirstRepeat) {
            awaitsFirstRepeat = false;
            firstRepeat = connection.timestamps.now();
        }
    }

    boolean mayProbe() {
        return phase == Phase.NONE
                && probeEnd == 0
                && connection.agreement().sack()
                && scoreboard.sackedSegments() == 0;
    }

    void probed() {
        probeEnd = scoreboard.next();
    }

    /** @param duplicate whether the segment is a duplicate acknowledgement, as RFC 5681 defines one */
    void acknowledged(long position, Segment ack, boolean duplicate, int mss) {
        int advance = (int) (position - scoreboard.unacknowledged());
        TCPOptions.Timestamp timestamp =
                connection.agreement().timestamps() ? ack.options().timestamp() : null;
        Arrivals arrivals = new Arrivals(timestamp);
        if (advance > 0) {
            scoreboard.acknowledge(position, arrivals);
            arrivals.measure();
            if (firstRepeat != null && timestamp != null && timestamp.echo() - firstRepeat < 0) {
                undo();
            }
            firstRepeat = null;
            advanced(advance, arrivals, mss);
        }
        if (!connection.agreement().sack()) {
            countDuplicates(duplicate, advance, mss);
            return;
        }
        for (TCPOptions.Block block : ack.options().sack()) {
            long left = connection.own.position(block.left(), position);
            long right = connection.own.position(block.right(), position);
            if (left < right && right <= position) {
                // The peer got something twice (RFC 2883).
                rack.widenWindow();
            } else if (right <= scoreboard.next()) {
                scoreboard.sack(left, right, arrivals);
            }
        }
        if (scoreboard.sackedSegments() > 0 || phase != Phase.NONE || arrivals.anyRepeated) {
            detectLosses(mss);
        }
    }

    void detectLosses(int mss) {
        long wait = rack.detectLosses(connection.node.context.nanoTime(), phase != Phase.NONE, lost -> {
            // A repeat that is lost too is a second sign of congestion (RFC 5681, 4.3).
            if (phase == Phase.NONE
                    || (phase == Phase.FAST_RECOVERY && lost.repeated && lost.order >= firstOrderOfPhase)) {
                begin(Phase.FAST_RECOVERY, mss);
            }
        });
        if (wait > 0) {
            connection.alarms.set(Alarms.Kind.REORDERING, wait);
        }
    }

    /** Takes the news that one of this node's own queues has dropped a segment. */
    void droppedHere(SentSegment segment, int mss) {
        scoreboard.mark(segment, Fate.LOST);
        if (phase == Phase.NONE) {
            begin(Phase.FAST_RECOVERY, mss);
            repeatIsUrgent = false;
        }
    }

    void timedOut(int mss) {
        roundTrip.backOff();
        if (phase != Phase.AFTER_TIMEOUT) {
            begin(Phase.AFTER_TIMEOUT, mss);
        }
        recover = scoreboard.next();
        duplicates = 0;
        repeatIsUrgent = true;
        congestion.collapse(mss);
        // A peer that does not acknowledge what it has reported has thrown it away (RFC 2018, section 8).
        boolean reneged = scoreboard.first().fate == Fate.ARRIVED;
        for (SentSegment segment : scoreboard) {
            if (segment.queued == null && (reneged || segment.fate != Fate.ARRIVED)) {
                scoreboard.mark(segment, Fate.LOST);
            }
        }
    }

    private void advanced(int advance, Arrivals arrivals, int mss) {
        if (probeEnd != 0 && scoreboard.unacknowledged() >= probeEnd) {
            probeEnd = 0;
            if (arrivals.anyRepeated && phase == Phase.NONE) {
                // The probe mended a loss (RFC 8985, 7.4.2).
                congestion.halve(congestion.window(), mss);
                windowWasFull = false;
            }
        }
        if (phase != Phase.FAST_RECOVERY && windowWasFull) {
            congestion.grow(advance, mss, connection.path.link().window());
        }
        windowWasFull = windowWasFull && scoreboard.flightSize() >= congestion.window() / 2;
        if (scoreboard.unacknowledged() >= recover) {
            phase = Phase.NONE;
            awaitsFirstRepeat = false;
        }
    }

    private void countDuplicates(boolean duplicate, int advance, int mss) {
        if (advance > 0) {
            boolean partial = phase == Phase.FAST_RECOVERY;
            duplicates = partial ? Math.max(0, duplicates - (advance - 1) / mss) : 0;
            if (partial) {
                loseFirst();
            }
        } else if (duplicate && phase != Phase.AFTER_TIMEOUT) {
            duplicates = Math.min(duplicates + 1, scoreboard.flightSize() / mss + RACK.DUPLICATE_THRESHOLD);
            if (duplicates >= RACK.DUPLICATE_THRESHOLD && phase == Phase.NONE && loseFirst()) {
                begin(Phase.FAST_RECOVERY, mss);
            }
        }
    }

    private boolean loseFirst() {
        repeatIsUrgent = scoreboard.first().queued == null;
        if (repeatIsUrgent) {
            scoreboard.mark(scoreboard.first(), Fate.LOST);
        }
        return repeatIsUrgent;
    }

    private void begin(Phase next, int mss) {
        phase = next;
        firstOrderOfPhase = connection.sender.transmissions();
        recover = scoreboard.next();
        probeEnd = 0;
        repeatIsUrgent = true;
        awaitsFirstRepeat = true;
        congestion.halve(scoreboard.flightSize(), mss);
    }

    /** The first copy arrived after all, so the rest are probably only late too (RFC 4015). */
    private void undo() {
        if (phase == Phase.FAST_RECOVERY) {
            rack.widenWindow();
        }
        phase = Phase.NONE;
        congestion.undo();
        for (SentSegment segment : scoreboard) {
            if (segment.fate == Fate.LOST) {
                scoreboard.mark(segment, Fate.ON_ITS_WAY);
            }
        }
    }

    /** The segments that one acknowledgement reports for the first time. */
    private final class Arrivals implements Consumer<SentSegment> {
        private final long now = connection.node.context.nanoTime();
        private final TCPOptions.@Nullable Timestamp timestamp;
        private @Nullable SentSegment first;
        private boolean ambiguous;
        /** Whether a repeat is among them, as far as can be told. */
        boolean anyRepeated;

        Arrivals(TCPOptions.@Nullable Timestamp timestamp) {
            this.timestamp = timestamp;
        }

        @Override
        public void accept(SentSegment segment) {
            long age = now - segment.sentAt;
            boolean earlierCopy = segment.repeated
                    && (age < roundTrip.least()
                            || (segment.end <= scoreboard.unacknowledged()
                                    && timestamp != null
                                    && connection.timestamps.age(timestamp.echo()) > age + Timestamps.NANOS_PER_TICK));
            rack.arrived(segment, now, earlierCopy);
            first = first == null ? segment : first;
            ambiguous |= segment.repeated;
            anyRepeated |= segment.repeated && !earlierCopy;
        }

        /** By Karn's rule, only its timestamp can time a segment that was sent twice. */
        void measure() {
            if (first != null && !ambiguous) {
                roundTrip.add(now - first.sentAt);
            } else if (first != null && timestamp != null) {
                long age = connection.timestamps.age(timestamp.echo());
                if (age >= 0 && age <= 4 * roundTrip.maximum()) {
                    roundTrip.add(age + Timestamps.NANOS_PER_TICK);
                }
            }
        }
    }
}

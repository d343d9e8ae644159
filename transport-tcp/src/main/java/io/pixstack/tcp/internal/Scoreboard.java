package io.pixstack.tcp.internal;

import io.pixstack.tcp.internal.SentSegment.Fate;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Iterator;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** The segments between SND.UNA and SND.NXT, in order, and what has become of each (RFC 6675, section 3). */
final class Scoreboard implements Iterable<SentSegment> {
    /** Enough for the largest window in full segments, so that only tiny ones have to wait for it. */
    private static final int MOST_SEGMENTS = 1024;

    private final Deque<SentSegment> segments = new ArrayDeque<>(2);
    private long unacknowledged;
    private long next;
    private int lostBytes;
    private int sackedBytes;
    private int sackedSegments;

    /** SND.UNA. */
    long unacknowledged() {
        return unacknowledged;
    }

    /** SND.NXT. */
    long next() {
        return next;
    }

    int flightSize() {
        return (int) (next - unacknowledged);
    }

    /** Returns the bytes that are thought to be in the network. */
    int pipe() {
        return flightSize() - lostBytes - sackedBytes;
    }

    int sackedSegments() {
        return sackedSegments;
    }

    /** Counts the latest segments that are still in this node's queues. */
    int queuedSegments() {
        int count = 0;
        for (Iterator<SentSegment> latest = segments.descendingIterator();
                latest.hasNext() && latest.next().queued != null; ) {
            count++;
        }
        return count;
    }

    boolean isEmpty() {
        return segments.isEmpty();
    }

    boolean isFull() {
        return segments.size() >= MOST_SEGMENTS;
    }

    SentSegment first() {
        return segments.getFirst();
    }

    SentSegment last() {
        return segments.getLast();
    }

    @Nullable
    SentSegment firstLost() {
        return lostBytes == 0
                ? null
                : segments.stream()
                        .filter(each -> each.fate == Fate.LOST)
                        .findFirst()
                        .orElseThrow();
    }

    SentSegment add(int length) {
        SentSegment segment = new SentSegment(next, next + length);
        segments.add(segment);
        next = segment.end;
        return segment;
    }

    void mark(SentSegment segment, Fate fate) {
        count(segment, -1);
        segment.fate = fate;
        count(segment, 1);
    }

    /** Removes what lies before a position, and shows each whole segment that was not known to have arrived. */
    void acknowledge(long position, Consumer<SentSegment> arrived) {
        unacknowledged = position;
        while (!isEmpty() && first().end <= position) {
            SentSegment segment = segments.removeFirst();
            count(segment, -1);
            if (segment.fate != Fate.ARRIVED) {
                segment.fate = Fate.ARRIVED;
                arrived.accept(segment);
            }
        }
        if (!isEmpty()) {
            count(first(), -1);
            first().start = position;
            count(first(), 1);
        }
    }

    /** Marks the segments inside a SACK block, and shows each that was not known to have arrived. */
    void sack(long left, long right, Consumer<SentSegment> arrived) {
        for (SentSegment segment : segments) {
            if (segment.end > right) {
                return;
            }
            if (segment.start >= left && segment.fate != Fate.ARRIVED) {
                mark(segment, Fate.ARRIVED);
                arrived.accept(segment);
            }
        }
    }

    /** Cuts the segments that are longer than a new MSS, and takes them for lost. A FIN, at {@code dataEnd}, needs no room. */
    void cut(int mss, long dataEnd) {
        for (int left = segments.size(); left > 0; left--) {
            SentSegment segment = segments.removeFirst();
            long end = Math.min(segment.end, dataEnd);
            if (end - segment.start <= mss || segment.fate == Fate.ARRIVED) {
                segments.add(segment);
                continue;
            }
            mark(segment, Fate.LOST);
            segment.queued = null;
            for (long from = segment.start; from < end; from += mss) {
                segments.add(segment.part(from, from + mss < end ? from + mss : segment.end));
            }
        }
    }

    @Override
    public Iterator<SentSegment> iterator() {
        return segments.iterator();
    }

    private void count(SentSegment segment, int sign) {
        if (segment.fate == Fate.LOST) {
            lostBytes += sign * segment.length();
        } else if (segment.fate == Fate.ARRIVED) {
            sackedBytes += sign * segment.length();
            sackedSegments += sign;
        }
    }
}

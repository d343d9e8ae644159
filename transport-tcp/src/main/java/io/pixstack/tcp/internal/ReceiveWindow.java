package io.pixstack.tcp.internal;

import io.pixstack.api.Message;
import io.pixstack.tcp.internal.buffer.BufferPool;
import io.pixstack.tcp.internal.buffer.ByteWindow;
import io.pixstack.tcp.internal.wire.Segment;
import io.pixstack.tcp.internal.wire.TCPOptions;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The bytes that one connection has received and the application has not read, and the room that it offers for more. */
final class ReceiveWindow {
    /** What a segment brought. */
    enum Arrival {
        IN_ORDER,
        /** It left a gap, or filled one. */
        OUT_OF_ORDER,
        DUPLICATE,
        OUT_OF_WINDOW,
        TOO_MANY_GAPS
    }

    private static final long NO_FIN = Long.MAX_VALUE;

    private final NetworkPath path;
    private final ByteWindow bytes;
    private final BufferPool.Loan loan;
    private final Reassembly reassembly = new Reassembly();
    /** RCV.NXT. */
    private long next = SequenceSpace.FIRST_DATA;
    /** The position after the last that has been offered. It never moves back. */
    private long edge = SequenceSpace.FIRST_DATA;

    private long fin = NO_FIN;
    private int size;
    private int largest = Segment.LARGEST_WINDOW;
    private long grewAt;
    private Reassembly.@Nullable Run duplicate;

    ReceiveWindow(BufferPool pool, NetworkPath path) {
        this.path = path;
        bytes = new ByteWindow(pool, SequenceSpace.FIRST_DATA);
        loan = pool.newLoan();
        size = path.link().slow() ? path.link().window() : pool.firstOffer();
    }

    long next() {
        return next;
    }

    long edge() {
        return edge;
    }

    long received() {
        return Math.min(next, fin) - SequenceSpace.FIRST_DATA;
    }

    int unread() {
        return (int) (Math.min(next, fin) - bytes.start());
    }

    /** Returns whether the peer's FIN and all before it have arrived. */
    boolean isFinished() {
        return next > fin;
    }

    void setScale(int shift) {
        largest = Segment.LARGEST_WINDOW << shift;
    }

    /** Records room that was offered with a cookie. */
    void assumeOffered(int room) {
        edge = next + room;
    }

    /** Returns the room to offer the peer. It opens only in steps that are worth a segment (RFC 9293, 3.8.6.2.2). */
    int offer() {
        if (possibleEdge() - edge >= Math.min(half(), path.link().mss()) && fin == NO_FIN) {
            edge = possibleEdge();
            loan.hold((int) (edge - bytes.start()));
        }
        return (int) Math.max(0, edge - next);
    }

    /** Returns whether reading has made so much room that the peer should be told without waiting for its next segment. */
    boolean hasOpened() {
        long offered = edge - next;
        return fin == NO_FIN
                && possibleEdge() - edge
                        >= Math.max(offered, Math.min(half(), 2 * path.link().mss()));
    }

    /** Stores what is new in a segment's data, and in its FIN. */
    Arrival take(long start, Message data, boolean hasFIN) {
        long dataEnd = start + data.length();
        // A FIN needs no room, but it cannot come before data that has arrived, nor in two places.
        if (hasFIN && fin == NO_FIN && dataEnd <= edge && dataEnd >= Math.max(next, reassembly.end())) {
            fin = dataEnd;
        }
        long from = Math.max(start, next);
        long storedEnd = Math.min(dataEnd, Math.min(edge, fin));
        long end = hasFIN && dataEnd == fin ? fin + 1 : storedEnd;
        if (end <= from || reassembly.holds(from, end)) {
            if (end <= start || (end <= from && dataEnd > storedEnd)) {
                return Arrival.OUT_OF_WINDOW;
            }
            duplicate = new Reassembly.Run(start, end);
            if (end > from) {
                reassembly.add(from, end);
            }
            return Arrival.DUPLICATE;
        }
        boolean inOrder = from == next && reassembly.isEmpty();
        if (from > next && !reassembly.add(from, end)) {
            return Arrival.TOO_MANY_GAPS;
        }
        bytes.write(from, data, (int) (from - start), (int) Math.max(0, storedEnd - from));
        if (from == next) {
            next = inOrder ? end : reassembly.advance(end);
            returnUnusedRoom();
        }
        return inOrder ? Arrival.IN_ORDER : Arrival.OUT_OF_ORDER;
    }

    /** Returns the blocks for the next acknowledgement. A duplicate is reported first, and once (RFC 2883). */
    List<Reassembly.Run> takeBlocks() {
        if (duplicate == null && reassembly.isEmpty()) {
            return List.of();
        }
        List<Reassembly.Run> blocks = Stream.concat(Stream.ofNullable(duplicate), reassembly.runs().stream())
                .limit(TCPOptions.MOST_BLOCKS)
                .toList();
        duplicate = null;
        return blocks;
    }

    int read(ByteBuffer into) {
        int length = Math.min(into.remaining(), unread());
        bytes.take(into, length);
        returnUnusedRoom();
        // The window grows only for a reader that keeps up with it.
        if (unread() == 0 && bytes.start() - grewAt >= size) {
            grewAt = bytes.start();
            size = Math.min(2 * size, path.link().window());
        }
        return length;
    }

    /** Gives its room back to the pool. What is unread stays, for as long as the application keeps the stream. */
    void close() {
        loan.hold(0);
        size = 0;
    }

    private int half() {
        return loan.available(size) / 2;
    }

    /** Nothing comes after the FIN, so the room that was offered is free again. */
    private void returnUnusedRoom() {
        if (isFinished() && size > 0) {
            loan.hold(unread());
        }
    }

    private long possibleEdge() {
        return bytes.start() + loan.available(Math.min(size, largest));
    }
}

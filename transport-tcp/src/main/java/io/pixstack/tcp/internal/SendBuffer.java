package io.pixstack.tcp.internal;

import io.pixstack.api.Message;
import io.pixstack.tcp.internal.buffer.BufferPool;
import io.pixstack.tcp.internal.buffer.ByteWindow;
import java.nio.ByteBuffer;

/** What the application has written and the peer has not acknowledged. */
final class SendBuffer {

    private final ByteWindow bytes;
    private final BufferPool.Loan loan;
    private long acknowledged = SequenceSpace.FIRST_DATA;
    private boolean ended;
    private boolean endAcknowledged;
    private boolean writerWaits;

    SendBuffer(BufferPool pool) {
        bytes = new ByteWindow(pool, SequenceSpace.FIRST_DATA);
        loan = pool.newLoan();
    }

    /** Returns how many bytes are unacknowledged, even after they have been abandoned. */
    int length() {
        return (int) (end() - acknowledged);
    }

    /** Returns the position after the data, which is the FIN's. */
    long end() {
        return bytes.end();
    }

    long delivered() {
        return acknowledged - SequenceSpace.FIRST_DATA;
    }

    boolean isEnded() {
        return ended;
    }

    boolean isEndAcknowledged() {
        return endAcknowledged;
    }

    void endOutput() {
        ended = true;
        writerWaits = false;
    }

    boolean isWriterWaiting() {
        return writerWaits;
    }

    /** @param wanted how many bytes are worth holding */
    int write(ByteBuffer from, int wanted) {
        int taken = Math.max(0, Math.min(from.remaining(), loan.available(wanted) - length()));
        bytes.append(from, taken);
        loan.hold(length());
        writerWaits |= from.hasRemaining();
        return taken;
    }

    /** Returns true, once, when a waiting writer has room enough to be worth waking. */
    boolean takeRoom(int wanted) {
        boolean room = writerWaits && length() <= loan.available(wanted) / 8 * 7;
        writerWaits &= !room;
        return room;
    }

    Message copy(long start, long end) {
        return bytes.copy(start, (int) Math.max(0, Math.min(end, end()) - start));
    }

    void discardBefore(long position) {
        acknowledged = Math.min(position, end());
        endAcknowledged = position > end();
        bytes.discardBefore(acknowledged);
        loan.hold(length());
    }

    void abandon() {
        bytes.discardBefore(end());
        loan.hold(0);
        writerWaits = false;
    }
}

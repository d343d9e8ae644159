package io.pixstack.ax25.internal.connected;

import io.pixstack.api.Message;
import io.pixstack.ax25.connected.AX25Link;
import io.pixstack.ax25.internal.AX25Header;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;

/** What a program has written and no frame has taken yet. Frames are cut late, when their size is known. */
final class SendQueue {
    /**
     * The contents of one I frame.
     *
     * @param bytes how many of them the program wrote, which leaves out a segment's header
     */
    record Piece(int pid, Message data, int bytes) {}

    static final int FIRST_SEGMENT = 0x80;
    private static final int MOST_SEGMENTS = 128;

    /** Text grows in chunks of about this size, so that a sent part's memory is soon freed. */
    private static final int CHUNK = 2048;

    private static final class Chunk {
        final int pid;
        final Message data;
        boolean endsFrame;
        boolean wasCut;

        Chunk(int pid, Message data) {
            this.pid = pid;
            this.data = data;
        }
    }

    private final Deque<Chunk> chunks = new ArrayDeque<>();

    /** Frames that are cut already, such as the rest of a packet's segments. */
    private final Deque<Piece> ready = new ArrayDeque<>();

    private int bytes;

    int bytes() {
        return bytes;
    }

    int packets() {
        return chunks.size();
    }

    boolean isEmpty() {
        return chunks.isEmpty() && ready.isEmpty();
    }

    void add(int pid, byte[] data, boolean endsFrame) {
        Chunk last = chunks.peekLast();
        if (last == null || last.endsFrame || pid != AX25Link.TEXT || last.data.length() >= CHUNK) {
            if (last != null && pid != AX25Link.TEXT) {
                last.endsFrame = true;
            }
            last = new Chunk(pid, Message.allocate(0));
            chunks.add(last);
        }
        last.data.append(data);
        last.endsFrame = endsFrame;
        bytes += data.length;
    }

    /** Takes back frames that were cut, to go first. */
    void putBack(List<Piece> pieces) {
        for (int i = pieces.size() - 1; i >= 0; i--) {
            ready.push(pieces.get(i));
            bytes += pieces.get(i).bytes();
        }
    }

    /** Returns about how many frames of a size it will make. */
    int frames(int frameSize) {
        int frames = ready.size();
        int run = 0;
        for (Chunk chunk : chunks) {
            run += chunk.data.length();
            if (chunk.endsFrame) {
                frames += divideUp(run, frameSize);
                run = 0;
            }
        }
        return frames + divideUp(run, frameSize);
    }

    /**
     * Cuts the next frame from a queue that is not empty.
     *
     * @param segmenting whether the peer can join segments (section 6.6)
     * @param packing whether text fills the frame even where the program ended one
     */
    Piece take(int frameSize, boolean segmenting, boolean packing) {
        if (ready.isEmpty() && segmenting) {
            segmentIfLong(frameSize);
        }
        Piece piece = ready.isEmpty() ? cut(frameSize, packing) : ready.remove();
        bytes -= piece.bytes();
        return piece;
    }

    static int divideUp(int amount, int size) {
        return (amount + size - 1) / size;
    }

    private Piece cut(int frameSize, boolean packing) {
        int pid = chunks.element().pid;
        Message data = Message.allocate(0);
        for (boolean goesOn = true; goesOn; ) {
            Chunk first = chunks.element();
            int length = Math.min(frameSize - data.length(), first.data.length());
            data.append(first.data.getBytes(0, length));
            first.wasCut = true;
            if (first.data.pop(length).length() == 0) {
                chunks.remove();
            }
            goesOn = data.length() < frameSize
                    && pid == AX25Link.TEXT
                    && (packing || !first.endsFrame)
                    && !chunks.isEmpty()
                    && chunks.element().pid == pid;
        }
        return new Piece(pid, data, data.length());
    }

    private void segmentIfLong(int frameSize) {
        Chunk first = chunks.element();
        int count = divideUp(first.data.length() + 1, frameSize - 1);
        if (first.pid == AX25Link.TEXT || first.wasCut || first.data.length() <= frameSize || count > MOST_SEGMENTS) {
            return;
        }
        Message rest = chunks.remove().data.push(1).setU8(0, first.pid);
        for (int following = count - 1; following >= 0; following--) {
            boolean opens = following == count - 1;
            int length = Math.min(frameSize - 1, rest.length());
            Message segment = rest.copy(0, length).push(1).setU8(0, following | (opens ? FIRST_SEGMENT : 0));
            ready.add(new Piece(AX25Header.PID_SEGMENT, segment, length - (opens ? 1 : 0)));
            rest.pop(length);
        }
    }
}

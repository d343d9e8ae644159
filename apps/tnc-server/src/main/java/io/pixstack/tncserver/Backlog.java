package io.pixstack.tncserver;

import io.pixstack.api.Message;
import io.pixstack.ax25.connected.AX25Link;
import java.nio.ByteBuffer;
import java.util.ArrayDeque;
import java.util.Queue;

/** A client's data that its link has no room for yet. Holding it lets the client's later requests be read. */
final class Backlog {
    /** What a waiting piece costs besides its bytes, so that tiny ones cannot fill the heap. */
    private static final int OVERHEAD = 64;

    /** @param whole whether it goes as one packet, where plain text is packed with its neighbours */
    private record Piece(int pid, ByteBuffer bytes, boolean whole) {}

    private final Queue<Piece> pieces = new ArrayDeque<>();
    private int bytes;
    private long handedOver;

    /** Text that ends a line also ends a frame, since some programs take each frame for a line. */
    void add(int pid, ByteBuffer data) {
        int length = data.remaining();
        boolean whole = pid != AX25Link.TEXT || data.get(data.limit() - 1) == '\r';
        int packed = whole ? Math.max(0, length - AX25Link.LONGEST_PACKET) : length;
        if (packed > 0) {
            pieces.add(new Piece(pid, data.slice(data.position(), packed), false));
        }
        if (packed < length) {
            pieces.add(new Piece(pid, data.slice(data.position() + packed, length - packed), true));
        }
        bytes += length;
    }

    /** Gives a link all that it has room for. */
    void moveTo(AX25Link link) {
        while (!pieces.isEmpty()) {
            Piece piece = pieces.element();
            int taken = piece.whole() ? send(piece, link) : link.write(piece.bytes());
            bytes -= taken;
            handedOver += taken;
            if (piece.bytes().hasRemaining()) {
                return;
            }
            pieces.remove();
        }
    }

    boolean isEmpty() {
        return pieces.isEmpty();
    }

    int bytes() {
        return bytes;
    }

    /** Returns about how much memory it holds. */
    int cost() {
        return bytes + pieces.size() * OVERHEAD;
    }

    int frames() {
        return (bytes + FlushBudget.FRAME - 1) / FlushBudget.FRAME;
    }

    /** Returns how many bytes the link has taken in all. */
    long handedOver() {
        return handedOver;
    }

    /** Forgets what waits, and tells a counter of each piece. */
    void discard(Runnable counter) {
        pieces.forEach(piece -> counter.run());
        pieces.clear();
        bytes = 0;
    }

    private static int send(Piece piece, AX25Link link) {
        byte[] packet = new byte[piece.bytes().remaining()];
        piece.bytes().get(0, packet);
        if (!link.send(piece.pid(), Message.of(packet))) {
            return 0;
        }
        piece.bytes().position(packet.length);
        return packet.length;
    }
}

package io.pixstack.messages.internal.wire;

import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.zip.CRC32;

/** A part of a packet that is too long for its link. The packet's CRC-32 says which pieces belong together. */
public final class Piece {
    private static final int HEADER = 7;
    private static final int MOST = 64;

    private final int check;
    private final int index;
    private final int count;
    private final byte[] bytes;

    private Piece(int check, int index, int count, byte[] bytes) {
        this.check = check;
        this.index = index;
        this.count = count;
        this.bytes = bytes;
    }

    /** Returns the packet itself if it fits, and otherwise its pieces. */
    public static List<byte[]> cut(byte[] packet, int mtu) {
        if (packet.length <= mtu) {
            return List.of(packet);
        }
        int room = Math.max(mtu - HEADER, PacketFormat.MAX_LENGTH / MOST + 1);
        int count = (packet.length + room - 1) / room;
        List<byte[]> pieces = new ArrayList<>();
        for (int index = 0; index < count; index++) {
            int length = Math.min(room, packet.length - index * room);
            pieces.add(ByteBuffer.allocate(HEADER + length)
                    .put((byte) PacketFormat.PIECE)
                    .putInt(checkOf(packet))
                    .put((byte) index)
                    .put((byte) count)
                    .put(packet, index * room, length)
                    .array());
        }
        return pieces;
    }

    /** Returns the piece, or nothing if the bytes are not one. */
    public static Optional<Piece> read(byte[] bytes) {
        if (bytes.length <= HEADER || bytes.length > PacketFormat.MAX_LENGTH || bytes[0] != PacketFormat.PIECE) {
            return Optional.empty();
        }
        ByteBuffer in = ByteBuffer.wrap(bytes).position(1);
        Piece piece = new Piece(
                in.getInt(), in.get() & 0xff, in.get() & 0xff, Arrays.copyOfRange(bytes, HEADER, bytes.length));
        return Optional.of(piece).filter(unused -> piece.index < piece.count && piece.count <= MOST);
    }

    /** Returns the packet that all its pieces make, in order, or nothing if they do not belong together. */
    public static Optional<byte[]> join(Collection<Piece> pieces) {
        ByteArrayOutputStream packet = new ByteArrayOutputStream();
        pieces.forEach(piece -> packet.writeBytes(piece.bytes));
        return Optional.of(packet.toByteArray())
                .filter(whole -> checkOf(whole) == pieces.iterator().next().check);
    }

    public int check() {
        return check;
    }

    public int index() {
        return index;
    }

    public int count() {
        return count;
    }

    private static int checkOf(byte[] packet) {
        CRC32 crc = new CRC32();
        crc.update(packet);
        return (int) crc.getValue();
    }
}

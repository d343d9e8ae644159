package io.pixstack.node.lab;

import io.pixstack.api.Message;
import io.pixstack.sim.media.Port;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Writes transmissions as pcapng (draft-ietf-opsawg-pcapng), each under the interface that sent it. */
final class PcapngWriter {
    private static final int SECTION_HEADER = 0x0a0d0d0a;
    private static final int INTERFACE_DESCRIPTION = 1;
    private static final int ENHANCED_PACKET = 6;
    private static final int BYTE_ORDER_MAGIC = 0x1a2b3c4d;
    private static final short OPTION_NAME = 2;
    private static final short OPTION_TIME_RESOLUTION = 9;
    private static final byte NANOSECONDS = 9;
    private static final int NO_SNAP_LENGTH = 0;
    private static final int END_OF_OPTIONS = 0;
    private static final long UNKNOWN_LENGTH = -1;

    private final OutputStream out;
    private final Map<Port, Integer> interfaces = new HashMap<>();

    PcapngWriter(OutputStream out, List<Port> ports) {
        this.out = out;
        ByteBuffer section = block(SECTION_HEADER, 16).putInt(BYTE_ORDER_MAGIC);
        finish(section.putShort((short) 1).putShort((short) 0).putLong(UNKNOWN_LENGTH));
        ports.forEach(this::describe);
    }

    void write(Port sender, long nanos, Message frame) {
        int id = interfaces.containsKey(sender) ? interfaces.get(sender) : describe(sender);
        ByteBuffer block = block(ENHANCED_PACKET, 20 + padded(frame.length())).putInt(id);
        block.putInt((int) (nanos >>> 32)).putInt((int) nanos);
        finish(block.putInt(frame.length()).putInt(frame.length()).put(frame.toBytes()));
    }

    private int describe(Port port) {
        byte[] name = port.toString().getBytes(StandardCharsets.UTF_8);
        ByteBuffer block = block(INTERFACE_DESCRIPTION, 24 + padded(name.length));
        block.putShort((short) port.captureLinkType()).putShort((short) 0).putInt(NO_SNAP_LENGTH);
        block.putShort(OPTION_NAME).putShort((short) name.length).put(Arrays.copyOf(name, padded(name.length)));
        block.putShort(OPTION_TIME_RESOLUTION).putShort((short) 1).put(new byte[] {NANOSECONDS, 0, 0, 0});
        finish(block.putInt(END_OF_OPTIONS));
        int id = interfaces.size();
        interfaces.put(port, id);
        return id;
    }

    private static ByteBuffer block(int type, int bodyLength) {
        int length = bodyLength + 12;
        return ByteBuffer.allocate(length)
                .order(ByteOrder.LITTLE_ENDIAN)
                .putInt(type)
                .putInt(length);
    }

    private void finish(ByteBuffer block) {
        try {
            block.putInt(block.capacity() - 4, block.capacity());
            out.write(block.array(), block.arrayOffset(), block.capacity());
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private static int padded(int length) {
        return (length + 3) & ~3;
    }
}

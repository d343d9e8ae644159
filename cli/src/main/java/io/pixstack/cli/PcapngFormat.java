package io.pixstack.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.pixstack.api.config.BadInputException;
import java.io.IOException;
import java.math.BigInteger;
import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The pcapng format: any number of sections, each with its own byte order and interfaces. Other blocks are skipped. */
final class PcapngFormat {
    static final int SECTION_HEADER = 0x0a0d0d0a;

    private static final int BYTE_ORDER_MAGIC = 0x1a2b3c4d;
    private static final int INTERFACE_DESCRIPTION = 1;
    private static final int OBSOLETE_PACKET = 2;
    private static final int SIMPLE_PACKET = 3;
    private static final int ENHANCED_PACKET = 6;
    private static final int IF_NAME = 2;
    private static final int IF_DESCRIPTION = 3;
    private static final int IF_TSRESOL = 9;
    private static final int IF_TSOFFSET = 14;
    /** A block's type, and its length at both ends. */
    private static final int FRAMING = 12;

    private static final int MAX_INTERFACES = 100_000;
    private static final int LONGEST_NAME = 200;
    private static final BigInteger NANOS_PER_SECOND = BigInteger.TEN.pow(9);

    private record Source(
            String name, String remark, int linkType, long snapLength, BigInteger ticksPerSecond, long offsetSeconds) {}

    private final Capture capture;
    private final List<Source> sources = new ArrayList<>();
    private ByteOrder order = ByteOrder.BIG_ENDIAN;

    PcapngFormat(Capture capture) {
        this.capture = capture;
    }

    /** Reads what follows the first block's type. */
    void read() throws IOException {
        try {
            section();
            for (Optional<ByteBuffer> next = capture.takeOrEnd(4, order);
                    next.isPresent();
                    next = capture.takeOrEnd(4, order)) {
                block(next.get().getInt());
            }
        } catch (BufferUnderflowException e) {
            throw capture.damaged("a block is too short for what it holds");
        }
    }

    private void block(int type) throws IOException {
        if (type == SECTION_HEADER) {
            section();
            return;
        }
        ByteBuffer body = body(capture.take(4, order).getInt(), 0);
        switch (type) {
            case INTERFACE_DESCRIPTION -> describeInterface(body);
            case ENHANCED_PACKET -> packet(source(body.getInt()), body);
            case OBSOLETE_PACKET -> {
                Source source = source(Short.toUnsignedInt(body.getShort()));
                body.getShort(); // the count of drops
                packet(source, body);
            }
            case SIMPLE_PACKET -> simplePacket(source(0), body);
            default -> {}
        }
    }

    private void section() throws IOException {
        ByteBuffer start = capture.take(8, ByteOrder.BIG_ENDIAN);
        order = start.getInt(4) == BYTE_ORDER_MAGIC ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN;
        if (start.order(order).getInt(4) != BYTE_ORDER_MAGIC) {
            throw capture.damaged("a section does not give its byte order");
        }
        int version = body(start.getInt(0), 4).getShort();
        if (version != 1) {
            throw new BadInputException("this is pcapng version " + version + "; save it as version 1, or as pcap");
        }
        sources.clear();
    }

    private ByteBuffer body(int blockLength, int alreadyRead) throws IOException {
        if (blockLength < FRAMING + alreadyRead || blockLength > Capture.LARGEST_RECORD || blockLength % 4 != 0) {
            throw capture.damaged("a block claims to have " + Integer.toUnsignedString(blockLength) + " bytes");
        }
        ByteBuffer body = capture.take(blockLength - FRAMING - alreadyRead, order);
        if (capture.take(4, order).getInt() != blockLength) {
            throw capture.damaged("a block's two lengths differ");
        }
        return body;
    }

    private void describeInterface(ByteBuffer body) {
        int linkType = Short.toUnsignedInt(body.getShort());
        body.getShort(); // reserved
        long snapLength = Integer.toUnsignedLong(body.getInt());
        String name = "";
        String remark = "";
        BigInteger ticksPerSecond = BigInteger.TEN.pow(6);
        long offset = 0;
        while (body.hasRemaining()) {
            int code = body.getShort();
            int length = Short.toUnsignedInt(body.getShort());
            ByteBuffer value = ByteBuffer.wrap(bytes(body, length)).order(order);
            bytes(body, -length & 3);
            switch (code) {
                case IF_NAME -> name = text(value);
                case IF_DESCRIPTION -> remark = text(value);
                case IF_TSRESOL -> {
                    byte resolution = value.get();
                    ticksPerSecond = (resolution < 0 ? BigInteger.TWO : BigInteger.TEN).pow(resolution & 0x7f);
                }
                case IF_TSOFFSET -> offset = value.getLong();
                default -> {}
            }
        }
        if (sources.size() == MAX_INTERFACES) {
            throw capture.damaged("a section has more than " + MAX_INTERFACES + " interfaces");
        }
        sources.add(new Source(name, remark, linkType, snapLength, ticksPerSecond, offset));
    }

    private void packet(Source source, ByteBuffer body) {
        BigInteger high = BigInteger.valueOf(Integer.toUnsignedLong(body.getInt()));
        BigInteger ticks = high.shiftLeft(32).add(BigInteger.valueOf(Integer.toUnsignedLong(body.getInt())));
        long captured = Integer.toUnsignedLong(body.getInt());
        long length = Integer.toUnsignedLong(body.getInt());
        capture.found(new Capture.Packet(
                time(source, ticks), source.name(), source.remark(), source.linkType(), bytes(body, captured), length));
    }

    private void simplePacket(Source source, ByteBuffer body) {
        long length = Integer.toUnsignedLong(body.getInt());
        long captured = source.snapLength() == 0 ? length : Math.min(length, source.snapLength());
        capture.found(new Capture.Packet(
                null, source.name(), source.remark(), source.linkType(), bytes(body, captured), length));
    }

    /** Returns null for a time that no clock could have given. */
    private static @Nullable Duration time(Source source, BigInteger ticks) {
        BigInteger[] parts =
                ticks.multiply(NANOS_PER_SECOND).divide(source.ticksPerSecond()).divideAndRemainder(NANOS_PER_SECOND);
        BigInteger seconds = parts[0].add(BigInteger.valueOf(source.offsetSeconds()));
        return seconds.bitLength() > 48 ? null : Duration.ofSeconds(seconds.longValue(), parts[1].longValue());
    }

    private Source source(int index) {
        if (index < 0 || index >= sources.size()) {
            throw capture.damaged("a packet is from an interface that the file does not describe");
        }
        return sources.get(index);
    }

    private static String text(ByteBuffer value) {
        return UTF_8.decode(value.limit(Math.min(value.limit(), LONGEST_NAME)))
                .toString()
                .replace("\0", "");
    }

    private static byte[] bytes(ByteBuffer body, long length) {
        if (length > body.remaining()) {
            throw new BufferUnderflowException();
        }
        byte[] bytes = new byte[(int) length];
        body.get(bytes);
        return bytes;
    }
}

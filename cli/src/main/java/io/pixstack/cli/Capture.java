package io.pixstack.cli;

import io.pixstack.api.config.BadInputException;
import java.io.BufferedInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.PushbackInputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.time.Duration;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.zip.GZIPInputStream;
import java.util.zip.ZipException;
import org.jspecify.annotations.Nullable;

/** Reads a capture file as a stream, whichever format it has. */
final class Capture {
    /**
     * One packet.
     *
     * @param time since 1970, or null if the file does not say
     * @param interfaceName empty if the file does not say
     * @param remark what the file says of the interface, or empty
     * @param length on the wire, which may be more than was captured
     */
    @SuppressWarnings("ArrayRecordComponent") // packets are passed on, never compared
    record Packet(
            @Nullable Duration time, String interfaceName, String remark, int linkType, byte[] bytes, long length) {}

    /** Far more than any packet, so that a damaged length is noticed before it is allocated. */
    static final int LARGEST_RECORD = 16 << 20;

    private static final int GZIP_MAGIC = 0x1f8b;

    private final InputStream in;
    private final Consumer<Packet> packets;
    private long count;

    private Capture(InputStream in, Consumer<Packet> packets) {
        this.in = in;
        this.packets = packets;
    }

    /**
     * Hands over each packet as it is read.
     *
     * @param beforeWaiting runs before each read that may have to wait for a writer
     * @throws BadInputException after the good packets, if the file is cut, damaged or no capture
     */
    static void read(InputStream source, Runnable beforeWaiting, Consumer<Packet> packets) throws IOException {
        PushbackInputStream in =
                new PushbackInputStream(new BufferedInputStream(new Watched(source, beforeWaiting), 1 << 16), 2);
        byte[] start = in.readNBytes(2);
        in.unread(start);
        boolean gzipped = start.length == 2 && ByteBuffer.wrap(start).getShort() == GZIP_MAGIC;
        Capture capture = new Capture(in, packets);
        try {
            if (gzipped) {
                capture = new Capture(new GZIPInputStream(in), packets);
            }
            capture.readAll();
        } catch (EOFException e) {
            throw new BadInputException("the file is cut short " + capture.place() + "; was it still being written?");
        } catch (ZipException e) {
            throw capture.damaged("its compression is broken");
        }
    }

    private void readAll() throws IOException {
        byte[] start = in.readNBytes(4);
        int magic = start.length == 4 ? ByteBuffer.wrap(start).getInt() : 0;
        if (magic == PcapngFormat.SECTION_HEADER) {
            new PcapngFormat(this).read();
        } else if (PcapFormat.isMagic(magic)) {
            PcapFormat.read(this, magic, ByteOrder.BIG_ENDIAN);
        } else if (PcapFormat.isMagic(Integer.reverseBytes(magic))) {
            PcapFormat.read(this, Integer.reverseBytes(magic), ByteOrder.LITTLE_ENDIAN);
        } else {
            throw new BadInputException((start.length == 0 ? "this file is empty" : "this is not a capture")
                    + "; give a pcap or pcapng file, as 'pixstack lab --pcap' and tcpdump write");
        }
    }

    /** Reads bytes that must be there. */
    ByteBuffer take(int length, ByteOrder order) throws IOException {
        return takeOrEnd(length, order).orElseThrow(EOFException::new);
    }

    /** Reads the start of a record, unless the file ends just before it. */
    Optional<ByteBuffer> takeOrEnd(int length, ByteOrder order) throws IOException {
        byte[] bytes = in.readNBytes(length);
        if (bytes.length == length) {
            return Optional.of(ByteBuffer.wrap(bytes).order(order));
        }
        if (bytes.length > 0) {
            throw new EOFException();
        }
        return Optional.empty();
    }

    void found(Packet packet) {
        count++;
        packets.accept(packet);
    }

    BadInputException damaged(String how) {
        return new BadInputException("the file is damaged " + place() + ": " + how + "; the rest cannot be read");
    }

    private String place() {
        return count == 0 ? "before its first packet" : "after packet " + count;
    }

    /** Also hides {@code available()}, which fails on a named pipe. */
    private static final class Watched extends InputStream {
        private final InputStream source;
        private final Runnable beforeRead;

        Watched(InputStream source, Runnable beforeRead) {
            this.source = source;
            this.beforeRead = beforeRead;
        }

        @Override
        public int read() throws IOException {
            beforeRead.run();
            return source.read();
        }

        @Override
        public int read(byte[] into, int offset, int length) throws IOException {
            beforeRead.run();
            return source.read(into, offset, length);
        }
    }
}

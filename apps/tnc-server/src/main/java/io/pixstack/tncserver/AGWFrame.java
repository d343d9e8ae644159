package io.pixstack.tncserver;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;

/** A frame of the AGW Packet Engine's protocol: a little-endian header of 36 bytes, and then data. */
record AGWFrame(int port, char kind, int pid, String from, String to, ByteBuffer data) {
    static final int HEADER_LENGTH = 36;
    static final int CALL_LENGTH = 10;

    private static final int PORT = 0;
    private static final int KIND = 4;
    private static final int PID = 6;
    private static final int FROM = 8;
    private static final int TO = 18;
    private static final int DATA_LENGTH = 28;

    /** Returns room for a header or for data, in the protocol's byte order. */
    static ByteBuffer allocate(int length) {
        return ByteBuffer.allocate(length).order(ByteOrder.LITTLE_ENDIAN);
    }

    static char kind(ByteBuffer header) {
        return (char) (header.get(KIND) & 0xff);
    }

    static long dataLength(ByteBuffer header) {
        return Integer.toUnsignedLong(header.getInt(DATA_LENGTH));
    }

    /** Reserved bytes are not checked, since clients leave junk in them. */
    static AGWFrame read(ByteBuffer header, ByteBuffer data) {
        return new AGWFrame(
                header.get(PORT) & 0xff,
                kind(header),
                header.get(PID) & 0xff,
                call(header, FROM),
                call(header, TO),
                data);
    }

    /** Reads a callsign's field, in which junk may follow the NUL. */
    static String call(ByteBuffer bytes, int at) {
        StringBuilder call = new StringBuilder();
        for (int i = at; i < at + CALL_LENGTH && bytes.get(i) != 0; i++) {
            call.append((char) (bytes.get(i) & 0xff));
        }
        return call.toString();
    }

    /** Returns text as data, with the NUL that ends it. */
    static ByteBuffer text(String text) {
        return ByteBuffer.wrap((text + '\0').getBytes(ISO_8859_1));
    }

    static ByteBuffer number(int value) {
        return allocate(Integer.BYTES).putInt(0, value);
    }

    /** Returns the answer to this request, which repeats its kind, port and calls. */
    AGWFrame answer(ByteBuffer answer) {
        return new AGWFrame(port, kind, 0, from, to, answer);
    }

    /** Returns header and data together, since Pat reads the data with one call. */
    ByteBuffer encode() {
        return allocate(HEADER_LENGTH + data.remaining())
                .put(PORT, (byte) port)
                .put(KIND, (byte) kind)
                .put(PID, (byte) pid)
                .put(FROM, from.getBytes(ISO_8859_1))
                .put(TO, to.getBytes(ISO_8859_1))
                .putInt(DATA_LENGTH, data.remaining())
                .put(HEADER_LENGTH, data, data.position(), data.remaining());
    }
}

package io.pixstack.ax25.internal.connected;

import io.pixstack.api.Message;
import io.pixstack.ax25.internal.LinkFrame;
import io.pixstack.ax25.internal.connected.LinkParameters.Reject;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.SortedMap;
import java.util.TreeMap;

/** The parameters in an XID frame (section 4.3.3.7). Any of them may be absent. */
public final class Xid {
    private static final int FORMAT = 0x82;
    private static final int GROUP = 0x80;
    private static final int HEADER = 4;

    private static final int CLASSES = 2;
    private static final int FUNCTIONS = 3;
    private static final int FRAME_BITS = 6;
    private static final int WINDOW = 8;
    private static final int ACK_TIMER = 9;
    private static final int RETRIES = 10;
    private static final Map<Integer, Integer> LENGTHS =
            Map.of(CLASSES, 2, FUNCTIONS, 3, FRAME_BITS, 2, WINDOW, 1, ACK_TIMER, 2, RETRIES, 1);

    // The bit fields are read as big-endian numbers, so the specification's bit 0 is the lowest of their first byte.
    private static final int BALANCED_HALF_DUPLEX = 0x2100;
    private static final int REJ = 0x020000;
    private static final int SREJ = 0x040000;
    private static final int MULTIPLE_SREJ = 0x000020;
    private static final int MODULO_8 = 0x000400;
    private static final int MODULO_128 = 0x000800;

    /** Extended addresses, TEST, a 16-bit check sequence and synchronous transmission. */
    private static final int ALWAYS = 0x80a002;

    private final SortedMap<Integer, Integer> values = new TreeMap<>();

    private Xid() {}

    /**
     * Returns what this station says.
     *
     * @param own what it can receive
     * @param command whether it offers every kind of reject up to its own, or names the one that was chosen
     */
    static Xid of(LinkParameters own, boolean command, int ackMillis, int retries) {
        int rejects =
                switch (own.reject()) {
                    case IMPLICIT -> REJ;
                    case SELECTIVE -> SREJ | (command ? REJ : 0);
                    case MULTIPLE -> MULTIPLE_SREJ | SREJ | (command ? REJ : 0);
                };
        Xid xid = new Xid();
        xid.values.put(CLASSES, BALANCED_HALF_DUPLEX);
        xid.values.put(FUNCTIONS, ALWAYS | rejects | (own.isExtended() ? MODULO_128 : MODULO_8));
        xid.values.put(FRAME_BITS, own.frameSize() * Byte.SIZE);
        xid.values.put(WINDOW, own.window());
        xid.values.put(ACK_TIMER, Math.min(ackMillis, 0xffff));
        xid.values.put(RETRIES, Math.min(retries, 0xff));
        return xid;
    }

    /** Reads an information field, which may be empty. Parameters that are unknown or too long are passed over. */
    public static Optional<Xid> read(Message info) {
        Xid xid = new Xid();
        if (info.length() == 0) {
            return Optional.of(xid);
        }
        if (info.length() < HEADER
                || info.getU8(0) != FORMAT
                || info.getU8(1) != GROUP
                || HEADER + info.getU16(2) > info.length()) {
            return Optional.empty();
        }
        int end = HEADER + info.getU16(2);
        for (int at = HEADER; at < end; ) {
            if (at + 2 > end || at + 2 + info.getU8(at + 1) > end) {
                return Optional.empty();
            }
            int name = info.getU8(at);
            int length = info.getU8(at + 1);
            long value = 0;
            for (int i = 0; i < length; i++) {
                value = Math.min(value << 8 | info.getU8(at + 2 + i), Integer.MAX_VALUE);
            }
            boolean isBitField = name == CLASSES || name == FUNCTIONS;
            if (LENGTHS.containsKey(name) && (isBitField ? LENGTHS.get(name) == length : length > 0)) {
                xid.values.put(name, (int) value);
            }
            at += 2 + length;
        }
        return Optional.of(xid);
    }

    Message write() {
        Message info = Message.allocate(HEADER).setU8(0, FORMAT).setU8(1, GROUP);
        values.forEach((name, value) -> {
            int length = LENGTHS.getOrDefault(name, 0);
            int at = info.length();
            info.append(2 + length).setU8(at, name).setU8(at + 1, length);
            for (int i = 0; i < length; i++) {
                info.setU8(at + 2 + i, value >> (Byte.SIZE * (length - 1 - i)));
            }
        });
        return info.setU16(2, info.length() - HEADER);
    }

    Optional<Reject> reject() {
        return Optional.ofNullable(values.get(FUNCTIONS)).map(bits -> {
            if ((bits & MULTIPLE_SREJ) != 0) {
                return Reject.MULTIPLE;
            }
            return (bits & SREJ) != 0 ? Reject.SELECTIVE : Reject.IMPLICIT;
        });
    }

    int modulus() {
        return (values.getOrDefault(FUNCTIONS, MODULO_128) & MODULO_128) != 0 ? LinkFrame.EXTENDED : LinkFrame.BASIC;
    }

    OptionalInt frameSize() {
        OptionalInt bits = value(FRAME_BITS);
        return bits.isPresent() ? OptionalInt.of(bits.getAsInt() / Byte.SIZE) : bits;
    }

    OptionalInt window() {
        return value(WINDOW);
    }

    OptionalInt ackMillis() {
        return value(ACK_TIMER);
    }

    OptionalInt retries() {
        return value(RETRIES);
    }

    /** Returns the parameters as a monitor prints them. */
    @Override
    public String toString() {
        List<String> words = new ArrayList<>();
        reject().ifPresent(reject -> words.add("modulo " + modulus() + " "
                + switch (reject) {
                    case IMPLICIT -> "REJ";
                    case SELECTIVE -> "SREJ";
                    case MULTIPLE -> "multi-SREJ";
                }));
        frameSize().ifPresent(bytes -> words.add("paclen " + bytes));
        window().ifPresent(frames -> words.add("window " + frames));
        ackMillis().ifPresent(millis -> words.add("T1 " + millis + "ms"));
        retries().ifPresent(tries -> words.add("retries " + tries));
        return String.join(" ", words);
    }

    private OptionalInt value(int name) {
        Integer value = values.get(name);
        return value == null ? OptionalInt.empty() : OptionalInt.of(value);
    }
}

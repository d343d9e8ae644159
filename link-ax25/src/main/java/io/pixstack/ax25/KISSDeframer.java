package io.pixstack.ax25;

import io.pixstack.api.Context;
import io.pixstack.api.DropReason;
import io.pixstack.api.Message;
import io.pixstack.ax25.internal.AX25Header;
import java.util.Arrays;

/** Finds the frames in a TNC's bytes, however they are split. After any fault it starts afresh at the next FEND. */
final class KISSDeframer {
    /** The type byte, the longest AX.25 header, and the largest information field that modems pass. */
    static final int LONGEST = 1 + AX25Header.lengthWith(AX25Header.MOST_DIGIPEATERS) + 2048;

    private static final int TWO_ADDRESSES = 14;

    /** Takes a frame's type byte and its contents. */
    @FunctionalInterface
    interface Listener {
        void frame(int type, Message contents);

        /** Learns of a frame that was too long or wrongly escaped, which has been counted. */
        default void fault() {}
    }

    private enum State {
        IN_FRAME,
        AFTER_FESC,
        /** A fault has been counted, and the rest of its frame is passed over. */
        SKIPPING
    }

    private final Listener listener;
    private final DropReason noise;
    private final DropReason badEscape;
    private final DropReason oversized;
    private final DropReason truncated;
    private final byte[] bytes = new byte[LONGEST];
    private int length;
    private State state = State.IN_FRAME;

    /**
     * No FEND has come yet. The bytes may be a TNC's banner, the end of a frame, or a frame sent without an opening
     * FEND.
     */
    private boolean starting = true;

    KISSDeframer(Context context, Listener listener) {
        this.listener = listener;
        noise = context.dropReason("noise");
        badEscape = context.dropReason("bad-escape");
        oversized = context.dropReason("oversized");
        truncated = context.dropReason("truncated");
    }

    /** Reads more bytes. Each frame gets the marks of the chunk that ends it. */
    void accept(Message chunk) {
        for (int i = 0; i < chunk.length(); i++) {
            int value = chunk.getU8(i);
            if (value == KISSFrame.FEND) {
                endFrame(chunk);

            } else if (state == State.AFTER_FESC) {
                unescape(value);
            } else if (state == State.IN_FRAME && value == KISSFrame.FESC) {
                state = State.AFTER_FESC;
            } else if (state == State.IN_FRAME) {
                add(value);
            }
        }
    }

    /** Forgets the frame in progress, because its stream has ended. */
    void reset() {
        if (length > 0) {
            (starting ? noise : truncated).count();
        }
        length = 0;
        state = State.IN_FRAME;
        starting = true;
    }

    private void endFrame(Message chunk) {
        if (state == State.AFTER_FESC) {
            skip(badEscape);
        } else if (starting && length > 0 && length <= TWO_ADDRESSES + 1) {
            skip(noise);
        }
        starting = false;
        int ended = length;
        length = 0;
        state = State.IN_FRAME;
        if (ended > 0) {
            listener.frame(
                    bytes[0] & 0xff,
                    Message.of(Arrays.copyOfRange(bytes, 1, ended)).copyMarksFrom(chunk));
        }
    }

    private void unescape(int value) {
        state = State.IN_FRAME;
        switch (value) {
            case KISSFrame.TFEND -> add(KISSFrame.FEND);
            case KISSFrame.TFESC -> add(KISSFrame.FESC);
            default -> skip(badEscape);
        }
    }

    private void add(int value) {
        if (length == bytes.length) {
            skip(oversized);
        } else if (starting && !couldOpenAFrame(value)) {
            skip(noise);
        } else {
            bytes[length++] = (byte) value;
        }
    }

    /** A data frame opens with its type and two AX.25 addresses, in which only the very last byte may be odd. */
    private boolean couldOpenAFrame(int value) {
        if (length == 0) {
            return (value & 0x0f) == KISSFrame.DATA;
        }
        boolean isSSID = length % (TWO_ADDRESSES / 2) == 0;
        return length >= TWO_ADDRESSES || ((value & 1) == 0 && (isSSID || value >= ' ' << 1));
    }

    private void skip(DropReason reason) {
        (starting ? noise : reason).count();
        length = 0;
        state = State.SKIPPING;
        if (!starting) {
            listener.fault();
        }
    }
}

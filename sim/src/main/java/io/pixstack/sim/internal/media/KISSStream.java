package io.pixstack.sim.internal.media;

import io.pixstack.api.Message;
import java.util.Arrays;

/** The TNC's side of the KISS byte stream (Chepponis and Karn, 1987). */
final class KISSStream {
    /** Takes the frames that the host sends. */
    @FunctionalInterface
    interface Handler {
        /**
         * Takes one frame, to keep, with the marks of the write that ended it.
         *
         * @param whole false if the frame was too long, and its end is missing
         */
        void frame(int port, int command, Message contents, boolean whole);
    }

    static final int LONGEST_FRAME = 2048;

    // Commands. Those from 1 to 5 are in TNCSettings.
    static final int DATA = 0;
    static final int SET_HARDWARE = 6;
    static final int ACKMODE = 12;

    private static final int FEND = 0xc0;
    private static final int FESC = 0xdb;
    private static final int TFEND = 0xdc;
    private static final int TFESC = 0xdd;

    private final Handler handler;
    private final byte[] frame = new byte[1 + LONGEST_FRAME];
    private int length;
    private boolean overflowed;
    private boolean escaped;

    /** Until the first FEND, bytes are a start-up string for the TNC's command line. */
    private boolean started;

    KISSStream(Handler handler) {
        this.handler = handler;
    }

    /** Returns a received frame as the host is sent it. */
    static Message wrap(int port, Message contents) {
        return wrap(port, DATA, contents);
    }

    static Message wrap(int port, int command, Message contents) {
        byte[] bytes = new byte[2 * contents.length() + 4];
        bytes[0] = (byte) FEND;
        int end = escape((port << 4) | command, bytes, 1);
        for (int i = 0; i < contents.length(); i++) {
            end = escape(contents.getU8(i), bytes, end);
        }
        bytes[end++] = (byte) FEND;
        return Message.of(Arrays.copyOf(bytes, end));
    }

    void accept(Message data) {
        for (int i = 0; i < data.length(); i++) {
            int octet = data.getU8(i);
            if (octet == FEND) {
                endFrame(data);
            } else if (escaped) {
                escaped = false;
                add(octet == TFEND ? FEND : octet == TFESC ? FESC : octet);
            } else if (octet == FESC) {
                escaped = true;
            } else {
                add(octet);
            }
        }
    }

    void reset() {
        started = false;
    }

    private void add(int octet) {
        if (length < frame.length) {
            frame[length++] = (byte) octet;
        } else {
            overflowed = true;
        }
    }

    private void endFrame(Message marks) {
        if (started && length > 1) {
            Message contents = Message.of(Arrays.copyOfRange(frame, 1, length)).copyMarksFrom(marks);
            handler.frame((frame[0] >> 4) & 0xf, frame[0] & 0xf, contents, !overflowed);
        }
        started = true;
        length = 0;
        overflowed = false;
        escaped = false;
    }

    private static int escape(int octet, byte[] bytes, int at) {
        if (octet != FEND && octet != FESC) {
            bytes[at] = (byte) octet;
            return at + 1;
        }
        bytes[at] = (byte) FESC;
        bytes[at + 1] = (byte) (octet == FEND ? TFEND : TFESC);
        return at + 2;
    }
}

package io.pixstack.ax25;

import io.pixstack.api.Message;

/** The KISS wire format, towards the TNC: FEND, a type byte, the escaped contents, FEND. */
final class KISSFrame {
    static final int FEND = 0xc0;
    static final int FESC = 0xdb;
    static final int TFEND = 0xdc;
    static final int TFESC = 0xdd;

    // The commands, in the low half of the type byte. The high half is the port.
    static final int DATA = 0;
    static final int TXDELAY = 1;
    static final int PERSIST = 2;
    static final int SLOTTIME = 3;
    static final int TXTAIL = 4;
    static final int ACKMODE = 12;

    private static final int TAG_LENGTH = 2;

    private KISSFrame() {}

    /** Returns a whole frame, with the marks of its contents but not their feedback. */
    static Message encode(int port, int command, Message contents) {
        // The type byte is escaped like any other: that of data for port 12 is FEND.
        int type = (port << 4) | command;
        Message frame = Message.allocate(2 + width(type) + escapedLength(contents));
        int at = put(frame.setU8(0, FEND), 1, type);
        for (int i = 0; i < contents.length(); i++) {
            at = put(frame, at, contents.getU8(i));
        }
        return frame.setU8(at, FEND).copyMarksFrom(contents).setFeedback(null);
    }

    /** Returns a whole frame for the TNC to send: an ACKMODE frame, unless the tag is {@link AckMode#NO_TAG}. */
    static Message encodeData(int port, int tag, Message contents) {
        return tag == AckMode.NO_TAG
                ? encode(port, DATA, contents)
                : encode(port, ACKMODE, contents.copy().push(TAG_LENGTH).setU16(0, tag));
    }

    /** Returns the tag in the contents of an ACKMODE echo, or {@link AckMode#NO_TAG} if they are anything else. */
    static int echoedTag(Message contents) {
        return contents.length() == TAG_LENGTH ? contents.getU16(0) : AckMode.NO_TAG;
    }

    static int escapedLength(Message contents) {
        int length = 0;
        for (int i = 0; i < contents.length(); i++) {
            length += width(contents.getU8(i));
        }
        return length;
    }

    private static int width(int value) {
        return value == FEND || value == FESC ? 2 : 1;
    }

    private static int put(Message frame, int at, int value) {
        switch (value) {
            case FEND -> frame.setU8(at, FESC).setU8(at + 1, TFEND);
            case FESC -> frame.setU8(at, FESC).setU8(at + 1, TFESC);
            default -> frame.setU8(at, value);
        }
        return at + width(value);
    }
}

package org.example.slip;

import io.pixstack.api.Message;
import java.io.ByteArrayOutputStream;
import java.util.function.Consumer;

/** Turns frames into a stream of bytes, and back (RFC 1055). */
final class SLIPFraming {
    static final int MTU = 1006;

    private static final int END = 0xc0;
    private static final int ESC = 0xdb;
    private static final int ESC_END = 0xdc;
    private static final int ESC_ESC = 0xdd;

    private final ByteArrayOutputStream frame = new ByteArrayOutputStream();
    private boolean escaped;

    /** The first END ends any noise that came before. */
    static Message encode(Message frame) {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        bytes.write(END);
        for (int i = 0; i < frame.length(); i++) {
            int next = frame.getU8(i);
            if (next == END || next == ESC) {
                bytes.write(ESC);
                bytes.write(next == END ? ESC_END : ESC_ESC);
            } else {
                bytes.write(next);
            }
        }
        bytes.write(END);
        return Message.of(bytes.toByteArray()).copyMarksFrom(frame);
    }

    /** Passes on each frame that these bytes complete. One that is too long is cut to one byte more than the MTU. */
    void decode(Message bytes, Consumer<Message> frames) {
        for (int i = 0; i < bytes.length(); i++) {
            int next = bytes.getU8(i);
            if (next == END && frame.size() > 0) {
                Message whole = Message.of(frame.toByteArray()).copyMarksFrom(bytes);
                frame.reset();
                frames.accept(whole);
            } else if (next != END && next != ESC && frame.size() <= MTU) {
                frame.write(escaped ? unescape(next) : next);
            }
            escaped = next == ESC;
        }
    }

    /** Forgets a frame that will not be finished. */
    void reset() {
        frame.reset();
        escaped = false;
    }

    private static int unescape(int next) {
        return switch (next) {
            case ESC_END -> END;
            case ESC_ESC -> ESC;
            default -> next;
        };
    }
}

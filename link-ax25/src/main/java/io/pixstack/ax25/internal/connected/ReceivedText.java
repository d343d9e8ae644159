package io.pixstack.ax25.internal.connected;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.CharsetDecoder;
import java.util.function.Consumer;

/** Turns a peer's bytes into lines. CR, LF and CR LF each end one. A byte that is not part of UTF-8 is read as Latin-1. */
final class ReceivedText {
    /** A longer line is cut into lines of this many bytes. */
    static final int LONGEST_LINE = 4096;

    private final Consumer<String> lines;
    private final ByteBuffer line = ByteBuffer.allocate(LONGEST_LINE);
    private final CharsetDecoder decoder = UTF_8.newDecoder();
    private boolean afterReturn;

    /** Whether the start of this line has been shown, so that its end alone makes no blank line. */
    private boolean shown;

    ReceivedText(Consumer<String> lines) {
        this.lines = lines;
    }

    void add(byte[] bytes) {
        for (byte next : bytes) {
            if (next != '\r' && next != '\n') {
                if (!line.hasRemaining()) {
                    showUnfinished();
                }
                line.put(next);
            } else if (next == '\r' || !afterReturn) {
                endLine();
            }
            afterReturn = next == '\r';
        }
    }

    /** Shows a line that has no end yet, such as a prompt. A character that is not whole waits for its other bytes. */
    void showUnfinished() {
        String text = decode(false);
        if (!text.isEmpty()) {
            lines.accept(text);
            shown = true;
        }
    }

    /** Shows whatever is left, since no more will come. */
    void finish() {
        if (line.position() > 0) {
            endLine();
        }
    }

    private void endLine() {
        String text = decode(true);
        if (!text.isEmpty() || !shown) {
            lines.accept(text);
        }
        shown = false;
    }

    private String decode(boolean whole) {
        CharBuffer text = CharBuffer.allocate(line.flip().remaining());
        while (decoder.reset().decode(line, text, whole).isError()) {
            text.put((char) (line.get() & 0xff));
        }
        line.compact();
        return text.flip().toString();
    }
}

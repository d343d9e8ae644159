package io.pixstack.tncserver;

import java.nio.ByteBuffer;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Finds the frames in a client's bytes, however they are split. Nothing marks a frame's start, so junk is final. */
final class AGWDeframer {
    /** Text in the length field is always more than this, so an HTTP request ends at its first 36 bytes. */
    static final int LONGEST_DATA = 64 * 1024;

    private final Consumer<AGWFrame> frames;
    private final Consumer<String> junk;
    private final ByteBuffer header = AGWFrame.allocate(AGWFrame.HEADER_LENGTH);
    private @Nullable ByteBuffer data;

    /** @param junk is told what was wrong, and must stop the input */
    AGWDeframer(Consumer<AGWFrame> frames, Consumer<String> junk) {
        this.frames = frames;
        this.junk = junk;
    }

    /** Takes bytes up to the end of one frame. */
    void take(ByteBuffer input) {
        if (data == null) {
            if (!fill(header, input)) {
                return;
            }
            char kind = AGWFrame.kind(header);
            long length = AGWFrame.dataLength(header);
            if (kind > 'z' || !Character.isLetter(kind)) {
                junk.accept("it does not speak AGW");
                return;
            }
            if (length > LONGEST_DATA) {
                junk.accept("it announced a frame of " + length + " bytes, and the most is " + LONGEST_DATA);
                return;
            }
            data = AGWFrame.allocate((int) length);
        }
        if (fill(data, input)) {
            AGWFrame frame = AGWFrame.read(header, data.flip());
            header.clear();
            data = null;
            frames.accept(frame);
        }
    }

    boolean isInsideFrame() {
        return header.position() > 0;
    }

    private static boolean fill(ByteBuffer target, ByteBuffer input) {
        int count = Math.min(target.remaining(), input.remaining());
        target.put(input.slice(input.position(), count));
        input.position(input.position() + count);
        return !target.hasRemaining();
    }
}

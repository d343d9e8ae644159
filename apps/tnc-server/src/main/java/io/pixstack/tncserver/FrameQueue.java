package io.pixstack.tncserver;

import io.pixstack.api.DropReason;
import java.nio.ByteBuffer;
import java.util.ArrayDeque;
import java.util.Queue;
import org.jspecify.annotations.Nullable;

/** What the channel has carried, waiting for a program to read it. What does not fit is a counted drop. */
final class FrameQueue {
    static final int MOST_BYTES = 64 * 1024;

    private final Queue<ByteBuffer> frames = new ArrayDeque<>();
    private final DropReason full;
    private int bytes;

    FrameQueue(DropReason full) {
        this.full = full;
    }

    void add(ByteBuffer frame) {
        if (bytes + frame.remaining() > MOST_BYTES) {
            full.count();
        } else {
            bytes += frame.remaining();
            frames.add(frame);
        }
    }

    @Nullable
    ByteBuffer poll() {
        ByteBuffer frame = frames.poll();
        if (frame != null) {
            bytes -= frame.remaining();
        }
        return frame;
    }
}

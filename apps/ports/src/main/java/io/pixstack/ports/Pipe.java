package io.pixstack.ports;

import io.pixstack.api.stream.ByteStream;
import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;

/** One direction of a splice. It stops reading while the sink has left bytes, which passes back-pressure on. */
final class Pipe {
    private final ByteBuffer scratch;
    private @Nullable ByteBuffer left;
    private boolean ended;

    Pipe(ByteBuffer scratch) {
        this.scratch = scratch;
    }

    /** Moves all that can be moved now, and then the end if that has come. Returns how many bytes the sink took. */
    int pump(ByteStream source, ByteStream sink) {
        int moved = 0;
        if (left != null) {
            moved += sink.write(left);
            left = left.hasRemaining() ? left : null;
        }
        while (left == null && !ended) {
            int count = source.read(scratch.clear());
            if (count == 0) {
                break;
            }
            if (count == ByteStream.END) {
                ended = true;
                sink.shutdownOutput();
            } else {
                moved += sink.write(scratch.flip());
                if (scratch.hasRemaining()) {
                    left = ByteBuffer.allocate(scratch.remaining()).put(scratch).flip();
                }
            }
        }
        return moved;
    }

    boolean isStalled() {
        return left != null;
    }

    boolean hasEnded() {
        return ended;
    }
}

package io.pixstack.ports;

import io.pixstack.api.stream.ByteStream;
import java.nio.ByteBuffer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** One direction of a splice. It stops reading while the sink has left bytes, which passes back-pressure on. */
final class Pipe {
    private final Supplier<ByteBuffer> chunks;
    private @Nullable ByteBuffer left;
    private boolean ended;

    Pipe(Supplier<ByteBuffer> chunks) {
        this.chunks = chunks;
    }

    /** Moves all that can be moved now, and then the end if that has come. Returns how many bytes the sink took. */
    int pump(ByteStream source, ByteStream sink) {
        int moved = 0;
        if (left != null) {
            moved += sink.write(left);
            left = left.hasRemaining() ? left : null;
        }
        while (left == null && !ended) {
            ByteBuffer chunk = chunks.get();
            int count = source.read(chunk);
            if (count == 0) {
                break;
            }
            if (count == ByteStream.END) {
                ended = true;
                sink.shutdownOutput();
            } else {
                moved += sink.write(chunk.flip());
                if (chunk.hasRemaining()) {
                    left = ByteBuffer.allocate(chunk.remaining()).put(chunk).flip();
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

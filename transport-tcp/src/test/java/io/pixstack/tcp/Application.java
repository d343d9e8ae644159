package io.pixstack.tcp;

import static org.assertj.core.api.Assertions.assertThat;

import io.pixstack.api.stream.ByteStream;
import io.pixstack.api.stream.StreamException;
import io.pixstack.api.stream.StreamHandler;
import java.nio.ByteBuffer;
import java.util.function.IntSupplier;

/** Writes some bytes and ends its output, and checks each byte that it reads. */
final class Application implements StreamHandler {
    ByteStream stream;
    StreamException failure;
    long written;
    long read;
    boolean sawEnd;
    boolean closed;
    boolean reads = true;
    boolean endsOutput = true;
    IntSupplier pieces = () -> 8192;

    private long length;

    Application(long length) {
        this.length = length;
    }

    /** Returns one that leaves its output open. */
    static Application lingering(long length) {
        Application application = new Application(length);
        application.endsOutput = false;
        return application;
    }

    static byte byteAt(long position) {
        return (byte) ((position * 0x9e3779b97f4a7c15L) >>> 56);
    }

    boolean hasEnded() {
        return closed || failure != null;
    }

    void assertReceived(long bytes) {
        assertThat(failure).isNull();
        assertThat(read).isEqualTo(bytes);
        assertThat(sawEnd && closed).as("it ended cleanly").isTrue();
    }

    void resume() {
        reads = true;
        if (stream != null) {
            readable(stream);
        }
    }

    void writeMore(long bytes) {
        length += bytes;
        writable(stream);
    }

    @Override
    public void opened(ByteStream opened) {
        stream = opened;
        writable(opened);
    }

    @Override
    public void readable(ByteStream from) {
        while (reads && !sawEnd) {
            ByteBuffer piece = ByteBuffer.allocate(pieces.getAsInt());
            int count = from.read(piece);
            sawEnd = count == ByteStream.END;
            for (int i = 0; i < count; i++) {
                if (piece.get(i) != byteAt(read++)) {
                    throw new AssertionError("byte " + (read - 1) + " is wrong");
                }
            }
            if (count == 0) {
                return;
            }
        }
    }

    @Override
    public void writable(ByteStream to) {
        while (written < length) {
            byte[] piece = new byte[(int) Math.min(pieces.getAsInt(), length - written)];
            for (int i = 0; i < piece.length; i++) {
                piece[i] = byteAt(written + i);
            }
            int taken = to.write(ByteBuffer.wrap(piece));
            written += taken;
            if (taken < piece.length) {
                return;
            }
        }
        if (endsOutput) {
            to.shutdownOutput();
        }
    }

    @Override
    public void closed(ByteStream ended) {
        assertThat(hasEnded()).isFalse();
        closed = true;
    }

    @Override
    public void failed(ByteStream ended, StreamException cause) {
        assertThat(hasEnded()).isFalse();
        failure = cause;
    }
}

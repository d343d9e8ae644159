package io.pixstack.ax25.connected;

import static org.assertj.core.api.Assertions.assertThat;

import io.pixstack.api.stream.ByteStream;
import io.pixstack.api.stream.StreamException;
import io.pixstack.api.stream.StreamHandler;
import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.Random;

/** One end of a link. It writes bytes that start with their own seed and length, so that any reader can check them. */
final class Talker implements StreamHandler {
    private static final int PREFIX = 8;

    ByteStream stream;
    boolean opened;
    boolean closed;
    StreamException failure;

    private final ByteBuffer output;
    private final ByteArrayOutputStream input = new ByteArrayOutputStream();
    private final boolean hangsUp;
    private boolean paused;
    private boolean outputEnded;

    private Talker(int seed, int length, boolean hangsUp) {
        this.output = ByteBuffer.wrap(text(seed, Math.max(length, PREFIX)));
        this.hangsUp = hangsUp;
    }

    /** Returns an end that disconnects when it has sent and received everything. */
    static Talker calling(int seed, int length) {
        return new Talker(seed, length, true);
    }

    static Talker answering(int seed, int length) {
        return new Talker(seed, length, false);
    }

    boolean hasEnded() {
        return closed || failure != null;
    }

    int received() {
        return input.size();
    }

    boolean crossesMesh() {
        return ((AX25Link) stream).crossesMesh();
    }

    void setPaused(boolean stops) {
        paused = stops;
        if (stream != null && !hasEnded()) {
            readable(stream);
        }
    }

    /** Checks that what arrived is the start of what one peer wrote, and all of it if the link ended well. */
    void check() {
        byte[] got = input.toByteArray();
        if (got.length >= PREFIX) {
            ByteBuffer prefix = ByteBuffer.wrap(got);
            assertThat(prefix.getInt(4)).isBetween(got.length, 1 << 20);
            assertThat(Arrays.mismatch(got, Arrays.copyOf(text(prefix.getInt(0), prefix.getInt(4)), got.length)))
                    .as("the first wrong byte")
                    .isEqualTo(-1);
        }
        assertThat(!closed || hasAll()).as(this::toString).isTrue();
    }

    @Override
    public void opened(ByteStream link) {
        stream = link;
        opened = true;
        writable(link);
    }

    @Override
    public void writable(ByteStream link) {
        if (output.hasRemaining()) {
            link.write(output);
        }
        hangUpIfDone();
    }

    @Override
    public void readable(ByteStream link) {
        ByteBuffer buffer = ByteBuffer.allocate(1000);
        while (!paused && link.read(buffer.clear()) > 0) {
            input.write(buffer.array(), 0, buffer.position());
        }
        hangUpIfDone();
    }

    @Override
    public void closed(ByteStream link) {
        closed = true;
    }

    @Override
    public void failed(ByteStream link, StreamException why) {
        failure = why;
    }

    @Override
    public String toString() {
        return "wrote " + output.position() + " of " + output.limit() + ", read " + input.size()
                + (failure != null ? ", failed: " + failure.getMessage() : "") + (closed ? ", closed" : "");
    }

    private boolean hasAll() {
        return input.size() >= PREFIX
                && input.size() == ByteBuffer.wrap(input.toByteArray()).getInt(4);
    }

    private void hangUpIfDone() {
        if (hangsUp && !outputEnded && !output.hasRemaining() && hasAll()) {
            outputEnded = true;
            stream.shutdownOutput();
        }
    }

    private static byte[] text(int seed, int length) {
        byte[] bytes = new byte[length];
        new Random(seed).nextBytes(bytes);
        return ByteBuffer.wrap(bytes).putInt(seed).putInt(length).array();
    }
}

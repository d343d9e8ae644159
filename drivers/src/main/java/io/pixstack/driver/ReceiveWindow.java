package io.pixstack.driver;

import io.pixstack.api.Context;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.Arrays;

/**
 * Sizes the system's receive buffer for one socket. It starts small, because the system opens a shut window only when the
 * buffer is nearly empty, and Linux discards what a program wrote before closing if the window stays shut for minutes.
 */
final class ReceiveWindow {
    static final int SMALL = 4 * 1024;

    private static final int LARGE = 32 * 1024;

    /** A stream that carries so much in one period is on no radio. */
    private static final int FAST_BYTES = 256 * 1024;

    private static final long PERIOD_NANOS = Duration.ofSeconds(1).toNanos();

    private final Context context;
    private long periodStart;
    private int bytesInPeriod;
    private int size = SMALL;

    ReceiveWindow(Context context) {
        this.context = context;
        periodStart = context.nanoTime();
    }

    /** Counts bytes that have been read, and enlarges the buffer if they come fast. */
    void carried(HostSocket socket, int bytes) throws IOException {
        if (size == LARGE) {
            return;
        }
        long now = context.nanoTime();
        if (now - periodStart > PERIOD_NANOS) {
            periodStart = now;
            bytesInPeriod = 0;
        }
        bytesInPeriod += bytes;
        if (bytesInPeriod >= FAST_BYTES) {
            size = LARGE;
            socket.setReceiveBuffer(size);
        }
    }

    /** Returns what a broken socket still holds. */
    ByteBuffer salvage(HostSocket socket) {
        // Linux doubles the size that it is given.
        ByteBuffer rest = ByteBuffer.allocate(2 * size);
        try {
            socket.read(rest);
        } catch (IOException e) {
            // Some systems discard it.
        }
        return ByteBuffer.wrap(Arrays.copyOf(rest.array(), rest.position()));
    }
}

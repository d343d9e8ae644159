package io.pixstack.ip.routing;

import io.pixstack.api.Context;

/** Numbers that only grow, across restarts too. They are reserved in blocks, to spare the flash. */
public final class SequenceNumbers {
    private static final String STORED = "sequence";
    private static final long BLOCK = 1 << 16;

    private final Context context;
    private long next;
    private long reserved;

    public SequenceNumbers(Context context) {
        this.context = context;
    }

    public int next() {
        if (reserved == 0) {
            // The clock covers a lost store, and the store a wrong clock.
            next = Math.max(
                    context.load(STORED).orElse(1),
                    Math.floorMod(context.wallClock().getEpochSecond(), 1L << 32));
        }
        // Early, because the store takes a moment.
        if (next + BLOCK / 16 >= reserved) {
            reserved = next + BLOCK;
            context.store(STORED, reserved);
        }
        return (int) next++;
    }
}

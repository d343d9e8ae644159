package io.pixstack.ports;

import io.pixstack.api.Context;
import io.pixstack.api.Timer;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

/** The open connections of all a node's ports, with their bound. */
final class Splices {
    /** Keep-alive cannot tell a program that will never close its half, since its system still answers. */
    static final Duration HALF_CLOSED_PATIENCE = Duration.ofHours(1);

    /** The most that a splice takes from one stream before the other has accepted it. */
    static final int CHUNK = 64 * 1024;

    /** A smaller chunk costs more system calls, but a crowd of stalled splices then fits a small heap. */
    static final int CHUNK_IN_CROWD = 8 * 1024;

    static final int CROWD = 32;

    private final Set<Splice> open = new LinkedHashSet<>();
    private final ByteBuffer scratch = ByteBuffer.allocate(CHUNK);
    private final int limit;
    private final Timer sweep;

    Splices(Context context, int limit) {
        this.limit = limit;
        sweep = context.timer(this::sweep);
    }

    int limit() {
        return limit;
    }

    /** Returns an empty chunk. Every splice copies through the same, so one that is not stalled needs no buffer. */
    ByteBuffer emptyChunk() {
        return scratch.clear().limit(open.size() > CROWD ? CHUNK_IN_CROWD : CHUNK);
    }

    /** Adds a splice, if there is room. */
    boolean add(Splice splice) {
        if (!sweep.isRunning()) {
            sweep.start(HALF_CLOSED_PATIENCE);
        }
        return open.size() < limit && open.add(splice);
    }

    void remove(Splice splice) {
        open.remove(splice);
    }

    void resetAll() {
        sweep.cancel();
        List.copyOf(open).forEach(Splice::reset);
    }

    private void sweep() {
        List.copyOf(open).forEach(Splice::abandonIfForgotten);
        if (!open.isEmpty()) {
            sweep.start(HALF_CLOSED_PATIENCE);
        }
    }
}

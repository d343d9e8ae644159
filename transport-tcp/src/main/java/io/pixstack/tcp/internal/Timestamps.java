package io.pixstack.tcp.internal;

import io.pixstack.api.Context;
import io.pixstack.tcp.internal.wire.Segment;
import io.pixstack.tcp.internal.wire.TCPOptions;
import java.time.Duration;

/** One connection's timestamps, in milliseconds, and the protection against wrapped sequence numbers (RFC 7323). */
final class Timestamps {
    static final long NANOS_PER_TICK = 1_000_000;
    /** After this long the peer's clock may have passed half its range (section 5.5). */
    private static final long RECENT_LIFETIME = Duration.ofDays(24).toNanos();

    private final Context context;
    private final int offset;
    private int first;
    private int recent;
    private long recentAt;

    Timestamps(Context context, int offset) {
        this.context = context;
        this.offset = offset;
    }

    int now() {
        return (int) Math.floorDiv(context.nanoTime(), NANOS_PER_TICK) + offset;
    }

    TCPOptions.Timestamp next() {
        return new TCPOptions.Timestamp(now(), recent);
    }

    /** Returns the nanoseconds since this end sent a value. */
    long age(int value) {
        return (long) (now() - value) * NANOS_PER_TICK;
    }

    /** Takes the peer's SYN. */
    void start(Segment syn) {
        record(syn);
        first = recent;
    }

    /** Makes a segment's timestamp the one to echo. */
    void record(Segment segment) {
        TCPOptions.Timestamp timestamp = segment.options().timestamp();
        if (timestamp != null) {
            recent = timestamp.value();
            recentAt = context.nanoTime();
        }
    }

    boolean isOld(Segment segment) {
        TCPOptions.Timestamp timestamp = segment.options().timestamp();
        return timestamp != null && timestamp.value() - recent < 0 && context.nanoTime() - recentAt < RECENT_LIFETIME;
    }

    /** Returns whether a segment is from before this connection. */
    boolean predatesSYN(Segment segment) {
        TCPOptions.Timestamp timestamp = segment.options().timestamp();
        return timestamp != null && timestamp.value() - first < 0;
    }

    boolean isNew(Segment segment) {
        TCPOptions.Timestamp timestamp = segment.options().timestamp();
        return timestamp != null && timestamp.value() - recent > 0;
    }
}

package io.pixstack.tcp.internal;

import io.pixstack.api.Context;
import io.pixstack.api.Message;
import io.pixstack.api.util.RecentMap;
import io.pixstack.tcp.internal.wire.Segment;
import io.pixstack.tcp.internal.wire.TCPOptions;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Keeps a handshake in its own sequence number, when there is no room to remember it (RFC 4987, 3.6). The low byte holds
 * the peer's options, and the rest is a keyed hash.
 */
final class SYNCookies {
    /** A cookie is good in its own period and the next. */
    private static final long PERIOD_NANOS = Duration.ofSeconds(64).toNanos();

    private static final List<Integer> SEGMENT_SIZES = List.of(0, 88, 136, 216, 536, 1240, 1400, 1460);
    private static final int SIZE_SHIFT = 5;
    private static final int SACK = 0x10;
    private static final int NO_SCALE = 0xf;
    private static final int OPTIONS = 0xff;
    private static final int MOST_REMEMBERED = 4096;

    private final Context context;
    private final Secrets secrets;
    /** So that a late copy of a short request does not open its connection a second time. */
    private final Map<Endpoints, Integer> redeemed = RecentMap.byArrival(MOST_REMEMBERED);

    private @Nullable Long lastPeriodUsed;

    SYNCookies(Context context, Secrets secrets) {
        this.context = context;
        this.secrets = secrets;
    }

    int make(Endpoints endpoints, Segment syn) {
        Agreement offer = Agreement.of(syn.options());
        int size = (int) SEGMENT_SIZES.stream()
                        .filter(each -> each <= offer.peersMSS())
                        .count()
                - 1;
        int options = size << SIZE_SHIFT | (offer.sack() ? SACK : 0) | (offer.scales() ? offer.peersScale() : NO_SCALE);
        lastPeriodUsed = period();
        return sign(endpoints, syn.sequence(), options, period());
    }

    /** Returns whether a cookie that is still good may be on its way back. */
    boolean areInUse() {
        return lastPeriodUsed != null && period() - lastPeriodUsed <= 1;
    }

    /** Returns the SYN that an acknowledgement proves, or null if it proves none, or has done so before. */
    @Nullable
    Segment recall(Endpoints endpoints, Segment ack) {
        int cookie = ack.acknowledgment() - 1;
        int sequence = ack.sequence() - 1;
        int options = cookie & OPTIONS;
        if (cookie != sign(endpoints, sequence, options, period())
                && cookie != sign(endpoints, sequence, options, period() - 1)) {
            return null;
        }
        if (Objects.equals(redeemed.put(endpoints, cookie), cookie)) {
            return null;
        }
        int scale = options & NO_SCALE;
        TCPOptions offered = new TCPOptions(
                SEGMENT_SIZES.get(options >> SIZE_SHIFT),
                scale == NO_SCALE ? TCPOptions.ABSENT : scale,
                (options & SACK) != 0,
                ack.options().timestamp(),
                List.of());
        return new Segment(
                ack.sourcePort(), ack.destinationPort(), sequence, 0, Segment.SYN, 0, offered, Message.allocate(0));
    }

    private int sign(Endpoints endpoints, int peersSequence, int options, long period) {
        return (secrets.hash(endpoints, (long) peersSequence << Byte.SIZE | options, period) & ~OPTIONS) | options;
    }

    private long period() {
        return Math.floorDiv(context.nanoTime(), PERIOD_NANOS);
    }
}

package io.pixstack.ax25.internal.beacon;

import io.pixstack.api.Context;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/** Picks the moment for a beacon that has news. It falls at random in a window, which is wider the more may be speaking. */
final class Haste {
    /** Why a beacon is wanted before its time, the most pressing first. */
    enum Reason {
        /** To ask for many cards, or to give them. Only two stations are concerned. */
        ANSWER,
        FIRST,
        /** This station's own card has changed. */
        CHANGE,
        NEWS,
        /** To let a newcomer hear someone. Any one of its neighbours will do. */
        HELLO
    }

    /** Windows are counted in turns, each the time of one beacon. On a fast link a turn is this long. */
    private static final long SHORTEST_TURN = Duration.ofMillis(100).toNanos();

    private static final int ANSWER_TURNS = 3;
    private static final int FIRST_TURNS = 20;
    private static final int NEWS_TURNS = 6;

    /** In a rush each beacon waits this many times longer, and gathers more news. From the third on it is twice that. */
    private static final int PATIENCE = 8;

    private final Context context;
    private final BeaconLink link;
    private final StationTable table;
    private final Crowd crowd;
    private final long turn;

    private @Nullable Reason reason;
    private long from;
    private double place;
    private int sent;

    Haste(Context context, BeaconLink link, StationTable table, Crowd crowd) {
        this.crowd = crowd;
        this.context = context;
        this.link = link;
        this.table = table;
        turn = Math.max(SHORTEST_TURN, link.timing().transit(48).toNanos());
    }

    long turns(int count) {
        return count * turn;
    }

    /** Returns a wait that keeps apart stations that come on together. */
    long scatter() {
        return context.random().nextLong(turns(FIRST_TURNS));
    }

    /** Returns how long it is until the beacon is due, if there is a reason for one. */
    long remaining(@Nullable Reason wanted, long now) {
        if (wanted != null && (reason == null || wanted.compareTo(reason) < 0)) {
            from = now;
            place = context.random().nextDouble(1 / 8.0, 1);
        }
        reason = wanted;
        if (wanted == null) {
            return Long.MAX_VALUE;
        }
        return from
                + (long) (place
                        * link.load().stretch(Duration.ofNanos(window(wanted))).toNanos())
                - now;
    }

    /** Gives way to a neighbour's beacon, so that stations that all have news leave most of the channel free. */
    void heard(long airtime) {
        from += reason == Reason.ANSWER ? 0 : 2 * airtime;
    }

    void cancel() {
        reason = null;
    }

    void sent() {
        reason = null;
        sent = Math.min(sent + 1, 2);
    }

    private long window(Reason wanted) {
        return switch (wanted) {
            case ANSWER -> turns(ANSWER_TURNS);
            case FIRST -> turns(FIRST_TURNS);
            case CHANGE -> turns(NEWS_TURNS + 2 * table.neighbors().size());
            case NEWS -> turns(NEWS_TURNS + 2 * table.neighbors().size()) * patience();
            case HELLO -> turns(NEWS_TURNS + 2 * table.known());
        };
    }

    private int patience() {
        return !crowd.isRushing() ? 1 : sent < 2 ? PATIENCE : 2 * PATIENCE;
    }
}

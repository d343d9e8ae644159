package io.pixstack.ax25.internal.connected;

import io.pixstack.api.Context;
import io.pixstack.api.util.RecentMap;
import io.pixstack.ax25.FrameKind;
import io.pixstack.ax25.internal.Addresses;
import java.time.Duration;
import java.util.List;
import java.util.Map;

/**
 * The links that one program runs with frames of its own, as those frames show them. A program may give a link up without
 * a word, so others may open a link anew once it has been silent. The node still never answers the old link's frames.
 */
final class HeldLinks {
    private static final int CAPACITY = 256;

    /** Longer than the gaps between a call's repeats, and than those between an idle link's polls. */
    private static final long SILENCE_OF_CALL = Duration.ofMinutes(1).toNanos();

    private static final long SILENCE_OF_LINK = Duration.ofMinutes(15).toNanos();

    private enum State {
        CALLING,
        OPEN,
        ENDED
    }

    private record Hold(Addresses addresses, State state, long usedAt) {}

    private final Context context;
    private final Map<LinkKey, Hold> holds = new RecentMap<>(() -> CAPACITY);

    HeldLinks(Context context) {
        this.context = context;
    }

    void sent(LinkKey key, Addresses addresses, FrameKind kind) {
        Hold before = holds.get(key);
        State state =
                switch (kind) {
                    case SABM, SABME -> State.CALLING;
                    case I -> State.OPEN;
                    case DISC, DM -> State.ENDED;
                    case XID, TEST -> before == null ? State.ENDED : before.state();
                    default -> before != null && before.state() == State.ENDED ? State.ENDED : State.OPEN;
                };
        holds.put(key, new Hold(addresses, state, context.nanoTime()));
    }

    /** Takes a frame from a peer, and returns whether it is the program's to answer. */
    boolean heard(LinkKey key, FrameKind kind) {
        Hold hold = holds.get(key);
        if (hold == null) {
            return false;
        }
        if (!isInUse(key) && (kind.isCall() || (hold.state() != State.OPEN && silence(hold) > SILENCE_OF_CALL))) {
            holds.remove(key);
            return false;
        }
        if (kind == FrameKind.DISC || kind == FrameKind.DM) {
            holds.put(key, new Hold(hold.addresses(), State.ENDED, context.nanoTime()));
        } else if (kind == FrameKind.UA && hold.state() == State.CALLING) {
            holds.put(key, new Hold(hold.addresses(), State.OPEN, hold.usedAt()));
        }
        return true;
    }

    /** Returns whether nobody else may open the link. */
    boolean isInUse(LinkKey key) {
        Hold hold = holds.get(key);
        return hold != null
                && hold.state() != State.ENDED
                && silence(hold) < (hold.state() == State.OPEN ? SILENCE_OF_LINK : SILENCE_OF_CALL);
    }

    boolean contains(LinkKey key) {
        return holds.containsKey(key);
    }

    boolean wasUsedSince(LinkKey key, long time) {
        Hold hold = holds.get(key);
        return hold != null && hold.usedAt() - time >= 0;
    }

    /** Forgets a link that the node has opened anew. */
    void forget(LinkKey key) {
        holds.remove(key);
    }

    /** Returns the addresses of the links that have not ended. */
    List<Addresses> open() {
        return holds.values().stream()
                .filter(hold -> hold.state() == State.OPEN
                        || (hold.state() == State.CALLING && silence(hold) < SILENCE_OF_CALL))
                .map(Hold::addresses)
                .toList();
    }

    private long silence(Hold hold) {
        return context.nanoTime() - hold.usedAt();
    }
}

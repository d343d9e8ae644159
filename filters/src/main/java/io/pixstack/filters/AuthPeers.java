package io.pixstack.filters;

import io.pixstack.api.Context;
import io.pixstack.api.address.Address;
import io.pixstack.api.util.ReplayWindow;
import java.time.Duration;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** This station's number and counter, and which counters it has had from the stations that have proved themselves. */
final class AuthPeers {
    /** Who sent a frame, and which of its frames it is. */
    record Stamp(long sender, long counter) {}

    enum Verdict {
        FRESH,
        REPLAY,
        UNPROVEN
    }

    private static final int MOST = 1024;
    private static final long LAST_COUNTER = 0xffffffffL;

    private static final class Peer {
        final long first;
        final ReplayWindow window;
        long frames;
        long heardAt;

        Peer(long first) {
            this.first = first;
            window = new ReplayWindow(first);
        }
    }

    private final Context context;
    private final Map<Long, Peer> peers = new LinkedHashMap<>(16, 0.75f, true);
    private final Map<Address, Long> numbers = new LinkedHashMap<>();
    private long own;
    private long counter;

    AuthPeers(Context context) {
        this.context = context;
        renumber();
    }

    long own() {
        return own;
    }

    Stamp nextStamp() {
        if (counter == LAST_COUNTER) {
            renumber();
        }
        return new Stamp(own, ++counter);
    }

    /** Returns the number that was last proved at an address, or 0. */
    long numberAt(Address address) {
        return numbers.getOrDefault(address, 0L);
    }

    /** Only for a link with a fixed list of peers, which bounds the table. */
    void heardAt(Address address, long sender) {
        numbers.put(address, sender);
    }

    boolean isProven(long sender) {
        return peers.containsKey(sender);
    }

    /** Judges an authentic frame, and remembers it if it is fresh. */
    Verdict check(Stamp stamp) {
        Peer peer = peers.get(stamp.sender);
        if (peer == null) {
            return stamp.sender == own ? Verdict.REPLAY : Verdict.UNPROVEN;
        }
        if (stamp.counter < peer.first || !peer.window.isNew(stamp.counter)) {
            return Verdict.REPLAY;
        }
        peer.window.record(stamp.counter);
        peer.frames++;
        peer.heardAt = context.nanoTime();
        return Verdict.FRESH;
    }

    /**
     * Accepts a sender whose frame lists our number, and so cannot be an old recording. Its earlier frames count as
     * replays.
     */
    void prove(Stamp stamp) {
        if (peers.size() >= MOST) {
            peers.keySet()
                    .removeAll(
                            Set.copyOf(peers.keySet().stream().limit(MOST / 2).toList()));
            // With the old number, the forgotten peers' greetings could be replayed.
            renumber();
        }
        peers.put(stamp.sender, new Peer(stamp.counter));
        check(stamp);
    }

    List<List<Object>> rows() {
        return peers.entrySet().stream()
                .map(peer -> List.<Object>of(
                        HexFormat.of().toHexDigits(peer.getKey()),
                        peer.getValue().frames,
                        Duration.ofNanos(context.nanoTime() - peer.getValue().heardAt)))
                .toList();
    }

    private void renumber() {
        own = context.secureRandom().nextLong();
        counter = 0;
    }
}

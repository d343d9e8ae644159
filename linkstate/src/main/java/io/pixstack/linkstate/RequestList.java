package io.pixstack.linkstate;

import io.pixstack.api.Timer;
import io.pixstack.linkstate.internal.LSAHeader;
import io.pixstack.linkstate.internal.LSAKey;
import io.pixstack.linkstate.internal.OSPFPacket;
import java.time.Duration;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** The LSAs of which one neighbour has newer instances. They are requested a packet at a time (section 10.9). */
final class RequestList {
    private final OSPFNeighbor neighbor;
    private final OSPFInterface link;
    private final Map<LSAKey, LSAHeader> wanted = new LinkedHashMap<>();
    private final Set<LSAKey> asked = new HashSet<>();

    /** The wanted LSAs that are not in the database yet, and so will need room there. */
    private final Set<LSAKey> notInDatabase = new HashSet<>();

    private final Timer timer;

    /** How many requests have gone since the last answer. */
    private int unanswered;

    RequestList(OSPFNeighbor neighbor) {
        this.neighbor = neighbor;
        this.link = neighbor.link;
        timer = link.context.timer(this::ask);
    }

    void add(LSAHeader header) {
        if (link.area.flooding.admits(header, notInDatabase.size())) {
            if (link.area.database.get(header.key()) == null) {
                notInDatabase.add(header.key());
            }
            wanted.put(header.key(), header);
        }
    }

    boolean has(LSAKey key) {
        return !wanted.isEmpty() && wanted.containsKey(key);
    }

    /**
     * Takes a newly installed instance off the list if that satisfies the request. Returns whether the neighbour's
     * instance is at least as new.
     */
    boolean settle(LSAHeader installed) {
        LSAHeader theirs = wanted.isEmpty() ? null : wanted.get(installed.key());
        if (theirs == null) {
            return false;
        }
        int recency = installed.compareRecency(theirs);
        if (recency >= 0) {
            remove(installed.key());
        }
        return recency <= 0;
    }

    void remove(LSAKey key) {
        wanted.remove(key);
        notInDatabase.remove(key);
        if (!asked.remove(key)) {
            return;
        }
        unanswered = 0;
        neighbor.madeProgress();
        if (link.channel.slow) {
            // The rest of the answer is on its way, at the neighbour's pace.
            timer.start(link.channel.answerWait(0));
        }
        if (asked.isEmpty()) {
            // The LSA may have come from another neighbour, and then nothing else would advance this adjacency.
            timer.start(Duration.ZERO);
        }
    }

    /** Asks for more, or completes the adjacency, unless an answer is awaited. */
    void proceed() {
        if (asked.isEmpty() && neighbor.isExchanging()) {
            ask();
        }
    }

    void clear() {
        wanted.clear();
        notInDatabase.clear();
        asked.clear();
        unanswered = 0;
        timer.cancel();
    }

    private void ask() {
        timer.cancel();
        if (!wanted.isEmpty()) {
            List<LSAKey> keys = wanted.keySet().stream()
                    .limit(Math.max(1, link.output.room / OSPFPacket.Request.ENTRY_LENGTH))
                    .toList();
            asked.addAll(keys);
            link.output.transmit(neighbor, new OSPFPacket.Request(keys));
            timer.start(link.channel.answerWait(unanswered++));
        } else if (neighbor.state() == OSPFNeighbor.State.LOADING) {
            neighbor.advanceTo(OSPFNeighbor.State.FULL);
        }
    }
}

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

/** The LSAs of which one neighbour has newer instances, asked for a packet at a time (section 10.9). */
final class Requests {
    private final Neighbor neighbor;
    private final OSPFInterface link;
    private final Map<LSAKey, LSAHeader> wanted = new LinkedHashMap<>();
    private final Set<LSAKey> asked = new HashSet<>();

    /** Those of the wanted that will need new places in the database. */
    private final Set<LSAKey> strangers = new HashSet<>();

    private final Timer timer;

    /** How many requests have gone since the last answer. */
    private int unanswered;

    Requests(Neighbor neighbor) {
        this.neighbor = neighbor;
        this.link = neighbor.link;
        timer = link.context.timer(this::ask);
    }

    void add(LSAHeader header) {
        if (link.area.flooding.admits(header, strangers.size())) {
            if (link.area.database.get(header.key()) == null) {
                strangers.add(header.key());
            }
            wanted.put(header.key(), header);
        }
    }

    boolean has(LSAKey key) {
        return !wanted.isEmpty() && wanted.containsKey(key);
    }

    /** Learns of an instance that is now in the database, and returns whether the neighbour's is as new. */
    boolean settle(LSAHeader installed) {
        LSAHeader theirs = wanted.isEmpty() ? null : wanted.get(installed.key());
        if (theirs == null) {
            return false;
        }
        int news = installed.compareRecency(theirs);
        if (news >= 0) {
            remove(installed.key());
        }
        return news <= 0;
    }

    void remove(LSAKey key) {
        wanted.remove(key);
        strangers.remove(key);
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
            // The LSA may have come from another neighbour, and then nothing else would move this one on.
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
        strangers.clear();
        asked.clear();
        unanswered = 0;
        timer.cancel();
    }

    private void ask() {
        timer.cancel();
        if (!wanted.isEmpty()) {
            List<LSAKey> keys = wanted.keySet().stream()
                    .limit(Math.max(1, link.outbox.room / OSPFPacket.Request.ENTRY_LENGTH))
                    .toList();
            asked.addAll(keys);
            link.outbox.transmit(neighbor, new OSPFPacket.Request(keys));
            timer.start(link.channel.answerWait(unanswered++));
        } else if (neighbor.state() == Neighbor.State.LOADING) {
            neighbor.advanceTo(Neighbor.State.FULL);
        }
    }
}

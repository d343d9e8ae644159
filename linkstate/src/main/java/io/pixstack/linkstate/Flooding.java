package io.pixstack.linkstate;

import io.pixstack.api.Counter;
import io.pixstack.api.DropReason;
import io.pixstack.linkstate.internal.LSA;
import io.pixstack.linkstate.internal.LSAHeader;
import io.pixstack.linkstate.internal.LSAKey;
import io.pixstack.linkstate.internal.OSPFPacket;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Takes in Link State Updates, and passes on what is new (section 13). */
final class Flooding {
    private static final long MIN_ARRIVAL = Database.SECOND;

    private final Area area;
    private final Database database;
    private final DropReason tooSoon;
    private final DropReason full;
    private final Counter received;
    private boolean warnedFull;

    Flooding(Area area) {
        this.area = area;
        this.database = area.database;
        tooSoon = area.context.dropReason("lsa-too-soon");
        full = area.context.dropReason("database-full");
        received = area.context.counter("lsas-received");
    }

    void receive(Neighbor from, OSPFPacket.Update update) {
        // Asking again for a malformed one would keep the adjacency from completing.
        List<LSAHeader> directAcks = new ArrayList<>(update.malformed());
        update.malformed().forEach(header -> from.requests.remove(header.key()));
        for (LSA lsa : update.lsas()) {
            if (!receive(from, lsa, directAcks)) {
                from.restartExchange("it sent an older LSA than it had described");
                break;
            }
        }
        from.link.outbox.acknowledgeNow(from, directAcks);
        from.requests.proceed();
    }

    /** Installs and floods an LSA of this router's making. */
    void originate(LSA lsa) {
        install(lsa, null, false);
    }

    void flush(Database.Entry entry) {
        originate(entry.lsa.withAge(LSAHeader.MAX_AGE));
    }

    /** Returns whether an LSA fits beside those that have been asked for. If not, it is counted. */
    boolean admits(LSAHeader header, int promised) {
        if (database.hasRoomFor(header, promised)) {
            return true;
        }
        full.count();
        if (!warnedFull) {
            warnedFull = true;
            area.context.warn(
                    "the database is full, so some routes are missing; advertise fewer, or raise 'max-lsas' from {}",
                    database.capacity);
        }
        return false;
    }

    /** Returns false if the LSA shows that the exchange of databases has gone wrong. */
    private boolean receive(Neighbor from, LSA lsa, List<LSAHeader> directAcks) {
        long now = area.context.nanoTime();
        LSAHeader header = lsa.header();
        Database.Entry known = database.get(lsa.key());
        int news = known == null ? 1 : header.compareRecency(known.header(now));
        boolean requested = from.requests.has(lsa.key());
        if (known == null && lsa.isFlushed() && !area.isAnyExchanging()) {
            directAcks.add(header);
        } else if (known == null || news > 0) {
            if (known != null && known.flooded && !requested && now - known.installedAt < MIN_ARRIVAL) {
                tooSoon.count();
            } else if (admits(header, 0)) {
                accept(from, lsa, requested);
            } else {
                // Without an answer the neighbour would repeat it for ever.
                from.requests.remove(lsa.key());
                directAcks.add(header);
            }
        } else if (requested) {
            return false;
        } else if (news == 0) {
            if (!from.retransmissions.remove(lsa.key())) {
                directAcks.add(header);
            } else if (from.link.isBackup() && from.isDesignated()) {
                from.link.outbox.acknowledgeSoon(header);
            }
        } else if (now - known.returnableAt >= 0
                && !(known.lsa.isFlushed() && known.lsa.header().sequence() == LSAHeader.LAST_SEQUENCE)) {
            known.returnableAt = now + MIN_ARRIVAL;
            from.link.outbox.send(from, lsa.key());
        }
        return true;
    }

    private void accept(Neighbor from, LSA lsa, boolean requested) {
        received.increment();
        boolean sentBack = install(lsa, from, !requested);
        if (!sentBack && (!from.link.isBackup() || from.isDesignated())) {
            from.link.outbox.acknowledgeSoon(lsa.header());
        }
        LSAKey key = lsa.key();
        if (key.router() == area.routerId || (key.type() == LSAKey.NETWORK && area.isOwnAddress(key.id()))) {
            area.origination.overtaken(key);
        }
    }

    /** Returns whether the LSA goes out again on the interface by which it came. */
    private boolean install(LSA lsa, @Nullable Neighbor from, boolean flooded) {
        Database.Entry old = database.get(lsa.key());
        area.ageing.installed(database.put(lsa, flooded));
        if (old == null || !old.lsa.saysTheSameAs(lsa)) {
            area.routing.schedule();
        }
        boolean sentBack = false;
        for (OSPFInterface link : area.interfaces) {
            boolean ingress = from != null && from.link.equals(link);
            if (enlist(link, lsa.header(), from)
                    && !(from != null && ingress && (from.isDesignated() || from.isBackup() || link.isBackup()))) {
                link.outbox.flood(lsa.key());
                sentBack |= ingress;
            }
        }
        return sentBack;
    }

    /** Puts an LSA on the list of each neighbour that may lack it, and returns whether there is one (section 13.3). */
    private static boolean enlist(OSPFInterface link, LSAHeader header, @Nullable Neighbor from) {
        boolean needed = false;
        for (Neighbor neighbor : link.neighbors()) {
            neighbor.retransmissions.remove(header.key());
            if (neighbor.isAdjacent() && !neighbor.requests.settle(header) && !neighbor.equals(from)) {
                neighbor.retransmissions.add(header.key());
                needed = true;
            }
        }
        return needed;
    }
}

package io.pixstack.linkstate;

import io.pixstack.api.Counter;
import io.pixstack.api.DropReason;
import io.pixstack.linkstate.internal.LSA;
import io.pixstack.linkstate.internal.LSABody;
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

    void receive(OSPFNeighbor from, OSPFPacket.Update update, boolean multicast) {
        // Acknowledge malformed LSAs and stop requesting them, or the adjacency would never complete.
        List<LSAHeader> directAcks = new ArrayList<>(update.malformed());
        update.malformed().forEach(header -> from.requests.remove(header.key()));
        for (LSA lsa : update.lsas()) {
            if (!receive(from, lsa, multicast, directAcks)) {
                from.restartExchange("it sent an older LSA than it had described");
                break;
            }
        }
        from.link.acks.now(from, directAcks);
        from.requests.proceed();
    }

    /** Installs and floods an LSA that this router has made or flushed. */
    void originate(LSA lsa) {
        install(lsa, null, false);
    }

    void flush(Database.Entry entry) {
        originate(entry.lsa.withAge(LSAHeader.MAX_AGE));
    }

    /** Returns whether an LSA fits in the database beside those that have been requested. If not, it counts a drop. */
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
    private boolean receive(OSPFNeighbor from, LSA lsa, boolean multicast, List<LSAHeader> directAcks) {
        long now = area.context.nanoTime();
        LSAHeader header = lsa.header();
        Database.Entry known = database.get(lsa.key());
        int recency = known == null ? 1 : header.compareRecency(known.header(now));
        boolean requested = from.requests.has(lsa.key());
        if (known == null && lsa.isFlushed() && !area.isAnyExchanging()) {
            directAcks.add(header);
        } else if (known == null || recency > 0) {
            if (known != null && known.flooded && !requested && now - known.installedAt < MIN_ARRIVAL) {
                tooSoon.count();
            } else if (admits(header, 0)) {
                accept(from, lsa, requested);
                noteWhoHeard(from, lsa, multicast);
            } else {
                // Without an acknowledgement the neighbour would repeat the LSA for ever.
                from.requests.remove(lsa.key());
                directAcks.add(header);
            }
        } else if (requested) {
            return false;
        } else if (recency == 0 && from.link.channel.slow) {
            boolean implied = from.retransmissions.remove(lsa.key());
            noteWhoHeard(from, lsa, multicast);
            // On a point-to-point link repeats are multicast too (section 8.1).
            if (!multicast || (!implied && from.link.channel.isPointToPoint())) {
                directAcks.add(header);
            } else if (implied ? from.link.isBackup() && from.isDesignated() : isRepeat(from, known, now)) {
                from.link.acks.soon(header);
            }
        } else if (recency == 0) {
            if (!from.retransmissions.remove(lsa.key())) {
                directAcks.add(header);
            } else if (from.link.isBackup() && from.isDesignated()) {
                from.link.acks.soon(header);
            }
        } else if (from.isAdjacent()
                && now - known.returnableAt >= 0
                && !(known.lsa.isFlushed() && known.lsa.header().sequence() == LSAHeader.LAST_SEQUENCE)) {
            known.returnableAt = now + MIN_ARRIVAL;
            from.link.output.send(from, lsa.key());
        }
        return true;
    }

    /**
     * Returns whether a duplicate is late enough to be a retransmission, which needs an acknowledgement. A neighbour's
     * first flood needs none, since our own flood answers it.
     */
    private static boolean isRepeat(OSPFNeighbor from, Database.Entry known, long now) {
        return from.isAdjacent()
                && now - known.installedAt
                        > from.link.channel.round().multipliedBy(2).toNanos();
    }

    /** Marks an LSA as offered to the routers in the sender's hello, which its flood has probably reached too. */
    private static void noteWhoHeard(OSPFNeighbor from, LSA lsa, boolean multicast) {
        if (multicast && from.link.channel.isOverheard()) {
            for (OSPFNeighbor other : from.link.neighbors()) {
                if (from.hears(other.routerId) && other.retransmissions.awaitsFlood(lsa.key())) {
                    other.retransmissions.offered(lsa.key());
                }
            }
        }
    }

    private void accept(OSPFNeighbor from, LSA lsa, boolean requested) {
        received.increment();
        boolean sentBack = install(lsa, from, !requested);
        if (!sentBack && (!from.link.isBackup() || from.isDesignated())) {
            from.link.acks.soon(lsa.header());
        }
        LSAKey key = lsa.key();
        if (key.router() == area.routerId || (key.type() == LSAKey.NETWORK && area.isOwnAddress(key.id()))) {
            area.origination.overtaken(key);
        }
    }

    /** Returns whether the LSA goes out again on the interface by which it came. */
    private boolean install(LSA lsa, @Nullable OSPFNeighbor from, boolean flooded) {
        Database.Entry entry = database.put(lsa, flooded);
        area.ageing.installed(entry);
        if (!entry.renewal) {
            area.spf.schedule();
        }
        boolean sentBack = false;
        for (OSPFInterface link : area.interfaces) {
            boolean ingress = from != null && from.link.equals(link);
            if (addToRetransmissionLists(link, lsa, from)
                    && !(from != null && ingress && (from.isDesignated() || from.isBackup() || link.isBackup()))) {
                link.output.flood(lsa.key());
                sentBack |= ingress;
            }
        }
        return sentBack;
    }

    /** Lists an LSA for each neighbour that may lack it, and returns whether any does (section 13.3). */
    private static boolean addToRetransmissionLists(OSPFInterface link, LSA lsa, @Nullable OSPFNeighbor from) {
        LSAHeader header = lsa.header();
        boolean needed = false;
        for (OSPFNeighbor neighbor : link.neighbors()) {
            neighbor.retransmissions.remove(header.key());
            if (neighbor.isAdjacent()
                    && !neighbor.requests.settle(header)
                    && !neighbor.equals(from)
                    && !neighbor.retransmissions.takeEarlyAck(header)
                    && !isServedByOrigin(neighbor, lsa, from)) {
                neighbor.retransmissions.add(header.key());
                needed = true;
            }
        }
        return needed;
    }

    /**
     * Returns whether the LSA's origin will deliver it to a neighbour: the origin was heard to flood it, and lists that
     * neighbour as adjacent.
     */
    private static boolean isServedByOrigin(OSPFNeighbor neighbor, LSA lsa, @Nullable OSPFNeighbor from) {
        return from != null
                && from.link.equals(neighbor.link)
                && from.link.channel.isOverheard()
                && from.routerId == lsa.key().router()
                && lsa.body() instanceof LSABody.Router router
                && router.links().stream()
                        .anyMatch(each -> each.type() == LSABody.Link.ROUTER && each.id() == neighbor.routerId);
    }
}

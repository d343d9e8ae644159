package io.pixstack.linkstate;

import static java.util.Objects.requireNonNull;

import io.pixstack.api.Counter;
import io.pixstack.api.Timer;
import io.pixstack.linkstate.internal.LSA;
import io.pixstack.linkstate.internal.LSAHeader;
import io.pixstack.linkstate.internal.LSAKey;
import io.pixstack.linkstate.internal.OSPFPacket;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Compares databases with one neighbour, in lock step (sections 10.6 to 10.8). */
final class DatabaseExchange {
    private static final int FIRST =
            OSPFPacket.Description.INITIAL | OSPFPacket.Description.MORE | OSPFPacket.Description.MASTER;

    private final OSPFNeighbor neighbor;
    private final OSPFInterface link;
    private final Database database;
    private final Timer repeat;
    private final Counter restarts;
    private final Set<LSAKey> toDescribe = new LinkedHashSet<>();
    private boolean master;
    private int sequence;
    private int repeats;
    private OSPFPacket.@Nullable Description lastSent;
    private OSPFPacket.@Nullable Description lastReceived;

    DatabaseExchange(OSPFNeighbor neighbor) {
        this.neighbor = neighbor;
        this.link = neighbor.link;
        this.database = link.area.database;
        repeat = link.context.timer(this::timedOut);
        restarts = link.context.counter("exchanges-restarted");
        sequence = link.context.random().nextInt() >>> 2;
    }

    void start() {
        master = true;
        sequence++;
        send(FIRST, List.of());
    }

    void stop() {
        repeat.cancel();
        toDescribe.clear();
        lastSent = null;
        lastReceived = null;
    }

    void receive(OSPFPacket.Description packet) {
        neighbor.twoWay();
        OSPFPacket.Description last = lastReceived;
        if (neighbor.state() == OSPFNeighbor.State.TWO_WAY && link.channel.slow && neighbor.mayBeAdjacent()) {
            invited(packet);
        } else if (neighbor.state() == OSPFNeighbor.State.EX_START) {
            negotiate(packet);
        } else if (last == null) {
            // The neighbour wants an adjacency and this router does not, which lasts until their elections agree.
            return;
        } else if (packet.flags() == last.flags()
                && packet.options() == last.options()
                && packet.sequence() == last.sequence()) {
            if (!master) {
                sendLast();
            }
        } else if (neighbor.state() != OSPFNeighbor.State.EXCHANGE
                || packet.has(OSPFPacket.Description.INITIAL)
                || packet.has(OSPFPacket.Description.MASTER) == master
                || packet.options() != last.options()
                || packet.sequence() != (master ? sequence : sequence + 1)) {
            restart("it has started the exchange of databases again");
        } else {
            accept(packet);
        }
    }

    /** Section 10.7. */
    void answer(OSPFPacket.Request request) {
        if (request.keys().stream().anyMatch(key -> database.get(key) == null)) {
            restart("it asked for an LSA that this router does not have");
        } else {
            request.keys().forEach(key -> link.output.send(neighbor, key));
        }
    }

    private void restart(String reason) {
        restarts.increment();
        neighbor.restartExchange(reason);
    }

    /** On a slow link the neighbour may start alone. If it will be the master, our initial packet would be wasted. */
    private void invited(OSPFPacket.Description packet) {
        if (isOutranked() && isOpening(packet) && link.adjacencies.hasRoom()) {
            negotiate(packet);
        } else {
            neighbor.asksForAdjacency();
        }
    }

    private boolean isOutranked() {
        return Integer.compareUnsigned(neighbor.routerId, link.area.routerId) > 0;
    }

    private static boolean isOpening(OSPFPacket.Description packet) {
        return packet.flags() == FIRST && packet.headers().isEmpty();
    }

    private void negotiate(OSPFPacket.Description packet) {
        boolean outranked = isOutranked();
        boolean opening = isOpening(packet);
        boolean yields = !packet.has(OSPFPacket.Description.INITIAL)
                && !packet.has(OSPFPacket.Description.MASTER)
                && packet.sequence() == sequence;
        if (outranked ? opening : yields) {
            master = !outranked;
            neighbor.advanceTo(OSPFNeighbor.State.EXCHANGE);
            for (Database.Entry entry : database.entries()) {
                if (entry.lsa.isFlushed()) {
                    neighbor.retransmissions.add(entry.lsa.key());
                } else {
                    toDescribe.add(entry.lsa.key());
                }
            }
            accept(packet);
        } else if (opening) {
            // The neighbour may not have been ready for our initial packet.
            sendLast();
        }
    }

    private void accept(OSPFPacket.Description packet) {
        lastReceived = packet;
        neighbor.madeProgress();
        long now = link.context.nanoTime();
        for (LSAHeader header : packet.headers()) {
            if (!header.key().isKnownType()) {
                restart("it described an LSA of an unknown type");
                return;
            }
            Database.Entry known = database.get(header.key());
            int recency = known == null ? 1 : header.compareRecency(known.header(now));
            if (recency > 0) {
                neighbor.requests.add(header);
            }
            if (recency >= 0) {
                // The neighbour has no use for our description of this LSA (RFC 5243).
                toDescribe.remove(header.key());
            }
        }
        sequence = master ? sequence + 1 : packet.sequence();
        boolean theyAreDone = !packet.has(OSPFPacket.Description.MORE);
        if (master && theyAreDone && isDone()) {
            finish();
        } else {
            describeMore(now);
            if (!master && theyAreDone && isDone()) {
                finish();
            }
        }
        neighbor.requests.proceed();
    }

    private boolean isDone() {
        return !requireNonNull(lastSent).has(OSPFPacket.Description.MORE);
    }

    private void finish() {
        repeat.cancel();
        neighbor.advanceTo(OSPFNeighbor.State.LOADING);
    }

    private void describeMore(long now) {
        int most = Math.max(1, (link.output.room - OSPFPacket.Description.FIXED_LENGTH) / LSAHeader.LENGTH);
        List<LSAHeader> headers = new ArrayList<>();
        for (Iterator<LSAKey> keys = toDescribe.iterator(); headers.size() < most && keys.hasNext(); keys.remove()) {
            Database.Entry entry = database.get(keys.next());
            if (entry != null) {
                headers.add(entry.header(now));
            }
        }
        send(
                (master ? OSPFPacket.Description.MASTER : 0) | (toDescribe.isEmpty() ? 0 : OSPFPacket.Description.MORE),
                headers);
    }

    private void send(int flags, List<LSAHeader> headers) {
        lastSent = new OSPFPacket.Description(link.settings.mtu(), LSA.EXTERNAL_ROUTING, flags, sequence, headers);
        repeats = 0;
        sendLast();
    }

    private void timedOut() {
        repeats++;
        sendLast();
    }

    private void sendLast() {
        link.output.transmit(neighbor, requireNonNull(lastSent));
        if (master) {
            repeat.start(link.channel.answerWait(repeats));
        } else {
            repeat.cancel();
        }
    }
}

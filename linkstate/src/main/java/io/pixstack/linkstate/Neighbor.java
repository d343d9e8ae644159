package io.pixstack.linkstate;

import io.pixstack.api.Timer;
import io.pixstack.api.address.IPv4Address;
import io.pixstack.api.internal.SequenceHistory;
import io.pixstack.linkstate.internal.OSPFPacket;
import java.time.Duration;

/** Another router on one of our links, and how far we have got with it (section 10.3). */
final class Neighbor {
    /** In the order in which an adjacency forms. */
    enum State {
        INIT,
        TWO_WAY,
        EX_START,
        EXCHANGE,
        LOADING,
        FULL
    }

    final OSPFInterface link;
    final int address;
    final int routerId;
    final SequenceHistory signatures = new SequenceHistory();
    final Exchange exchange;
    final Requests requests;
    final Retransmissions retransmissions;

    private final Timer inactivity;
    private State state = State.INIT;
    private Election.Candidate candidate;
    private long heardAt;

    Neighbor(OSPFInterface link, int address, int routerId) {
        this.link = link;
        this.address = address;
        this.routerId = routerId;
        candidate = new Election.Candidate(address, routerId, 0, 0, 0);
        inactivity = link.context.timer(() -> link.lose(this, "it has fallen silent"));
        exchange = new Exchange(this);
        requests = new Requests(this);
        retransmissions = new Retransmissions(this);
    }

    State state() {
        return state;
    }

    Election.Candidate candidate() {
        return candidate;
    }

    boolean isTwoWay() {
        return state != State.INIT;
    }

    /** Returns whether it takes part in flooding. */
    boolean isAdjacent() {
        return isExchanging() || state == State.FULL;
    }

    boolean isExchanging() {
        return state == State.EXCHANGE || state == State.LOADING;
    }

    boolean isDesignated() {
        return link.designated == address;
    }

    boolean isBackup() {
        return link.backup == address;
    }

    Duration expiresIn() {
        return Duration.ofSeconds(link.settings.deadSeconds()).minusNanos(link.context.nanoTime() - heardAt);
    }

    void heard(OSPFPacket.Hello hello) {
        candidate = new Election.Candidate(address, routerId, hello.priority(), hello.designated(), hello.backup());
        heardAt = link.context.nanoTime();
        inactivity.start(Duration.ofSeconds(link.settings.deadSeconds()));
    }

    void twoWay() {
        if (state == State.INIT) {
            state = State.TWO_WAY;
            reviewAdjacency();
            link.neighborChanged();
        }
    }

    void oneWay() {
        fallBackTo(State.INIT, "it no longer hears this router");
        link.neighborChanged();
    }

    /** Section 10.4. */
    void reviewAdjacency() {
        boolean wanted = !link.isBroadcast() || link.isElected() || isDesignated() || isBackup();
        if (wanted && state == State.TWO_WAY) {
            restartExchange("");
        } else if (!wanted && state.compareTo(State.TWO_WAY) > 0) {
            fallBackTo(State.TWO_WAY, "neither is designated");
        }
    }

    void restartExchange(String reason) {
        fallBackTo(State.EX_START, reason);
        exchange.start();
    }

    void advanceTo(State next) {
        state = next;
        if (next == State.FULL) {
            link.context.note("is adjacent to {}", new IPv4Address(address));
            link.area.linksChanged();
        }
    }

    void close(String reason) {
        fallBackTo(State.INIT, reason);
        inactivity.cancel();
    }

    private void fallBackTo(State earlier, String reason) {
        if (state == State.FULL) {
            link.context.note("lost its adjacency with {}: {}", new IPv4Address(address), reason);
            link.area.linksChanged();
        }
        state = earlier;
        exchange.stop();
        requests.clear();
        retransmissions.clear();
        link.outbox.forget(this);
    }
}

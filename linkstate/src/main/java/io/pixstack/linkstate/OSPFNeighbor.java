package io.pixstack.linkstate;

import io.pixstack.api.Timer;
import io.pixstack.api.address.IPv4Address;
import io.pixstack.api.util.Durations;
import io.pixstack.ip.routing.SequenceHistory;
import io.pixstack.linkstate.internal.OSPFPacket;
import java.time.Duration;
import java.util.Set;
import java.util.stream.Collectors;

/** Another router on one of our links, and the state of our adjacency with it (section 10.3). */
final class OSPFNeighbor {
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
    final DatabaseExchange exchange;
    final RequestList requests;
    final RetransmissionList retransmissions;

    private final Timer inactivity;
    private State state = State.INIT;
    private Election.Candidate candidate;
    private long heardAt;

    /** On a slow link, the routers that the neighbour's last hello listed. */
    private Set<Integer> hears = Set.of();

    private boolean agrees;
    private boolean deadIntervalExtended;
    private boolean wantsAdjacency;
    private long twoWayAt;
    private long progressAt;
    private boolean reached;
    private long unreachedAt;

    OSPFNeighbor(OSPFInterface link, int address, int routerId) {
        this.link = link;
        this.address = address;
        this.routerId = routerId;
        candidate = new Election.Candidate(address, routerId, 0, 0, 0);
        unreachedAt = link.context.nanoTime();
        inactivity = link.context.timer(this::inactivityExpired);
        exchange = new DatabaseExchange(this);
        requests = new RequestList(this);
        retransmissions = new RetransmissionList(this);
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

    /** Returns whether the neighbour takes part in flooding. */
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
        return Duration.ofSeconds(link.settings.deadSeconds() * (deadIntervalExtended ? 2L : 1L))
                .minus(since(heardAt));
    }

    void heard(OSPFPacket.Hello hello) {
        candidate = new Election.Candidate(address, routerId, hello.priority(), hello.designated(), hello.backup());
        agrees = true;
        if (link.channel.slow) {
            hears = hello.neighbors().stream()
                    .limit(OSPFInterface.MAX_NEIGHBORS)
                    .collect(Collectors.toSet());
        }
        restartInactivity();
    }

    /** Where hellos are often lost, any packet keeps the neighbour alive (RFC 4222, section 2, recommendation 2). */
    void heardOtherPacket() {
        if (link.channel.slow && agrees) {
            restartInactivity();
        }
    }

    /** Records that the neighbour's settings no longer match ours, so that its other packets stop keeping it alive. */
    void disagrees() {
        agrees = false;
    }

    boolean hears(int router) {
        return hears.contains(router);
    }

    int hearsCount() {
        return hears.size();
    }

    Duration twoWayFor() {
        return since(twoWayAt);
    }

    /** Records whether a chain of adjacencies joins the neighbour to this router. */
    void setReached(boolean now) {
        if (reached && !now) {
            unreachedAt = link.context.nanoTime();
        }
        reached = now;
    }

    Duration unreachedFor() {
        return reached ? Duration.ZERO : Durations.min(since(unreachedAt), twoWayFor());
    }

    boolean wantsAdjacency() {
        return wantsAdjacency;
    }

    void asksForAdjacency() {
        if (link.channel.slow && state == State.TWO_WAY) {
            wantsAdjacency = true;
            link.adjacencies.review();
        }
    }

    void madeProgress() {
        progressAt = link.context.nanoTime();
    }

    boolean isMakingProgress() {
        return (state == State.EX_START || isExchanging())
                && since(progressAt)
                                .compareTo(link.channel
                                        .stretch(link.settings.retransmit())
                                        .multipliedBy(2))
                        < 0;
    }

    /** Section 10.4. */
    boolean mayBeAdjacent() {
        return !link.isBroadcast() || link.isElected() || isDesignated() || isBackup();
    }

    void twoWay() {
        if (state == State.INIT) {
            state = State.TWO_WAY;
            twoWayAt = link.context.nanoTime();
            reviewAdjacency();
            link.neighborChanged();
        }
    }

    void oneWay() {
        fallBackTo(State.INIT, "it no longer hears this router");
        link.neighborChanged();
    }

    void reviewAdjacency() {
        boolean wanted = mayBeAdjacent();
        if (wanted && state == State.TWO_WAY && link.channel.slow) {
            link.adjacencies.review();
        } else if (wanted && state == State.TWO_WAY) {
            restartExchange("");
        } else if (!wanted && state.compareTo(State.TWO_WAY) > 0) {
            fallBackTo(State.TWO_WAY, "neither is designated");
        }
    }

    void restartExchange(String reason) {
        fallBackTo(State.EX_START, reason);
        madeProgress();
        exchange.start();
    }

    void advanceTo(State next) {
        state = next;
        if (next == State.FULL) {
            link.context.note("is adjacent to {}", new IPv4Address(address));
            link.area.linksChanged();
            link.adjacencies.reviewNow();
        }
    }

    void close(String reason) {
        fallBackTo(State.INIT, reason);
        inactivity.cancel();
    }

    private void restartInactivity() {
        heardAt = link.context.nanoTime();
        deadIntervalExtended = false;
        inactivity.start(Duration.ofSeconds(link.settings.deadSeconds()));
    }

    /** On a jammed channel the neighbour gets a second dead interval, since its hellos may merely have collided. */
    private void inactivityExpired() {
        if (!deadIntervalExtended && link.channel.isJammed()) {
            deadIntervalExtended = true;
            inactivity.start(Duration.ofSeconds(link.settings.deadSeconds()));
        } else {
            link.removeNeighbor(this, "it has fallen silent");
        }
    }

    private Duration since(long time) {
        return Duration.ofNanos(link.context.nanoTime() - time);
    }

    private void fallBackTo(State earlier, String reason) {
        if (state == State.FULL) {
            link.context.note("lost its adjacency with {}: {}", new IPv4Address(address), reason);
            link.area.linksChanged();
        }
        state = earlier;
        wantsAdjacency = false;
        exchange.stop();
        requests.clear();
        retransmissions.clear();
        link.output.forget(this);
    }
}

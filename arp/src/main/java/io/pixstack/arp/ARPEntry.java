package io.pixstack.arp;

import static java.util.Objects.requireNonNull;

import io.pixstack.api.Context;
import io.pixstack.api.Control;
import io.pixstack.api.ControlTable;
import io.pixstack.api.Controllable;
import io.pixstack.api.Message;
import io.pixstack.api.Session;
import io.pixstack.api.Timer;
import io.pixstack.api.address.Address;
import io.pixstack.api.util.Durations;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/** One neighbour's mapping, from the first need of it until it expires. */
final class ARPEntry<P extends Address, L extends Address> {
    final P address;

    private final ARPCache<P, L> cache;
    private final Context context;
    private final ARPLink<P, L> link;
    private final AddressQuery<P, L> query;

    /** Ages the mapping. Before there is a mapping, it delays the use of an overheard answer. */
    private final Timer timer;

    private @Nullable L linkAddress;
    private @Nullable L overheard;
    private @Nullable AddressConflict<P, L> conflict;
    private @Nullable Session session;
    private @Nullable ControlTable whileWaiting;
    private @Nullable CompletableFuture<Resolution<L>> outcome;
    private boolean removed;
    private boolean everUsed;

    /** Whether the mapping was used since it was last checked. It is a flag so that sending need not read the clock. */
    private boolean used;

    private long usedAt;
    private long confirmedAt;
    private long recheckAt;
    private long refreshAt;
    private long expiresAt;

    ARPEntry(ARPCache<P, L> cache, P address, boolean everUsed) {
        this.cache = cache;
        this.context = cache.context;
        this.link = cache.link;
        this.address = address;
        this.everUsed = everUsed;
        timer = context.timer(this::timerFired);
        query = new AddressQuery<>(cache.requester, address, this::unanswered);
    }

    boolean isRemoved() {
        return removed;
    }

    boolean isResolved() {
        return linkAddress != null;
    }

    boolean isAwaited() {
        return outcome != null;
    }

    boolean wasUsedMapping() {
        return everUsed && isResolved();
    }

    boolean isAt(L station) {
        return station.equals(linkAddress);
    }

    boolean isInUseAt(L station) {
        return isAt(station) && !cache.isIdle(this);
    }

    void send(Message message) {
        Session open = session;
        if (open == null) {
            cache.waiting.add(address, message);
        } else {
            open.xPush(message);
        }
        noteWanted();
    }

    /**
     * Passes a control to the link's session to the neighbour. Until there is a session, one waiting message makes the
     * path count as full. A sender that heeds back-pressure then builds no backlog to swamp the link with later.
     */
    <R> Optional<R> xControl(Control<R> control, Controllable below) {
        if (session != null) {
            return session.xControl(control);
        }
        if (!cache.waiting.hasAnyFor(address)) {
            return below.xControl(control);
        }
        if (whileWaiting == null) {
            whileWaiting = cache.senders.expose(new ControlTable(), () -> removed || session != null);
        }
        return whileWaiting.xControl(control, below);
    }

    CompletableFuture<Resolution<L>> resolve() {
        CompletableFuture<Resolution<L>> result;
        if (linkAddress != null) {
            result = CompletableFuture.completedFuture(new Resolution.Cached<>(linkAddress));
        } else {
            if (outcome == null) {
                outcome = new CompletableFuture<>();
            }
            result = outcome.copy();
        }
        noteWanted();
        return result;
    }

    /** Records a station's claim to the address. The mapping moves only once any present holder fails to answer. */
    void confirm(L heard) {
        L present = linkAddress;
        if (present == null || heard.equals(present)) {
            if (conflict != null) {
                conflict.holderAnswered();
            }
            accept(heard);
        } else if (query.isAskingAll()) {
            yieldTo(heard);
        } else if (cache.isIdle(this) && link.times().isSlow()) {
            // An idle mapping is not worth the airtime of a check. Whoever needs the address will ask, and hear from
            // both stations.
            cache.remove(this);
        } else if (conflict().claimed(present, heard)) {
            accept(heard);
        }
    }

    private AddressConflict<P, L> conflict() {
        if (conflict == null) {
            conflict = new AddressConflict<>(cache, address, this::yieldTo);
        }
        return conflict;
    }

    private void yieldTo(L winner) {
        conflict().moved(requireNonNull(linkAddress), winner);
        accept(winner);
    }

    private void accept(L heard) {
        long now = context.nanoTime();
        long lifetime = link.times().lifetime().toNanos();
        if (used) {
            usedAt = now;
        } else if (now - usedAt > lifetime) {
            cache.setIdle(this, true);
        }
        used = false;
        overheard = null;
        query.answered();
        confirmedAt = now;
        recheckAt = linkAddress == null ? now : recheckAt;
        refreshAt = now + (long) (lifetime * (0.7 + context.random().nextDouble() / 10));
        expiresAt = now + lifetime;
        age();
        if (!heard.equals(linkAddress)) {
            moveTo(heard);
        }
    }

    /**
     * As {@link #confirm}, after a random delay, for an answer that many stations heard. If all sent their waiting
     * messages at once, those would collide.
     */
    void confirmAfterJitter(L heard) {
        if (isResolved()) {
            confirm(heard);
            return;
        }
        query.answered();
        overheard = heard;
        if (!timer.isRunning()) {
            timer.start(Durations.upTo(link.times().crowdSpread(), context.random()));
        }
    }

    void recheckIfAt(L station) {
        ARPTimes times = link.times();
        if (isAt(station) && !isAsking() && context.nanoTime() - recheckAt >= 0 && !times.isJammed()) {
            putOffRecheck();
            ask(times.recheckTries());
        }
    }

    void putOffRecheck() {
        recheckAt = context.nanoTime() + link.times().checkGap().toNanos();
    }

    void timedOut() {
        settle(new Resolution.TimedOut<>());
    }

    Neighbor<P, L> snapshot() {
        long left = linkAddress == null ? 0 : Math.max(0, expiresAt - context.nanoTime());
        return new Neighbor<>(address, Optional.ofNullable(linkAddress), isAsking(), Duration.ofNanos(left));
    }

    void close() {
        removed = true;
        if (conflict != null) {
            conflict.close();
        }
        query.stop();
        timer.cancel();
        cache.senders.release();
        if (session != null) {
            session.close();
        }
    }

    private boolean isAsking() {
        return query.isRunning() || overheard != null;
    }

    private void moveTo(L heard) {
        cache.answered(this);
        if (session != null) {
            session.close();
            cache.changes.increment();
        }
        linkAddress = heard;
        session = link.open(heard);
        cache.waiting.take(address).forEach(session::xPush);
        cache.senders.release();
        settle(new Resolution.Found<>(heard));
    }

    private void settle(Resolution<L> result) {
        CompletableFuture<Resolution<L>> pending = outcome;
        outcome = null;
        if (pending != null) {
            pending.complete(result);
        }
    }

    private void noteWanted() {
        if (!used) {
            noteUse();
        }
        // A scan wants each address only once, so an address that is wanted again goes ahead of the scan's requests.
        if (linkAddress == null && cache.wantedAgain(this)) {
            query.moveToFront();
        }
    }

    private void noteUse() {
        used = true;
        everUsed = true;
        usedAt = context.nanoTime();
        cache.setIdle(this, false);
        if (!isAsking() && (linkAddress == null || usedAt - refreshAt >= 0)) {
            ask(link.times().tries());
        }
    }

    private void timerFired() {
        if (overheard != null) {
            confirm(overheard);
        } else {
            age();
        }
    }

    private void age() {
        long now = context.nanoTime();
        if (now - expiresAt >= 0 && !extendIfJammed(now)) {
            cache.remove(this);
        } else if (now - refreshAt < 0) {
            timer.start(Duration.ofNanos(refreshAt - now));
        } else if (used) {
            ask(link.times().tries());
        } else {
            timer.start(Duration.ofNanos(expiresAt - now));
        }
    }

    /**
     * Extends a mapping in use, up to a second lifetime, while the channel is jammed: silence then says nothing of the
     * neighbour. Returns whether it did.
     */
    private boolean extendIfJammed(long now) {
        ARPTimes times = link.times();
        long lifetime = times.lifetime().toNanos();
        if (!times.isJammed() || cache.isIdle(this) || now - usedAt > lifetime || now - confirmedAt >= 2 * lifetime) {
            return false;
        }
        expiresAt = now + times.checkGap().toNanos();
        refreshAt = expiresAt;
        return true;
    }

    private void ask(int tries) {
        timer.cancel();
        query.start(tries, linkAddress, cache.isStranger(this));
    }

    private void unanswered() {
        if (linkAddress == null) {
            cache.fail(this);
            return;
        }
        // Keep the mapping until it expires. Ask again only if it is used again, and then only after a pause.
        long now = context.nanoTime();
        used = false;
        long pause = Math.min(link.times().checkGap().toNanos(), expiresAt - now);
        refreshAt = now + Math.max(refreshAt - now, pause);
        age();
    }
}

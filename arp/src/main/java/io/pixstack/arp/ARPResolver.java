package io.pixstack.arp;

import io.pixstack.api.Context;
import io.pixstack.api.Control;
import io.pixstack.api.Controls;
import io.pixstack.api.DropReason;
import io.pixstack.api.Message;
import io.pixstack.api.Protocol;
import io.pixstack.api.Session;
import io.pixstack.api.address.Address;
import io.pixstack.api.address.AddressType;
import io.pixstack.api.config.BadInputException;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.BiConsumer;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Finds the link addresses of one protocol's neighbours on one link, and sends that protocol's messages to them. It
 * never blocks. Resolvers for different protocols may share a link.
 *
 * @param <P> the protocol's addresses
 * @param <L> the link's addresses
 */
public final class ARPResolver<P extends Address, L extends Address> implements AutoCloseable {
    /**
     * Gives up an automatic address.
     *
     * @param <P> the protocol's addresses
     */
    @FunctionalInterface
    public interface Mover<P> {
        /** Chooses an address that is not taken, and calls {@link #setAddress}. Returns false if there is none. */
        boolean move(Predicate<P> taken);
    }

    private final Protocol<L> below;
    private final InverseQueries<P, L> inverse;
    private final ARPLink<P, L> link;
    private final ARPCache<P, L> cache;
    private final ARPResponder<P, L> responder;
    private final @Nullable GratuitousARP gratuitous;
    private final DropReason cacheFull;
    private final DropReason afterClose;
    private boolean closed;

    /**
     * Starts answering requests for {@code own}.
     *
     * @param etherType the protocol's EtherType, which the link turns into its own number
     * @param undeliverable takes back each message whose neighbour did not answer, after its drop has been counted
     * @throws BadInputException if the link does not use ARP, or cannot carry the protocol
     */
    public ARPResolver(
            Context context,
            Protocol<L> link,
            int etherType,
            AddressType<P> addressType,
            P own,
            BiConsumer<P, Message> undeliverable) {
        Context scoped = context.forLayer("arp");
        this.below = link;
        this.link = new ARPLink<>(link, etherType, addressType, own);
        cache = new ARPCache<>(scoped, this.link, undeliverable);
        gratuitous =
                link.xControl(Controls.ARP_ANNOUNCEMENTS).orElse(false) ? new GratuitousARP(scoped, this.link) : null;
        inverse = new InverseQueries<>(scoped, this.link);
        responder = new ARPResponder<>(scoped, this.link, cache, gratuitous, inverse);
        cacheFull = scoped.dropReason("cache-full");
        afterClose = scoped.dropReason("closed");
        this.link.listen(responder);
    }

    /**
     * Opens a path to a neighbour, which stays valid while the mapping is found, changes or expires. While the mapping
     * is known, a push allocates nothing. While it is not, the message waits, and the path is not writable.
     */
    public Session xOpen(P neighbor) {
        return new NeighborSession(neighbor);
    }

    /** Finds a neighbour's link address. The future completes on the stack's thread. */
    public CompletableFuture<Resolution<L>> resolve(P neighbor) {
        ARPEntry<P, L> entry = closed ? null : cache.need(neighbor);
        return entry == null ? CompletableFuture.completedFuture(new Resolution.TimedOut<>()) : entry.resolve();
    }

    /** Forgets the mapping of a neighbour that may have gone, and then does as {@link #resolve}. */
    public CompletableFuture<Resolution<L>> resolveAfresh(P neighbor) {
        Optional.ofNullable(cache.find(neighbor)).filter(ARPEntry::isResolved).ifPresent(cache::remove);
        return resolve(neighbor);
    }

    /**
     * Asks a station for its protocol address, by Inverse ARP (RFC 2390). The future completes on the stack's thread, and is
     * empty if no answer comes within {@link #patience()}.
     */
    public CompletableFuture<Optional<P>> resolveInverse(L station) {
        return isWorking() && link.isOtherStation(station)
                ? inverse.ask(station)
                : CompletableFuture.completedFuture(Optional.empty());
    }

    /**
     * Changes this node's address, and tells the neighbours. The cache is kept.
     *
     * @param mover for an automatic address, which is probed for and gives way in a clash; null for a fixed one
     */
    public void setAddress(P own, @Nullable Mover<P> mover) {
        P former = link.own();
        link.setOwn(own);
        if (mover == null) {
            responder.claim().ifPresent(claim -> claim.setEnabled(false));
            responder.setClaim(null);
        } else if (responder.claim().isEmpty()) {
            responder.setClaim(new AutoClaim<>(cache, mover));
        }
        responder.claim().ifPresent(claim -> claim.setEnabled(isWorking()));
        if (!own.equals(former)) {
            responder.cancelPendingReplies();
            responder.claim().ifPresent(AutoClaim::startAfresh);
            if (isWorking()) {
                cache.clashes.left(former);
                if (gratuitous != null) {
                    gratuitous.setEnabled(false);
                    gratuitous.setEnabled(true);
                }
            }
        }
    }

    /**
     * Takes hearsay, such as a roster's, that a station has this address and no other. That makes no mapping, but it ends
     * those that disagree, and may reveal a clash.
     */
    public void toldOf(P address, L station) {
        if (isWorking() && link.isOtherStation(station)) {
            cache.forgetOthersAt(station, address);
            if (address.equals(link.own())) {
                responder.clashesWith(station);
            }
        }
    }

    /** Returns a neighbour's link address if it is known. This sends nothing, and does not count as use. */
    public Optional<L> lookup(P neighbor) {
        return Optional.ofNullable(cache.find(neighbor))
                .flatMap(entry -> entry.snapshot().linkAddress());
    }

    /**
     * Checks the mappings to a station that the link could not reach. They stay in use until they expire, even if no
     * answer comes, since the station is more likely out of reach than replaced.
     */
    public void recheck(L station) {
        cache.entries().forEach(entry -> entry.recheckIfAt(station));
    }

    /**
     * Learns a mapping from one of the protocol's own packets, which saves requests on a slow link.
     *
     * @param unrelayed whether the packet is of a kind that no router passes on. If not, it only confirms a mapping.
     */
    public void heard(P neighbor, L station, boolean unrelayed) {
        if (closed || !cache.requester.isEnabled() || !link.isOtherStation(station) || neighbor.equals(link.own())) {
            return;
        }
        ARPEntry<P, L> known = cache.find(neighbor);
        if (known == null) {
            if (unrelayed && neighbor.isUnicast()) {
                cache.learn(neighbor, station);
            }
        } else if (unrelayed || known.isAt(station)) {
            cache.requester.history.answered(neighbor);
            known.confirmAfterJitter(station);
        }
        if (unrelayed && neighbor.isUnicast()) {
            inverse.answered(station, neighbor);
        }
    }

    /** Returns the longest that a resolution takes, unless so many run at once that the rate limit delays it. */
    public Duration patience() {
        return link.times().maxResolutionTime();
    }

    /**
     * Returns the longest that one neighbour's resolution takes: zero if it is known, and more than usual if it has
     * lately been absent.
     */
    public Duration patience(P neighbor) {
        if (lookup(neighbor).isPresent()) {
            return Duration.ZERO;
        }
        Duration wait = cache.requester.history.delay(neighbor);
        return wait.isZero()
                ? patience()
                : patience().plus(wait).plus(link.times().jitter(wait));
    }

    /** Returns the cache, oldest entry first. */
    public List<Neighbor<P, L>> neighbors() {
        return cache.entries().stream().map(entry -> entry.snapshot()).toList();
    }

    /** Stops or resumes asking and answering, as the interface goes down or comes up. Mappings age as usual. On a link that wants {@link Controls#ARP_ANNOUNCEMENTS}, going down forgets them instead, and coming up announces the address. */
    public void setEnabled(boolean enabled) {
        cache.requester.setEnabled(enabled);
        responder.claim().ifPresent(claim -> claim.setEnabled(isWorking()));
        if (!enabled) {
            cache.clashes.cancel();
            inverse.endAll();
            responder.cancelPendingReplies();
        }
        if (gratuitous != null) {
            gratuitous.setEnabled(enabled && !closed);
            if (!enabled) {
                // A neighbour that is replaced meanwhile learns this node from the announcement, and so never asks.
                cache.forgetMappings();
            }
        }
    }

    /** Drops the waiting messages, and leaves the link. */
    @Override
    public void close() {
        closed = true;
        if (gratuitous != null) {
            gratuitous.setEnabled(false);
        }
        responder.cancelPendingReplies();
        responder.claim().ifPresent(claim -> claim.setEnabled(false));
        cache.clashes.cancel();
        inverse.endAll();
        link.stopListening(responder);
        cache.close();
    }

    private boolean isWorking() {
        return !closed && cache.requester.isEnabled();
    }

    private final class NeighborSession implements Session {
        private final P neighbor;
        private @Nullable ARPEntry<P, L> entry;

        NeighborSession(P neighbor) {
            this.neighbor = neighbor;
        }

        @Override
        public void xPush(Message message) {
            if (entry == null || entry.isRemoved()) {
                entry = closed ? null : cache.need(neighbor);
            }
            if (entry != null) {
                entry.send(message);
            } else {
                (closed ? afterClose : cacheFull).drop(message);
            }
        }

        @Override
        public <R> Optional<R> xControl(Control<R> control) {
            ARPEntry<P, L> present = cache.find(neighbor);
            return present == null ? below.xControl(control) : present.xControl(control, below);
        }

        @Override
        public void close() {}
    }
}

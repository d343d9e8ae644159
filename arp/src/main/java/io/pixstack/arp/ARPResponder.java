package io.pixstack.arp;

import io.pixstack.api.Context;
import io.pixstack.api.Counter;
import io.pixstack.api.DropReason;
import io.pixstack.api.Message;
import io.pixstack.api.Participants;
import io.pixstack.api.Receiver;
import io.pixstack.api.address.Address;
import io.pixstack.api.util.RateLimit;
import io.pixstack.arp.internal.ARPPacket;
import java.time.Duration;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** RFC 826's "Packet Reception": learns from what arrives, and answers requests for this node. */
final class ARPResponder<P extends Address, L extends Address> implements Receiver<L> {
    private static final Duration BETWEEN_WARNINGS = Duration.ofHours(1);

    private final Context context;
    private final ARPLink<P, L> link;
    private final ARPCache<P, L> cache;
    private final @Nullable GratuitousARP gratuitous;
    private final SharedReplies<P, L> sharedReplies;

    /** Strangers have their own limit, so that a flood of requests cannot starve the neighbours in use. */
    private final RateLimit repliesToStrangers;

    private final RateLimit repliesToNeighbors;
    private final RateLimit warnings;
    private final Counter received;
    private final Counter repliesSent;
    private final Counter repliesWithheld;
    private final Counter otherProtocol;
    private final DropReason malformed;
    private final DropReason badSender;
    private final DropReason conflict;
    private final DropReason rateLimited;
    private final DropReason disabled;
    private final InverseQueries<P, L> inverse;
    private @Nullable AutoClaim<P, L> claim;
    private @Nullable L lastAsker;

    /** Until this time, a request from a second station makes the reply go by broadcast too. */
    private long crowdUntil;

    ARPResponder(
            Context context,
            ARPLink<P, L> link,
            ARPCache<P, L> cache,
            @Nullable GratuitousARP gratuitous,
            InverseQueries<P, L> inverse) {
        this.inverse = inverse;
        this.context = context;
        this.link = link;
        this.cache = cache;
        this.gratuitous = gratuitous;
        ARPTimes times = link.times();
        repliesToStrangers = new RateLimit(context, times.packetGap(), times.burst());
        repliesToNeighbors = new RateLimit(context, times.packetGap(), times.burst());
        warnings = new RateLimit(context, BETWEEN_WARNINGS, 1);
        received = context.counter("packets-received");
        repliesSent = context.counter("replies-sent");
        repliesWithheld = context.counter("replies-withheld");
        otherProtocol = context.counter("other-protocol");
        malformed = context.dropReason("malformed");
        badSender = context.dropReason("bad-sender");
        conflict = context.dropReason("address-conflict");
        rateLimited = context.dropReason("reply-rate-limit");
        disabled = context.dropReason("disabled");
        sharedReplies = new SharedReplies<>(context, link);
    }

    /** Returns what holds this node's address, if that is automatic. */
    Optional<AutoClaim<P, L>> claim() {
        return Optional.ofNullable(claim);
    }

    void setClaim(@Nullable AutoClaim<P, L> claim) {
        this.claim = claim;
    }

    /** Takes a sign that another station has this node's address. */
    void clashesWith(L station) {
        if (claim != null) {
            claim.suspect(station);
        } else if (gratuitous != null) {
            gratuitous.defend();
        } else {
            cache.clashes.defend(station);
        }
    }

    /** Forgets the replies that have yet to be sent. */
    void cancelPendingReplies() {
        sharedReplies.clear();
    }

    @Override
    public void xDemux(Participants<L> participants, Message packet) {
        if (!cache.requester.isEnabled()) {
            disabled.drop(packet);
        } else if (!ARPPacket.isComplete(packet)) {
            malformed.drop(packet);
        } else if (!link.isForThisProtocol(packet)) {
            // Not a drop: another resolver on this link may want it.
            otherProtocol.increment();
        } else if (!link.hasOurFormat(packet)) {
            malformed.drop(packet);
        } else {
            receive(link.read(packet), link.broadcast().equals(participants.local()), packet);
        }
    }

    private void receive(ARPLink.Received<P, L> heard, boolean broadcast, Message packet) {
        L station = heard.senderLink();
        if (!ARPPacket.isKnown(heard.operation())) {
            malformed.drop(packet);
        } else if (station.equals(link.ownLink())
                && heard.sender().equals(link.own())
                && heard.operation() == ARPPacket.REPLY) {
            // Another station has passed this node's reply on.
            received.increment();
        } else if (!link.isOtherStation(station)) {
            badSender.drop(packet);
        } else if (heard.sender().equals(link.own())) {
            receiveRival(station, packet);
        } else {
            received.increment();
            Optional<ARPPacket.Standing> standing = ARPPacket.standing(packet);
            if (claim != null && heard.sender().isUnicast()) {
                claim.heardElsewhere(station, heard.sender());
            }
            if (standing.isPresent()) {
                receiveProbe(heard, standing.get(), broadcast, packet);
            } else if (heard.operation() == ARPPacket.REQUEST || heard.operation() == ARPPacket.REPLY) {
                forgetIfLeft(heard);
                mergeAndAnswer(heard, broadcast && link.times().isSlow(), packet);
            } else if (!broadcast) {
                receiveInverse(heard, packet);
            }
        }
    }

    private void receiveRival(L station, Message packet) {
        boolean verdict = link.answersOurProbe(packet);
        conflict.drop(packet);
        if (claim != null && verdict) {
            claim.giveWay(station);
            return;
        }
        clashesWith(station);
        if (claim == null && warnings.tryAcquire()) {
            context.warn("{} also claims this node's address {}; give one of them another", station, link.own());
        }
    }

    private void receiveProbe(
            ARPLink.Received<P, L> probe, ARPPacket.Standing standing, boolean broadcast, Message packet) {
        cache.forgetOthersAt(probe.senderLink(), probe.target());
        boolean yields = claim != null && claim.yieldsTo(probe.senderLink(), probe.target(), standing, broadcast);
        if (!yields && probe.target().equals(link.own())) {
            answer(probe, false, false, packet);
            if (gratuitous != null) {
                gratuitous.defend();
            }
        }
    }

    private void receiveInverse(ARPLink.Received<P, L> heard, Message packet) {
        if (heard.operation() == ARPPacket.INVERSE_REQUEST) {
            answer(heard, false, false, packet);
        } else {
            cache.forgetOthersAt(heard.senderLink(), heard.sender());
        }
        learn(heard.sender(), heard.senderLink());
    }

    private void learn(P address, L station) {
        if (address.isUnicast()) {
            ARPEntry<P, L> known = cache.find(address);
            cache.requester.history.answered(address);
            if (known == null) {
                cache.learn(address, station);
            } else {
                known.confirm(station);
            }
            inverse.answered(station, address);
        }
    }

    /** A station that asks for an address no longer has it. */
    private void forgetIfLeft(ARPLink.Received<P, L> heard) {
        ARPEntry<P, L> sought = cache.find(heard.target());
        if (heard.operation() == ARPPacket.REQUEST
                && heard.sender().isUnicast()
                && !heard.sender().equals(heard.target())
                && sought != null
                && sought.isAt(heard.senderLink())) {
            cache.remove(sought);
        }
    }

    /** {@code shared} says that the packet was broadcast on a slow link, where all stations learn from it. */
    private void mergeAndAnswer(ARPLink.Received<P, L> heard, boolean shared, Message packet) {
        boolean forUs = heard.target().equals(link.own());
        boolean request = heard.operation() == ARPPacket.REQUEST;
        ARPEntry<P, L> known = cache.find(heard.sender());
        // The reply goes before the messages that the merge releases, because the asker is holding its own.
        if (request && forUs) {
            answer(heard, shared, known != null && known.isInUseAt(heard.senderLink()), packet);
        } else if (request && shared) {
            cache.requester.history.heard(heard.target(), heard.sender(), heard.forAll());
            ARPEntry<P, L> sought = cache.find(heard.target());
            if (sought != null && heard.forAll()) {
                sought.putOffRecheck();
            }
        } else if (!request && !shared && cache.requester.history.askedForAll(heard.sender())) {
            // Other software replies only to the asker. Repeat the reply for the stations that withheld their own
            // requests.
            sharedReplies.share(heard.sender(), heard.senderLink(), link.own(), link.ownLink());
        }
        if (shared) {
            sharedReplies.cancel(heard.sender());
        }
        cache.requester.history.answered(heard.sender());
        if (known != null && shared && !forUs) {
            known.confirmAfterJitter(heard.senderLink());
        } else if (known != null) {
            known.confirm(heard.senderLink());
        } else if ((forUs || shared) && heard.sender().isUnicast()) {
            cache.learn(heard.sender(), heard.senderLink());
        }
        if (heard.sender().isUnicast()) {
            inverse.answered(heard.senderLink(), heard.sender());
        }
    }

    private void answer(ARPLink.Received<P, L> heard, boolean shared, boolean inUse, Message packet) {
        long now = context.nanoTime();
        L asker = heard.senderLink();
        boolean toAll =
                shared && (heard.forAll() || (lastAsker != null && !lastAsker.equals(asker) && now - crowdUntil < 0));
        if (shared) {
            lastAsker = asker;
            crowdUntil = now + link.times().answerTime().toNanos();
        }
        if (shared && sharedReplies.isPending(link.own())) {
            repliesWithheld.increment();
        } else if ((inUse && repliesToNeighbors.tryAcquire()) || repliesToStrangers.tryAcquire()) {
            repliesSent.increment();
            link.sendReply(heard);
            if (toAll) {
                sharedReplies.share(link.own(), link.ownLink(), heard.sender(), asker);
            }
        } else {
            rateLimited.drop(packet);
        }
    }
}

package io.pixstack.arq.internal;

import io.pixstack.api.Session;
import io.pixstack.api.address.Address;
import io.pixstack.api.util.RecentMap;
import io.pixstack.api.util.RoundTrip;
import io.pixstack.arq.internal.wire.Frame;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** What is known of one station that this one exchanges frames with. Times are those of the context's clock. */
final class ARQNeighbor<A extends Address> {
    /** A key-up that the neighbour has yet to answer. */
    static final class Poll {
        /** The key-up's last frame. */
        @Nullable
        Departure last;

        /** The earliest time at which the key-up can have ended. */
        final long earliestEnd;

        final boolean hasData;
        final boolean invites;

        /** Whether it went out of turn, and so was likely to collide. */
        final boolean interrupts;

        /** Whether others were keeping quiet for it, so that its loss is no sign of a collision. */
        final boolean reserved;

        /** When the key-up's bits end, if it was sent without contending. */
        @Nullable
        Long promptEnd;

        long departedAt;
        long deadline;

        /** Whether the deadline is exact, so that the link's report of the departure must not move it. */
        boolean isDeadlineFixed;

        /** Whether the link dropped the poll or others had the channel, so that a timeout proves nothing. */
        boolean excused;

        Poll(long earliestEnd, boolean hasData, boolean invites, boolean interrupts, boolean reserved) {
            this.reserved = reserved;
            this.earliestEnd = earliestEnd;
            this.hasData = hasData;
            this.invites = invites;
            this.interrupts = interrupts;
            departedAt = earliestEnd;
        }
    }

    final A address;
    final byte[] addressBytes;
    final Session session;
    final Sender sender;
    final RoundTrip roundTrip = new RoundTrip();
    /** How much of this station's capacity the neighbour has had. */
    final FairShares.Level level = new FairShares.Level();

    /** When a packet from the neighbour was last queued for another. */
    long relayedAt;

    /** When a packet from the neighbour was last delivered. */
    long deliveredAt;

    /** Whether that packet was marked as backlogged. {@code origin} is where the packet started. */
    boolean isBacklogged;

    long origin;

    long lastHeardAt;
    long lastServedAt;

    /** When a frame to or from the neighbour was last found to be lost. */
    long lastLossAt;

    /** The other neighbour in the same transfer, if this one's latest packet was relayed. */
    @Nullable
    A partner;

    /** When a burst of several frames last went to or came from the neighbour. */
    long lastBulkAt;

    /** The end of the latest hold by which the neighbour paused this station's transfer. */
    long transferHeldUntil;

    // The neighbour as a receiver of this station's bursts.

    @Nullable
    Poll poll;

    /**
     * The tries in a row that got nothing through. {@code silentFailures} counts those after which the neighbour was
     * not heard at all.
     */
    int failures;

    int silentFailures;
    long failingSince;

    /** The longest recent run of failures that ended in success, as a time. */
    long longestOutage;

    long longestOutageAt;

    /** How often other stations have polled the neighbour since it was last heard. */
    int pollsByOthers;

    /** Rises with each answer that came with no wait for a slot at either end, and falls with each other answer. */
    int promptAnswers;

    long retryAt;
    int credit;
    long creditAt;
    long heldUntil;

    /** When the neighbour last answered a poll. */
    long answeredAt;

    /** How many other stations the neighbour has invited since then. */
    int passedOver;

    long wantsCallsUntil;
    long awaitsCallUntil;
    long passedHoldAt;
    boolean invitedUs;
    boolean invitesWithoutPause;

    // The neighbour as a sender of bursts to this station.

    @Nullable
    ReceiveWindow incoming;

    long incomingSince;

    /** The refused or replaced sessions, each with the time since which none of it has been delivered. */
    final Map<Integer, Long> closedSessions = new RecentMap<>(() -> 8);

    /** When to answer the neighbour's poll, or null if there is none to answer. */
    @Nullable
    Long answerAt;

    /** When the first frame of that poll came. */
    long askedAt;

    boolean ackOwed;

    Frame.@Nullable Ack resetOwed;

    boolean wantsMore;
    long wantedMoreAt;

    /** Whether the neighbour has contended to ask for a turn, and has not had it yet. */
    boolean requested;

    /** Whether the neighbour has joined the {@link RollCall}. {@code isCalled} says that its call is due. */
    boolean isOnRoll;

    boolean isCalled;
    int framesInBurst;
    int unansweredInvitations;

    /** The first missing sequence number when the neighbour was last invited without a pause. */
    @Nullable
    Integer expectedFirst;

    /** Whether any fragment was missing at that invitation. */
    boolean wasRepairing;

    boolean invitedAtOnce;

    /** How many bursts in a row, invited without a pause, have lost their first frame. */
    int interruptions;

    ARQNeighbor(A address, byte[] addressBytes, Session session, Sender sender, long longAgo) {
        this.address = address;
        this.addressBytes = addressBytes;
        this.session = session;
        this.sender = sender;
        lastHeardAt = longAgo;
        relayedAt = longAgo;
        deliveredAt = longAgo;
        wantedMoreAt = longAgo;
        lastServedAt = longAgo;
        lastLossAt = longAgo;
        lastBulkAt = longAgo;
        transferHeldUntil = longAgo;
        retryAt = longAgo;
        creditAt = longAgo;
        heldUntil = longAgo;
        answeredAt = longAgo;
        passedHoldAt = longAgo;
        wantsCallsUntil = longAgo;
        awaitsCallUntil = longAgo;
    }

    /** Returns whether any packet for this neighbour came from {@code upstream}. */
    boolean isFedBy(ARQNeighbor<A> upstream) {
        return !sender.isIdle() && sender.packets().anyMatch(queued -> upstream.equals(queued.upstream));
    }

    /** Returns whether no more than a frame or so waits for the neighbour, and no transfer with it is under way. */
    boolean hasLightTraffic(Timing timing, long now) {
        return now - lastBulkAt > timing.memory()
                && !isBacklogged
                && sender.pendingBytes() <= timing.frameMtu
                && sender.packets().noneMatch(queued -> queued.packet.backlogged());
    }

    /** Returns whether the neighbour has left so many polls unanswered that it may be gone. */
    boolean isInDoubt() {
        return silentFailures + pollsByOthers >= 3;
    }

    boolean isIdle() {
        return sender.isIdle() && !sender.hasParked() && poll == null && answerAt == null && !wantsMore;
    }
}

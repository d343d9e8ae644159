package io.pixstack.arq.internal;

import io.pixstack.api.Session;
import io.pixstack.api.address.Address;
import io.pixstack.api.util.RecentMap;
import io.pixstack.api.util.RoundTrip;
import io.pixstack.arq.internal.wire.Frame;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** What is known of one station that this one exchanges frames with. Times are those of the context's clock. */
final class Neighbor<A extends Address> {
    /** A key-up that it has yet to answer. */
    static final class Poll {
        /** The key-up's last frame. */
        @Nullable
        Departure last;

        /** It cannot have ended before this. */
        final long earliestEnd;

        final boolean hasData;
        final boolean invites;

        /** Whether it went out of turn, and so was likely to collide. */
        final boolean interrupts;

        /** Whether others were keeping quiet for it, so that its loss is no sign of a collision. */
        final boolean reserved;

        /** When its bits end, if it was sent without contending. */
        @Nullable
        Long promptEnd;

        long departedAt;
        long deadline;

        /** Whether the deadline is known better than the link knows the departure. */
        boolean isDeadlineFixed;

        /** Whether silence would say nothing of the neighbour: the link dropped the poll, or others had the channel. */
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
    /** How far the packets from it have got, beside those of other sources. */
    final Shares.Level level = new Shares.Level();

    /** When a packet from it was last queued for another neighbour. */
    long relayedAt;

    /** When a packet last came from it. */
    long deliveredAt;

    /** Whether that packet was marked as backlogged, and where it came from. */
    boolean isBacklogged;

    long origin;

    long lastHeardAt;
    long lastServedAt;

    /** When a frame to it or from it was last found to be lost. */
    long lastLossAt;

    /** The neighbour on the other side of its latest packet, if that was relayed. The two take part in one transfer. */
    @Nullable
    A partner;

    /** When a burst of several frames last went to it or came from it. */
    long lastBulkAt;

    // As a receiver of this station's bursts.

    @Nullable
    Poll poll;

    /** The tries in a row that have got nothing through, and those of them after which it was not heard at all. */
    int failures;

    int silentFailures;
    long failingSince;

    /** How long tries have lately gone on failing before one got through, and when that was last seen. */
    long longestOutage;

    long longestOutageAt;

    /** How often other stations have polled it since it was last heard. */
    int othersCalls;

    /** How many of its latest answers came with no wait for a slot at either end. */
    int promptAnswers;

    long retryAt;
    int credit;
    long creditAt;
    long heldUntil;

    /** When it last answered a poll. */
    long answeredAt;

    /** How many others it has invited since then. */
    int passedOver;

    long wantsCallsUntil;
    long awaitsCallUntil;
    long passedHoldAt;
    boolean invitedUs;
    boolean invitesWithoutPause;

    // As a sender of bursts to this station.

    @Nullable
    ReceiveWindow incoming;

    long incomingSince;

    /** Its sessions that were refused or replaced, each with the time since which none of it has been delivered. */
    final Map<Integer, Long> closedSessions = new RecentMap<>(() -> 8);

    /** When to answer its poll, if it has sent one. */
    @Nullable
    Long answerAt;

    /** When the first frame of that poll came. */
    long askedAt;

    boolean ackOwed;

    Frame.@Nullable Ack resetOwed;

    boolean wantsMore;
    long wantedMoreAt;

    /** Whether it has contended to ask for a turn, and has not had it yet. */
    boolean requested;

    /** Whether it has asked for regular calls, and whether its place in the line is for one of them. */
    boolean isOnRoll;

    boolean isCalled;
    int framesInBurst;
    int unansweredInvitations;

    /** The first missing number when it was last invited without a pause. */
    @Nullable
    Integer expectedFirst;

    /** Whether anything was missing then, and whether the invitation was an answer. */
    boolean wasRepairing;

    boolean invitedAtOnce;

    /** How many such bursts in a row have lost their first frame. */
    int interruptions;

    Neighbor(A address, byte[] addressBytes, Session session, Sender sender, long longAgo) {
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
        retryAt = longAgo;
        creditAt = longAgo;
        heldUntil = longAgo;
        answeredAt = longAgo;
        passedHoldAt = longAgo;
        wantsCallsUntil = longAgo;
        awaitsCallUntil = longAgo;
    }

    /** Returns whether any of the packets for it came from another neighbour. */
    boolean isFedBy(Neighbor<A> upstream) {
        return !sender.isIdle() && sender.parcels().anyMatch(parcel -> upstream.equals(parcel.upstream));
    }

    /** Returns whether it has left so many calls unanswered that it may be gone. */
    boolean isInDoubt() {
        return silentFailures + othersCalls >= 3;
    }

    boolean isIdle() {
        return sender.isIdle() && !sender.hasParked() && poll == null && answerAt == null && !wantsMore;
    }
}

package io.pixstack.arq.internal;

import io.pixstack.api.Context;
import io.pixstack.api.Message;
import io.pixstack.api.Participants;
import io.pixstack.api.address.Address;
import io.pixstack.arq.HopListener;
import io.pixstack.arq.internal.wire.BundleFormat;
import io.pixstack.arq.internal.wire.Frame;
import io.pixstack.arq.internal.wire.Frame.Ack;
import io.pixstack.arq.internal.wire.Frame.Fragment;
import io.pixstack.arq.internal.wire.Frame.Order;
import io.pixstack.arq.internal.wire.FrameFormat;
import java.time.Duration;
import java.util.BitSet;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Checks each frame that is heard, and hands its acknowledgements, data and timing to the parts that use them. */
final class ARQInput<A extends Address> {
    private final Context context;
    private final Timing timing;
    private final Counters counters;
    private final NeighborTable<A> neighbors;
    private final ChannelState<A> channel;
    private final FairShares<A> shares;
    private final PollOutcomes<A> polls;
    private final MediumAccess<A> access;
    private final HopListener<A> listener;
    private final int ownHash;
    private @Nullable ARQNeighbor<A> delivering;

    ARQInput(HopContext<A> hop, FairShares<A> shares, PollOutcomes<A> polls, MediumAccess<A> access) {
        this.context = hop.context();
        this.timing = hop.timing();
        this.counters = hop.counters();
        this.neighbors = hop.neighbors();
        this.channel = hop.channel();
        this.shares = shares;
        this.polls = polls;
        this.access = access;
        this.listener = hop.listener();
        ownHash = FrameFormat.addressHash(neighbors.ownBytes);
    }

    /** Returns the neighbour whose packet is now being delivered, if any is. */
    @Nullable
    ARQNeighbor<A> delivering() {
        return delivering;
    }

    void frame(Participants<A> ends, Message bytes, boolean forUs) {
        int length = bytes.length();
        Frame frame = FrameFormat.read(bytes);
        if (frame == null || isAbsurd(frame)) {
            (frame == null ? counters.malformed : counters.absurd).count();
            return;
        }
        if (frame.listens()) {
            heard(ends.remote(), length, false);
            access.heardOpenCall(ends.remote(), frame.remaining().toNanos());
            return;
        }
        ARQNeighbor<A> from = forUs ? neighbors.findOrAdd(ends.remote()) : neighbors.find(ends.remote());
        if (forUs && from == null) {
            counters.tooManyNeighbors.count();
            return;
        }

        if (timing.halfDuplex && forUs && frame.poll()) {
            channel.quiet.polledBy(ends.remote());
        } else if (timing.halfDuplex) {
            channel.quiet.heard(ends.remote(), ends.local(), frame, context.nanoTime());
        }
        heard(ends.remote(), length, frame.fragment() != null);
        if (frame.remaining().toNanos() > timing.airtime(timing.frameMtu)) {
            channel.addBulk(timing.airtime(length));
        }
        if (frame.isProbe()) {
            channel.contention.failed(frame.contention());
        } else if (frame.contention() > 0) {
            channel.contention.advised(frame.contention());
        }
        ARQNeighbor.Poll poll = from == null ? null : from.poll;
        boolean acknowledges = from != null && takeAcks(from, frame, forUs);
        if (from != null && forUs) {
            if (from.answerAt == null) {
                boolean invited = poll != null && poll.invites;
                from.requested = timing.halfDuplex && !invited && (frame.isProbe() || channel.nearby.isCrowd());
            }
            addressed(from, frame, acknowledges);
        } else {
            overheard(ends, frame, from);
        }
        if (from != null && poll != null && from.poll == null) {
            access.answered(from, poll, length, !frame.poll());
        }
        access.reviewSoon();
    }

    /** Records a frame of some other protocol. */
    void otherFrame(A transmitter, boolean wantsChannel) {
        boolean newcomer = heard(transmitter, timing.frameMtu / 4, wantsChannel);
        if (!wantsChannel) {
            channel.contention.heardBroadcast(newcomer);
        }
        access.reviewSoon();
    }

    /** Records that a station was heard, and returns whether it is a newcomer. */
    private boolean heard(A transmitter, int length, boolean wantsChannel) {
        long now = context.nanoTime();
        channel.heard(length);
        if (wantsChannel) {
            channel.sentPacket(transmitter);
        }
        for (ARQNeighbor<A> neighbor : neighbors.all()) {
            if (neighbor.poll != null && timing.halfDuplex && now - neighbor.poll.earliestEnd > 0) {
                neighbor.poll.excused = true;
            }
        }
        ARQNeighbor<A> known = neighbors.find(transmitter);
        if (known != null) {
            known.lastHeardAt = now;
            known.silentFailures = Math.min(known.silentFailures, 1);
            known.pollsByOthers = 0;
        }
        return timing.halfDuplex && channel.nearby.heard(transmitter);
    }

    private boolean isAbsurd(Frame frame) {
        Ack ack = frame.ack();
        if (frame.remaining().toNanos() > timing.longestQuiet()) {
            return true;
        }
        return ack != null
                && ack.order() != Order.RESET
                && (ack.credit() > Frame.LONGEST_BURST
                        || ack.time().toNanos() > (ack.invites() ? timing.longestQuiet() : timing.longestHold()));
    }

    private boolean takeAcks(ARQNeighbor<A> from, Frame frame, boolean forUs) {
        Frame.BriefAck brief = frame.briefAck();
        SendWindow window = from.sender.window();
        // Seven bits of hash do not tell stations apart, so the sequence number must match exactly too.
        if (brief != null
                && (brief.addressHash() == ownHash || (forUs && neighbors.relativeAddresses))
                && !window.isEmpty()
                && brief.next() == window.next()) {
            int credit = brief.fullCredit() ? Frame.LONGEST_BURST : timing.openingFrames();
            return polls.acknowledged(from, new Ack(brief.next(), new BitSet(), credit, Order.WAIT, Duration.ZERO));
        }
        Ack ack = frame.ack();
        return forUs && ack != null && polls.acknowledged(from, ack);
    }

    private void addressed(ARQNeighbor<A> from, Frame frame, boolean acknowledges) {
        long now = context.nanoTime();
        if (!acknowledges && timing.halfDuplex) {
            polls.answeredWithoutAck(from);
        } else if (!acknowledges && from.poll != null && !from.poll.hasData) {
            polls.answeredWithoutAck(from);
        }
        Fragment fragment = frame.fragment();
        ReceiveWindow window = fragment == null ? from.incoming : accept(from, fragment);
        from.wantsMore = frame.more() && window != null;
        from.wantedMoreAt = from.wantsMore ? now : from.wantedMoreAt;
        from.isCalled = false;
        if (fragment == null || frame.isProbe()) {
            from.isOnRoll = timing.halfDuplex && frame.wantsCalls();
        }
        if (frame.poll()) {
            long rest = frame.remaining().toNanos();
            // Wait for the announced end of the burst, so that the answer does not collide with frames that were not
            // received.
            long wait = timing.linger() + (rest == 0 ? 0 : rest + timing.lateFrameAllowance(rest));
            // Limit the wait: this station sends nothing until it has answered, so an endless burst would silence it.
            from.askedAt = from.answerAt == null ? now : from.askedAt;
            from.answerAt = now + Math.min(wait, from.askedAt + timing.longestQuiet() - now);
            from.lastServedAt = now;
            if (rest == 0 && window != null) {
                window.deliverComplete();
            }
        }
    }

    private @Nullable ReceiveWindow accept(ARQNeighbor<A> from, Fragment fragment) {
        long now = context.nanoTime();
        ReceiveWindow window = windowFor(from, fragment);
        if (window == null) {
            counters.unknownSession.count();
            long since = refuse(from, fragment.opening());
            from.resetOwed = new Ack(fragment.sequence(), new BitSet(), 0, Order.RESET, Duration.ofNanos(now - since));
            return null;
        }
        from.resetOwed = null;
        from.ackOwed = true;
        if (++from.framesInBurst > 1) {
            from.lastBulkAt = now;
        }
        window.accept(fragment);
        if (window.heldBytes() > 0) {
            neighbors.boundHeldBytes();
        }
        return window;
    }

    /** Refuses a fragment's session, and returns the time since which nothing of that session has been delivered. */
    private long refuse(ARQNeighbor<A> from, Frame.@Nullable Opening opening) {
        ReceiveWindow current = from.incoming;
        if (opening == null || (current != null && current.session == opening.session())) {
            // A replaced session is forgotten when the new one starts, just as all sessions are at a restart.
            return current != null ? from.incomingSince : neighbors.rememberedSince();
        }
        // The sender will send these packets in a new session, so a late frame must not open the refused one.
        return from.closedSessions.computeIfAbsent(opening.session(), session -> neighbors.rememberedSince());
    }

    private @Nullable ReceiveWindow windowFor(ARQNeighbor<A> from, Fragment fragment) {
        Frame.Opening opening = fragment.opening();
        ReceiveWindow window = from.incoming;
        if (opening != null && (window == null || window.session != opening.session())) {
            if (from.closedSessions.containsKey(opening.session()) || !isSurelyNew(fragment, opening)) {
                return null;
            }
            if (window != null) {
                window.abandon();
                from.closedSessions.put(window.session, context.nanoTime());
            }
            byte[] ends = NeighborTable.ends(from.addressBytes, neighbors.ownBytes);
            window = new ReceiveWindow(opening.session(), counters, ends, packet -> deliver(from, packet));
            from.incoming = window;
            from.incomingSince = context.nanoTime();
        }
        return window != null && window.expects(fragment.sequence()) ? window : null;
    }

    /** Returns whether no part of a session can have been delivered here and then forgotten, as in a restart. */
    private boolean isSurelyNew(Fragment fragment, Frame.Opening opening) {
        int earlier = Frame.distance(opening.session() & 0xffff, fragment.sequence());
        // A probe that asks for a turn comes before the first fragment.
        if (earlier < (fragment.data() == null ? -1 : 0) || earlier >= Frame.WINDOW) {
            return false;
        }
        long age = opening.age().toNanos();
        long memory = context.nanoTime() - neighbors.rememberedSince();
        return (earlier <= 0 && age == 0) || memory > age + timing.burst(earlier + 1) + timing.answerTimeout();
    }

    private void deliver(ARQNeighbor<A> from, BundleFormat.Packet packet) {
        from.origin = listener.origin(packet.number(), packet.message());
        shares.received(from, from.origin, packet.message().length());
        delivering = from;
        from.isBacklogged = packet.backlogged();
        from.partner = null;
        from.deliveredAt = context.nanoTime();
        try {
            listener.deliver(from.address, packet.number(), packet.message());
        } finally {
            delivering = null;
        }
    }

    /** Extends a hold while the neighbour that gave it is inviting others, until they have all had two turns. */
    private void stayInLine(ARQNeighbor<A> inviter) {
        long now = context.nanoTime();
        if (inviter.heldUntil - now > 0
                && inviter.sender.hasMore()
                && channel.nearby.size() > 2
                && ++inviter.passedOver <= 2 * channel.nearby.size()) {
            inviter.heldUntil = now + timing.longestHold();
        }
    }

    private void overheard(Participants<A> ends, Frame frame, @Nullable ARQNeighbor<A> from) {
        Ack ack = frame.ack();
        if (timing.halfDuplex) {
            channel.nearby.spokenTo(ends.local());
            ARQNeighbor<A> called = neighbors.find(ends.local());
            if (called != null && frame.poll() && frame.remaining().isZero()) {
                called.pollsByOthers++;
            }
            if (from != null && ack != null && ack.invites()) {
                stayInLine(from);
            }
        }
        if (ack != null && ack.order() == Order.INVITE_AGAIN) {
            access.mayInterrupt(from, frame.remaining().toNanos());
        } else if (frame.poll()
                && frame.remaining().isZero()
                && channel.runLength() > (frame.more() ? 2 * timing.pause() : timing.longestBurst())
                && !channel.nearby.isHeard(ends.local())) {
            // The addressee's answer will not be heard here. A sender that asks for no invitation starts its next burst
            // as soon as that answer ends.
            access.mayInterrupt(from, frame.more() ? 0 : timing.shortestAnswer());
        }
        Fragment fragment = frame.fragment();
        Message data = fragment == null || !fragment.first() || !fragment.last() ? null : fragment.data();
        if (data != null) {
            byte[] names = NeighborTable.ends(neighbors.bytesOf(ends.remote()), neighbors.bytesOf(ends.local()));
            List<BundleFormat.Packet> packets = BundleFormat.read(data, true, names);
            if (packets != null) {
                packets.forEach(
                        packet -> listener.overheard(ends.remote(), ends.local(), packet.number(), packet.message()));
            }
        }
    }
}

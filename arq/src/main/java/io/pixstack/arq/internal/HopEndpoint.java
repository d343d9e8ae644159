package io.pixstack.arq.internal;

import io.pixstack.api.BackPressure;
import io.pixstack.api.Context;
import io.pixstack.api.Message;
import io.pixstack.api.Participants;
import io.pixstack.api.Priority;
import io.pixstack.api.Protocol;
import io.pixstack.api.address.Address;
import io.pixstack.arq.HopListener;
import io.pixstack.arq.internal.wire.BundleFormat;
import java.time.Duration;
import java.util.List;
import java.util.function.Consumer;

/** This station's end of all the reliable hops on one link. It joins the parts, and is what the public classes call. */
public final class HopEndpoint<A extends Address> {
    public static final int MTU = 4096;

    /** A frame must hold the longest acknowledgement. */
    public static final int MIN_FRAME = 24;

    private final Context context;
    private final Timing timing;
    private final HopListener<A> listener;
    private final Counters counters;
    private final NeighborTable<A> neighbors;
    private final KeyUpBuilder<A> keyUps;

    private final ChannelState<A> channel;
    private final Scheduler<A> scheduler;
    private final ARQInput<A> input;
    private final BackPressure backPressure;
    private boolean closed;

    public HopEndpoint(Context context, Protocol<A> below, int number, HopListener<A> listener) {
        this.context = context;
        this.listener = listener;
        timing = new Timing(below);
        counters = new Counters(context);
        backPressure = new BackPressure(context);
        neighbors = new NeighborTable<>(context, below, number, counters, timing);
        channel = new ChannelState<>(context, timing);
        HopContext<A> hop = new HopContext<>(context, below, timing, counters, neighbors, channel, listener);
        Credits<A> credits = new Credits<>(hop);
        RollCall<A> rollCall = new RollCall<>(hop);
        keyUps = new KeyUpBuilder<>(hop, credits, rollCall, this::review);
        OpenCalls<A> openCalls = new OpenCalls<>(hop);
        RetryPolicy<A> retryPolicy = new RetryPolicy<>(hop, openCalls);
        PollOutcomes<A> polls = new PollOutcomes<>(hop, rollCall, retryPolicy);
        scheduler = new Scheduler<>(hop, credits, keyUps, polls, rollCall, openCalls, retryPolicy, backPressure);
        input = new ARQInput<>(hop, credits.shares, polls, scheduler.access);
        // With relative addresses the two ends may disagree on the addresses, and so on the dictionary.
        keyUps.addressesInDictionary = timing.halfDuplex && !neighbors.relativeAddresses;
    }

    public void send(A address, int number, Message packet, long flow, long identity) {
        ARQNeighbor<A> neighbor = closed ? null : neighbors.findOrAdd(address);
        if (neighbor == null) {
            (closed ? counters.closed : counters.tooManyNeighbors).drop(packet);
            return;
        }
        if (packet.length() > MTU) {
            counters.tooLong.drop(packet);
            return;
        }
        ARQNeighbor<A> upstream = neighbor.equals(input.delivering()) ? null : input.delivering();
        neighbor.partner = upstream == null ? null : upstream.address;
        if (upstream != null) {
            upstream.partner = neighbor.address;
            upstream.relayedAt = context.nanoTime();
        }
        // Compare the origin, because a delivery may also release packets that have nothing to do with it.
        boolean backlogged = upstream != null
                && upstream.isBacklogged
                && packet.priority() == Priority.DATA
                && listener.origin(number, packet) == upstream.origin;
        BundleFormat.Packet kept = new BundleFormat.Packet(number, packet.copy().finishChecksum(), backlogged);
        boolean parks = timing.halfDuplex && upstream == null && packet.priority() == Priority.DATA;
        neighbor.sender.offer(new QueuedPacket(kept, flow, identity, upstream, context.nanoTime()), parks);

        review();
    }

    public void sendWhenClear(Message frame, Consumer<Message> link) {
        if (closed) {
            counters.closed.drop(frame);
        } else {
            scheduler.access.sendWhenClear(frame, link);
        }
    }

    public void received(Participants<A> ends, Message frame, boolean forUs) {
        if (!closed) {
            input.frame(ends, frame, forUs);
        }
    }

    public void heardOther(A transmitter, boolean wantsChannel) {
        if (!closed) {
            input.otherFrame(transmitter, wantsChannel);
        }
    }

    public boolean hasRoom(A address) {
        ARQNeighbor<A> neighbor = neighbors.find(address);
        return neighbor == null || hasRoom(neighbor);
    }

    public boolean hasRoom() {
        return neighbors.all().stream().allMatch(this::hasRoom);
    }

    private boolean hasRoom(ARQNeighbor<A> neighbor) {
        // Text deflates, so a full burst needs more than its own size to be waiting. In a crowd that would go stale.
        int fullBurst = compresses() && !channel.nearby.isDenserThanALine() ? 2 * timing.burstLimit() : 0;
        return neighbor.sender.hasRoom(Math.max(
                fullBurst, timing.bytesSendableInTime(listener.longestWait().toNanos())));
    }

    public BackPressure backPressure() {
        return backPressure;
    }

    public boolean compresses() {
        return keyUps.compress;
    }

    public void setCompress(boolean compress) {
        keyUps.compress = compress;
    }

    public List<List<Object>> rows() {
        long now = context.nanoTime();
        return neighbors.all().stream()
                .map(neighbor -> List.<Object>of(
                        neighbor.address,
                        state(neighbor, now),
                        neighbor.sender.packets().count()
                                + neighbor.sender.parked().inOrder().size(),
                        neighbor.sender.pendingBytes()
                                + neighbor.sender.parked().bytes(),
                        neighbor.failures,
                        Duration.ofNanos(Math.max(0, neighbor.heldUntil - now))))
                .toList();
    }

    public void close() {
        if (!closed) {
            closed = true;
            scheduler.close();
            for (ARQNeighbor<A> neighbor : neighbors.all()) {
                neighbor.sender.takeAll().forEach(queued -> counters.closed.drop(queued.message()));
            }
            neighbors.close();
            backPressure.release();
        }
    }

    private void review() {
        if (!closed) {
            scheduler.reviewSoon();
        }
    }

    private static String state(ARQNeighbor<?> neighbor, long now) {
        if (neighbor.poll != null) {
            return "polled";
        }
        if (neighbor.sender.isIdle() && !neighbor.sender.hasParked()) {
            return "idle";
        }
        return neighbor.heldUntil - now > 0 ? "held" : "waiting";
    }
}

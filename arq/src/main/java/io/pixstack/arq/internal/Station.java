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

/** This end of all the reliable hops on one link. It joins the parts, and is what the public classes talk to. */
public final class Station<A extends Address> {
    public static final int MTU = 4096;

    /** A frame must hold the longest acknowledgement. */
    public static final int LEAST_FRAME = 24;

    private final Context context;
    private final Timing timing;
    private final HopListener<A> listener;
    private final Counters counters;
    private final Neighbors<A> neighbors;
    private final KeyUps<A> keyUps;

    private final Turns<A> turns;
    private final Reception<A> reception;
    private final BackPressure backPressure;
    private boolean closed;

    public Station(Context context, Protocol<A> below, int number, HopListener<A> listener) {
        this.context = context;
        this.listener = listener;
        timing = new Timing(below);
        counters = new Counters(context);
        backPressure = new BackPressure(context);
        neighbors = new Neighbors<>(context, below, number, counters, timing);
        Channel<A> channel = new Channel<>(context, timing);
        Credits<A> credits = new Credits<>(context, timing, neighbors, channel, listener);

        RollCall<A> rollCall = new RollCall<>(context, timing, channel, listener);
        keyUps = new KeyUps<>(context, below, timing, counters, neighbors, channel, credits, rollCall, this::review);
        OpenCalls<A> openCalls = new OpenCalls<>(context, timing, neighbors, channel);
        Patience<A> patience = new Patience<>(context, below, timing, channel, openCalls, listener);
        Polls<A> polls = new Polls<>(context, below, timing, counters, rollCall, patience, listener);
        turns = new Turns<>(
                context,
                timing,
                counters,
                neighbors,
                channel,
                credits,
                keyUps,
                polls,
                rollCall,
                openCalls,
                patience,
                listener,
                backPressure);
        reception =
                new Reception<>(context, timing, counters, neighbors, channel, credits.shares, polls, turns, listener);
        // The two ends of such a link may not agree on their addresses, and so on the dictionary.
        keyUps.addressesInDictionary = timing.halfDuplex && !neighbors.relativeAddresses;
    }

    public void send(A address, int number, Message packet, long flow, long identity) {
        Neighbor<A> neighbor = closed ? null : neighbors.findOrAdd(address);
        if (neighbor == null) {
            (closed ? counters.closed : counters.tooManyNeighbors).drop(packet);
            return;
        }
        if (packet.length() > MTU) {
            counters.tooLong.drop(packet);
            return;
        }
        Neighbor<A> upstream = neighbor.equals(reception.delivering()) ? null : reception.delivering();
        neighbor.partner = upstream == null ? null : upstream.address;
        if (upstream != null) {
            upstream.partner = neighbor.address;
            upstream.relayedAt = context.nanoTime();
        }
        // A delivery may also release packets that have nothing to do with it.
        boolean backlogged = upstream != null
                && upstream.isBacklogged
                && packet.priority() == Priority.DATA
                && listener.origin(number, packet) == upstream.origin;
        BundleFormat.Packet kept = new BundleFormat.Packet(number, packet.copy().finishChecksum(), backlogged);
        boolean parks = timing.halfDuplex && upstream == null && packet.priority() == Priority.DATA;
        neighbor.sender.offer(new Parcel(kept, flow, identity, upstream, context.nanoTime()), parks);

        review();
    }

    public void sendWhenClear(Message frame, Consumer<Message> link) {
        if (closed) {
            counters.closed.drop(frame);
        } else {
            turns.sendWhenClear(frame, link);
        }
    }

    public void received(Participants<A> ends, Message frame, boolean forUs) {
        if (!closed) {
            reception.frame(ends, frame, forUs);
        }
    }

    public void heardOther(A transmitter, boolean wantsChannel) {
        if (!closed) {
            reception.otherFrame(transmitter, wantsChannel);
        }
    }

    public boolean hasRoom(A address) {
        Neighbor<A> neighbor = neighbors.find(address);
        return neighbor == null || hasRoom(neighbor);
    }

    public boolean hasRoom() {
        return neighbors.all().stream().allMatch(this::hasRoom);
    }

    private boolean hasRoom(Neighbor<A> neighbor) {
        return neighbor.sender.hasRoom(timing.timelyBytes(listener.longestWait().toNanos()));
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
                        neighbor.sender.parcels().count()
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
            turns.close(counters.closed);
            for (Neighbor<A> neighbor : neighbors.all()) {
                neighbor.sender.takeAll().forEach(parcel -> counters.closed.drop(parcel.message()));
            }
            neighbors.close();
            backPressure.release();
        }
    }

    private void review() {
        if (!closed) {
            turns.reviewSoon();
        }
    }

    private static String state(Neighbor<?> neighbor, long now) {
        if (neighbor.poll != null) {
            return "polled";
        }
        if (neighbor.sender.isIdle() && !neighbor.sender.hasParked()) {
            return "idle";
        }
        return neighbor.heldUntil - now > 0 ? "held" : "waiting";
    }
}

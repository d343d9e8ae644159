package io.pixstack.arq.internal;

import io.pixstack.api.Context;
import io.pixstack.api.DropReason;
import io.pixstack.api.TransmitFeedback;
import io.pixstack.api.util.RecentMap;
import io.pixstack.arq.internal.SendWindow.Slot;
import io.pixstack.arq.internal.SendWindow.State;
import io.pixstack.arq.internal.wire.BundleFormat;
import io.pixstack.arq.internal.wire.Frame;
import java.time.Duration;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.function.ToLongFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Everything that is on its way to one neighbour, and the fate of each packet. */
final class Sender {
    static final int MOST_PACKETS = 128;

    private static final int FEW = 16;

    /** A flow is backlogged when more than so many packets wait that came within so many of {@link Timing#memory}. */
    private static final int SHORT_FLOW = 3;

    private static final int BACKLOG_MEMORIES = 2;

    /** So is one of which more than so many wait, however slowly they came. */
    private static final int SLOW_FLOW = 7;

    private static final int LEAST_QUEUE_BYTES = 48 * 1024;

    /** A longer age cannot be written. */
    private static final long LONGEST_DOUBT = 590 * Timing.SECOND;

    final FairQueue queue = new FairQueue();
    /** This station's own packets that give way to those that it relays. */
    private final FairQueue parked = new FairQueue();

    private final Context context;
    private final Counters counters;
    private final int capacity;
    private final long backlogTime;
    private SendWindow window;
    private Set<Long> transfers = Set.of();

    /** When each packet that a break cut off was sent. The neighbour may have had it, and only it can tell. */
    private final Map<Long, Long> inDoubt = new RecentMap<>(() -> MOST_PACKETS);

    /** The identities of such packets, where the neighbour has restarted since and so can no longer tell. */
    private final Map<Long, Long> forgotten = new RecentMap<>(() -> MOST_PACKETS);

    Sender(Context context, Counters counters, Timing timing) {
        this.context = context;
        this.counters = counters;
        capacity = Math.max(LEAST_QUEUE_BYTES, 4 * timing.burstLimit());
        backlogTime = BACKLOG_MEMORIES * timing.memory();
        window = new SendWindow(context.random().nextInt());
    }

    SendWindow window() {
        return window;
    }

    /** Queues a packet. One that is parked waits until {@link #unpark} lets it on. */
    void offer(Parcel parcel, boolean parks) {
        (parks ? parked : queue).add(parcel);
        markIfBacklogged(parcel);
        if (isOverfull()) {
            discardWithdrawn();
        }
        while (isOverfull()) {
            counters.queueFull.drop((parked.bytes() > queue.bytes() ? parked : queue)
                    .removeLast()
                    .message());
        }
    }

    boolean hasParked() {
        return !parked.isEmpty();
    }

    Parcel unpark() {
        Parcel first = parked.inOrder().get(0);
        parked.take(List.of(first));
        queue.add(first);
        return first;
    }

    /**
     * Returns whether the queue is under half full, and under the bytes that can leave in time. The other half is for
     * senders that never ask.
     */
    boolean hasRoom(int timely) {
        return waitingBytes() < Math.min(capacity / 2, timely) && waitingPackets() < BundleFormat.MOST_PACKETS;
    }

    /** Drops what is no longer worth sending. */
    void prune(ToLongFunction<Parcel> longestWait) {
        long now = context.nanoTime();
        discardWithdrawn();
        drop(parcel -> now - parcel.queuedAt > longestWait.applyAsLong(parcel), counters.stale);
        if (!forgotten.isEmpty()) {
            forgotten.values().removeIf(sentAt -> now - sentAt > LONGEST_DOUBT);
            drop(parcel -> forgotten.containsKey(parcel.identity), counters.peerRestarted);
        }
        // While an answer is due, a new session would only make it unusable.
        if (!window.bundles().isEmpty()
                && window.slots(State.IN_FLIGHT).isEmpty()
                && inFlight().allMatch(Parcel::isWithdrawn)) {
            endSession().forEach(parcel -> context.report(parcel.message(), TransmitFeedback.Outcome.DROPPED));
        }
    }

    /** Gives up bundles that are under way, if they hold only backlog and were all packed before a time. */
    void abandonBacklog(long packedBefore) {
        if (!window.bundles().isEmpty()
                && window.bundles().stream().allMatch(bundle -> bundle.packedAt - packedBefore < 0)
                && window.slots(State.IN_FLIGHT).isEmpty()
                && inFlight().allMatch(parcel -> parcel.packet.backlogged())) {
            endSession().forEach(parcel -> counters.stale.drop(parcel.message()));
        }
    }

    boolean isIdle() {
        return queue.isEmpty() && window.isEmpty();
    }

    /** Returns whether anything waits for a burst, as against an acknowledgement. */
    boolean hasMore() {
        return !queue.isEmpty()
                || unfinished() != null
                || !window.slots(State.MISSING).isEmpty();
    }

    /** Returns the bundle that is partly cut. */
    @Nullable
    Bundle unfinished() {
        return window.bundles().stream()
                .filter(bundle -> bundle.uncut() > 0)
                .findFirst()
                .orElse(null);
    }

    /** Returns the waiting packets that may pass the others: short ones whose flow has nothing that they would pass. */
    List<Parcel> interactive(int longest) {
        Set<Long> bulk = new HashSet<>();
        inFlight().forEach(parcel -> bulk.add(parcel.flow));
        queue.inOrder().stream().filter(parcel -> parcel.size() > longest).forEach(parcel -> bulk.add(parcel.flow));
        return queue.inOrder().stream()
                .filter(parcel -> !bulk.contains(parcel.flow))
                .toList();
    }

    /**
     * Returns the waiting packets that belong in an ordinary bundle. A few short ones stay out while others wait: once
     * behind bulk, their flow could never pass it again.
     */
    List<Parcel> bulk(int longest) {
        Map<Long, Integer> weights = new HashMap<>();
        queue.inOrder().forEach(parcel -> weights.merge(parcel.flow, parcel.size() > longest ? FEW : 1, Integer::sum));
        List<Parcel> bulk = queue.inOrder().stream()
                .filter(parcel -> weights.getOrDefault(parcel.flow, 0) >= FEW)
                .toList();
        // More than a few would wait for frames of their own, and get less than their share.
        int stayingOut = queue.bytes() - bulk.stream().mapToInt(Parcel::size).sum();
        return bulk.isEmpty() || stayingOut > 2 * longest ? queue.inOrder() : bulk;
    }

    /** Notes that a burst has been filled. The flows that it has left waiting are transfers, which can give way. */
    void filled() {
        transfers = unfinished() == null ? new HashSet<>() : flowsOf(inFlight());
        transfers.addAll(flowsOf(queue.inOrder().stream()));
    }

    /** Returns whether a packet is of a flow that the latest burst did not leave waiting. */
    boolean isFresh(Parcel parcel) {
        return !transfers.contains(parcel.flow);
    }

    private static Set<Long> flowsOf(Stream<Parcel> parcels) {
        return parcels.map(parcel -> parcel.flow).collect(Collectors.toCollection(HashSet::new));
    }

    int unsentBytes() {
        Bundle unfinished = unfinished();
        return queue.bytes() + (unfinished == null ? 0 : unfinished.uncut());
    }

    int pendingBytes() {
        return queue.bytes() + window.pendingBytes();
    }

    Stream<Parcel> parcels() {
        return Stream.concat(inFlight(), queue.inOrder().stream());
    }

    FairQueue parked() {
        return parked;
    }

    /**
     * Returns what fragments must carry while the session is not open.
     *
     * @param now the time at which the burst was filled, since only an age of exactly 0 marks a first sending
     */
    Frame.@Nullable Opening opening(long now) {
        if (window.isOpen()) {
            return null;
        }
        inDoubt.values().removeIf(sentAt -> now - sentAt > LONGEST_DOUBT);
        long age = Stream.concat(
                        inDoubt.values().stream(), window.bundles().stream().map(bundle -> bundle.packedAt))
                .mapToLong(sentAt -> now - sentAt)
                .max()
                .orElse(0);
        return new Frame.Opening(window.session, Duration.ofNanos(age));
    }

    List<Slot> acknowledged(int next, BitSet later) {
        return window.acknowledge(
                next,
                later,
                bundle -> bundle.parcels.forEach(
                        parcel -> context.report(parcel.message(), TransmitFeedback.Outcome.DELIVERED)));
    }

    /** Starts afresh with a neighbour that remembers nothing before a time. It may have had what was sent before. */
    void reset(long rememberedSince) {
        List<Bundle> bundles = List.copyOf(window.bundles());
        endSession();
        for (Bundle bundle : bundles) {
            for (Parcel parcel : bundle.parcels) {
                if (bundle.packedAt - rememberedSince < 0) {
                    counters.peerRestarted.drop(parcel.message());
                } else {
                    queue.putBack(parcel);
                }
            }
        }
        inDoubt.forEach((identity, sentAt) -> {
            if (sentAt - rememberedSince < 0) {
                forgotten.put(identity, sentAt);
            }
        });
        inDoubt.clear();
    }

    /** Gives up on the neighbour, and returns all that was for it. */
    List<Parcel> takeAll() {
        for (Bundle bundle : window.bundles()) {
            bundle.parcels.stream()
                    .filter(parcel -> parcel.identity != 0)
                    .forEach(parcel -> inDoubt.putIfAbsent(parcel.identity, bundle.packedAt));
        }
        List<Parcel> all = new ArrayList<>(endSession());
        all.addAll(remove(parcel -> true));
        return all;
    }

    private List<Parcel> endSession() {
        List<Parcel> cutOff = inFlight().toList();
        window = new SendWindow(context.random().nextInt());
        return cutOff;
    }

    private Stream<Parcel> inFlight() {
        return window.bundles().stream().flatMap(bundle -> bundle.parcels.stream());
    }

    /** The mark goes on with the packets, since relays see only the few of them that get through. */
    private void markIfBacklogged(Parcel newest) {
        List<Parcel> flow =
                waiting().filter(parcel -> parcel.flow == newest.flow).toList();
        long recent = flow.stream()
                .filter(parcel -> newest.queuedAt - parcel.queuedAt < backlogTime)
                .count();
        if (recent > SHORT_FLOW || flow.size() > SLOW_FLOW) {
            flow.forEach(Parcel::markBacklogged);
        }
    }

    private Stream<Parcel> waiting() {
        return Stream.concat(queue.inOrder().stream(), parked.inOrder().stream());
    }

    private boolean isOverfull() {
        return waitingBytes() > capacity || waitingPackets() > MOST_PACKETS;
    }

    private int waitingBytes() {
        return queue.bytes() + parked.bytes();
    }

    private int waitingPackets() {
        return queue.inOrder().size() + parked.inOrder().size();
    }

    private List<Parcel> remove(Predicate<Parcel> test) {
        List<Parcel> removed = queue.remove(test);
        removed.addAll(parked.remove(test));
        return removed;
    }

    private void discardWithdrawn() {
        remove(Parcel::isWithdrawn)
                .forEach(parcel -> context.report(parcel.message(), TransmitFeedback.Outcome.DROPPED));
    }

    private void drop(Predicate<Parcel> test, DropReason reason) {
        remove(test).forEach(parcel -> reason.drop(parcel.message()));
    }
}

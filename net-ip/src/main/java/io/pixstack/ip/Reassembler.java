package io.pixstack.ip;

import io.pixstack.api.Context;
import io.pixstack.api.Counter;
import io.pixstack.api.DropReason;
import io.pixstack.api.Message;
import io.pixstack.api.Timer;
import io.pixstack.api.internal.Durations;
import io.pixstack.ip.internal.ICMPHeader;
import io.pixstack.ip.internal.IPHeader;
import java.time.Duration;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * Puts fragments together, in bounded memory. When it is full, the datagram that has made no progress for longest goes.
 * Fragments that contradict each other lose their datagram, because no choice between them is safe.
 */
final class Reassembler {
    static final int MOST_DATAGRAMS = 256;
    static final int MOST_BYTES = 2 * 1024 * 1024;

    /** What the largest datagram needs on a link with the smallest MTU. */
    static final int MOST_FRAGMENTS = IPHeader.MAX_PAYLOAD / (IPHeader.MIN_MTU - IPHeader.MIN_LENGTH) + 1;

    private static final int BYTES_OF_BOOKKEEPING = 256;
    private static final Duration SHORTEST_TIMEOUT = Duration.ofSeconds(60);

    /** Time for a mesh to give up on a route, find another, and send the next fragment by it. */
    private static final int TRANSITS_OF_PATIENCE = 12;

    private static final int UNKNOWN = -1;

    private record Key(int source, int destination, int protocol, int identification) implements Comparable<Key> {
        private static final Comparator<Key> ORDER = Comparator.comparingInt(Key::source)
                .thenComparingInt(Key::destination)
                .thenComparingInt(Key::protocol)
                .thenComparingInt(Key::identification);

        /** Lets the map stay fast when a sender chooses keys that collide. */
        @Override
        public int compareTo(Key other) {
            return ORDER.compare(this, other);
        }
    }

    private final Context context;
    private final ICMPErrors errors;
    private final Map<Key, Datagram> datagrams = new LinkedHashMap<>(16, 0.75f, true);
    private final Counter reassembled;
    private final DropReason duplicate;
    private final DropReason conflict;
    private final DropReason full;
    private final DropReason timedOut;
    private final DropReason closed;
    private int bytes;

    Reassembler(Context context, ICMPErrors errors) {
        this.context = context;
        this.errors = errors;
        reassembled = context.counter("datagrams-reassembled");
        duplicate = context.dropReason("duplicate-fragment");
        conflict = context.dropReason("conflicting-fragment");
        full = context.dropReason("reassembly-full");
        timedOut = context.dropReason("reassembly-timeout");
        closed = context.dropReason("closed");
    }

    /** Takes a fragment, and returns the whole packet if it was the last one missing. */
    @Nullable
    Message add(IPInterface<?> ingress, boolean broadcast, Message fragment) {
        Key key = new Key(
                IPHeader.source(fragment),
                IPHeader.destination(fragment),
                IPHeader.protocol(fragment),
                IPHeader.identification(fragment));
        Datagram datagram = datagrams.computeIfAbsent(key, Datagram::new);
        if (datagram.holds(fragment)) {
            duplicate.count();
            return null;
        }
        boolean fits = datagram.fits(fragment);
        if (!fits || datagram.fragments.size() == MOST_FRAGMENTS) {
            DropReason reason = fits ? full : conflict;
            reason.drop(fragment);
            datagram.discard(reason);
            return null;
        }
        datagram.keep(fragment, broadcast);
        if (datagram.received == datagram.size) {
            return datagram.assemble();
        }
        Duration patience = ingress.timing().transit(ingress.mtu()).multipliedBy(TRANSITS_OF_PATIENCE);
        datagram.timer.start(Durations.max(SHORTEST_TIMEOUT, patience));
        while (datagrams.size() > MOST_DATAGRAMS || bytes > MOST_BYTES) {
            datagrams.values().iterator().next().discard(full);
        }
        return null;
    }

    void close() {
        List.copyOf(datagrams.values()).forEach(datagram -> datagram.discard(closed));
    }

    private final class Datagram {
        private final Key key;
        private final Timer timer = context.timer(this::expire);

        /** Whole packets, by the offset of their data. They never overlap. */
        private final NavigableMap<Integer, Message> fragments = new TreeMap<>();

        private int size = UNKNOWN;
        private int received;
        private int cost;
        private boolean broadcast;

        Datagram(Key key) {
            this.key = key;
        }

        boolean holds(Message fragment) {
            Message held = fragments.get(IPHeader.fragmentOffset(fragment));
            return held != null
                    && IPHeader.moreFragments(held) == IPHeader.moreFragments(fragment)
                    && Arrays.equals(data(held), data(fragment));
        }

        boolean fits(Message fragment) {
            int end = IPHeader.fragmentEnd(fragment);
            Map.Entry<Integer, Message> before = fragments.lowerEntry(end);
            if (before != null && IPHeader.fragmentEnd(before.getValue()) > IPHeader.fragmentOffset(fragment)) {
                return false;
            }
            return IPHeader.moreFragments(fragment)
                    ? size == UNKNOWN || end < size
                    : size == UNKNOWN && fragments.ceilingKey(end) == null;
        }

        void keep(Message fragment, boolean asBroadcast) {
            fragments.put(IPHeader.fragmentOffset(fragment), fragment.copy());
            received += fragment.length() - IPHeader.length(fragment);
            cost += fragment.length() + BYTES_OF_BOOKKEEPING;
            bytes += fragment.length() + BYTES_OF_BOOKKEEPING;
            broadcast |= asBroadcast;
            if (!IPHeader.moreFragments(fragment)) {
                size = IPHeader.fragmentEnd(fragment);
            }
        }

        @Nullable
        Message assemble() {
            Message first = fragments.firstEntry().getValue();
            int headerLength = IPHeader.length(first);
            if (headerLength + size > IPHeader.MAX_DATAGRAM) {
                discard(conflict);
                return null;
            }
            forget();
            Message whole =
                    Message.allocate(headerLength + size).copyMarksFrom(first).setBytes(0, first, 0, headerLength);
            fragments.forEach((offset, fragment) -> whole.setBytes(headerLength + offset, data(fragment)));
            reassembled.increment();
            return IPHeader.seal(whole, headerLength, 0, false);
        }

        void discard(DropReason reason) {
            forget();
            fragments.values().forEach(reason::drop);
        }

        private void expire() {
            discard(timedOut);
            Message first = fragments.get(0);
            if (first != null && !broadcast) {
                errors.timeExceeded(first, ICMPHeader.REASSEMBLY_TIME_EXCEEDED);
            }
        }

        private void forget() {
            timer.cancel();
            datagrams.remove(key);
            bytes -= cost;
        }
    }

    private static byte[] data(Message fragment) {
        return fragment.getBytes(IPHeader.length(fragment), fragment.length() - IPHeader.length(fragment));
    }
}

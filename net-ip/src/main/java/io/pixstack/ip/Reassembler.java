package io.pixstack.ip;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import io.pixstack.api.Context;
import io.pixstack.api.Counter;
import io.pixstack.api.DropReason;
import io.pixstack.api.LinkTiming;
import io.pixstack.api.Message;
import io.pixstack.api.Timer;
import io.pixstack.api.address.IPv4Packets;
import io.pixstack.api.util.Durations;
import io.pixstack.ip.internal.ICMPHeader;
import io.pixstack.ip.internal.IPHeader;
import java.time.Duration;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * Puts fragments together, in bounded memory. When memory is full, the datagram that has made no progress for longest
 * is dropped. Fragments may overlap, but if they contradict each other the datagram is dropped, because no choice
 * between them is safe.
 */
final class Reassembler {
    static final int MAX_DATAGRAMS = 256;
    static final int MAX_BYTES = 2 * 1024 * 1024;

    /** The fragments that the largest datagram needs on a link with the smallest MTU. */
    static final int MAX_FRAGMENTS = IPHeader.MAX_PAYLOAD / (IPv4Packets.MIN_MTU - IPHeader.MIN_LENGTH) + 1;

    /** After this many later packets from its source, an incomplete datagram's number may be in use again. */
    static final int MAX_OVERTAKING = 16_384;

    /** How much of the first fragment is kept, which is more than an ICMP error quotes. */
    private static final int START_KEPT = 576;

    private static final int BYTES_OF_BOOKKEEPING = 256;
    private static final Duration SHORTEST_TIMEOUT = Duration.ofSeconds(60);

    /** The timeout, in transit times: enough for a mesh to replace a route and send the next fragment by it. */
    private static final int TIMEOUT_TRANSITS = 12;

    /** How many of those transits are a full fragment's. The others are of routing packets, which fit one frame. */
    private static final int FRAGMENT_TRANSITS = 2;

    private static final int UNKNOWN = -1;

    /** A reassembled datagram, and whether any part of it came as a broadcast. */
    record Whole(Message packet, boolean broadcast) {}

    /** What the fragments of one datagram have in common. */
    record Key(int source, int destination, int protocol, int identification) implements Comparable<Key> {
        private static final Comparator<Key> ORDER = Comparator.comparingInt(Key::source)
                .thenComparingInt(Key::destination)
                .thenComparingInt(Key::protocol)
                .thenComparingInt(Key::identification);

        static Key of(Message packet) {
            return new Key(
                    IPHeader.source(packet),
                    IPHeader.destination(packet),
                    IPHeader.protocol(packet),
                    IPHeader.identification(packet));
        }

        /** Lets the map stay fast when a sender chooses keys that collide. */
        @Override
        public int compareTo(Key other) {
            return ORDER.compare(this, other);
        }
    }

    /** A source that has unfinished datagrams here. */
    private static final class Sender {
        int datagrams;
        long packets;
    }

    private final Context context;
    private final ICMPErrors errors;
    private final Map<Key, Datagram> datagrams = new LinkedHashMap<>(16, 0.75f, true);
    private final Map<Integer, Sender> senders = new HashMap<>();
    private final Counter reassembled;
    private final DropReason duplicate;
    private final DropReason conflict;
    private final DropReason stale;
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
        stale = context.dropReason("stale-fragment");
        full = context.dropReason("reassembly-full");
        timedOut = context.dropReason("reassembly-timeout");
        closed = context.dropReason("closed");
    }

    /** Returns how long a datagram waits for its next fragment. */
    static Duration timeout(IPInterface<?> ingress) {
        LinkTiming timing = ingress.timing();
        Duration repair = timing.transit(ingress.frameMtu()).multipliedBy(TIMEOUT_TRANSITS - FRAGMENT_TRANSITS);
        return Durations.max(
                SHORTEST_TIMEOUT, repair.plus(timing.transit(ingress.mtu()).multipliedBy(FRAGMENT_TRANSITS)));
    }

    /** Records a datagram that came unfragmented. It supersedes any fragments that have its number (RFC 791, 3.2). */
    void cameWhole(Message packet) {
        Sender sender = senders.isEmpty() ? null : senders.get(IPHeader.source(packet));
        if (sender != null) {
            sender.packets++;
            Datagram superseded = datagrams.get(Key.of(packet));
            if (superseded != null) {
                superseded.discard(stale);
            }
        }
    }

    /** Takes a fragment, and returns the whole packet if it was the last one missing. */
    @Nullable
    Whole add(IPInterface<?> ingress, boolean broadcast, Message fragment) {
        Datagram datagram = datagramOf(Key.of(fragment));
        if (!datagram.agreesWith(fragment)) {
            conflict.drop(fragment);
            datagram.discard(conflict);
            return null;
        }
        if (!datagram.keep(fragment, broadcast)) {
            duplicate.count();
            return null;
        }
        if (datagram.received == datagram.size) {
            return datagram.assemble();
        }
        if (datagram.parts.size() > MAX_FRAGMENTS) {
            datagram.discard(full);
            return null;
        }
        datagram.timer.start(timeout(ingress));
        while (datagrams.size() > MAX_DATAGRAMS || bytes > MAX_BYTES) {
            datagrams.values().iterator().next().discard(full);
        }
        return null;
    }

    void close() {
        List.copyOf(datagrams.values()).forEach(datagram -> datagram.discard(closed));
    }

    private Datagram datagramOf(Key key) {
        Datagram known = datagrams.get(key);
        if (known != null && known.sender.packets - known.lastPacket > MAX_OVERTAKING) {
            known.discard(stale);
        }
        Datagram datagram = datagrams.computeIfAbsent(key, Datagram::new);
        datagram.lastPacket = ++datagram.sender.packets;
        return datagram;
    }

    private final class Datagram {
        private final Key key;
        private final Sender sender;
        private final Timer timer = context.timer(this::expire);

        /** The data, by offset. The parts never overlap. */
        private final NavigableMap<Integer, Message> parts = new TreeMap<>();

        /** The start of the first fragment, as it came. */
        private @Nullable Message first;

        private int size = UNKNOWN;
        private int received;
        private int cost;
        private boolean broadcast;

        /** The sender's packet count when this datagram's latest fragment came. */
        private long lastPacket;

        Datagram(Key key) {
            this.key = key;
            sender = senders.computeIfAbsent(key.source(), unused -> new Sender());
            sender.datagrams++;
        }

        /** Returns whether a fragment agrees with the earlier ones on the datagram's length and on shared bytes. */
        boolean agreesWith(Message fragment) {
            int start = IPHeader.fragmentOffset(fragment);
            int end = IPHeader.fragmentEnd(fragment);
            boolean endAgrees = IPHeader.moreFragments(fragment)
                    ? size == UNKNOWN || end < size
                    : end == size || (size == UNKNOWN && (parts.isEmpty() || endOf(parts.lastEntry()) < end));
            if (!endAgrees) {
                return false;
            }
            for (Map.Entry<Integer, Message> part : around(start, end).entrySet()) {
                int from = Math.max(start, part.getKey());
                int length = Math.min(end, endOf(part)) - from;
                if (length > 0
                        && !Arrays.equals(
                                part.getValue().getBytes(from - part.getKey(), length),
                                fragment.getBytes(IPHeader.length(fragment) + from - start, length))) {
                    return false;
                }
            }
            return true;
        }

        /** Keeps the bytes of a fragment that are new, and returns whether there were any. */
        boolean keep(Message fragment, boolean asBroadcast) {
            int before = received;
            int at = IPHeader.fragmentOffset(fragment);
            int end = IPHeader.fragmentEnd(fragment);
            if (at == 0 && first == null) {
                first = fragment.copy(0, Math.min(fragment.length(), START_KEPT));
                charge(first.length());
            }
            for (Map.Entry<Integer, Message> part : new TreeMap<>(around(at, end)).entrySet()) {
                keepPart(fragment, at, part.getKey());
                at = Math.max(at, endOf(part));
            }
            keepPart(fragment, at, end);
            broadcast |= asBroadcast;
            if (!IPHeader.moreFragments(fragment)) {
                size = end;
            }
            return received > before;
        }

        @Nullable
        Whole assemble() {
            Message header = requireNonNull(first);
            int headerLength = IPHeader.length(header);
            if (headerLength + size > IPHeader.MAX_DATAGRAM) {
                discard(conflict);
                return null;
            }
            forget();
            Message whole =
                    Message.allocate(headerLength + size).copyMarksFrom(header).setBytes(0, header, 0, headerLength);
            parts.forEach((offset, part) -> whole.setBytes(headerLength + offset, part, 0, part.length()));
            reassembled.increment();
            return new Whole(IPHeader.seal(whole, headerLength, 0, false), broadcast);
        }

        void discard(DropReason reason) {
            forget();
            parts.values().forEach(reason::drop);
        }

        /** Returns the parts that start in a range, and the one before them, which may reach into it. */
        private NavigableMap<Integer, Message> around(int start, int end) {
            return parts.subMap(requireNonNullElse(parts.floorKey(start), start), true, end, false);
        }

        private void keepPart(Message fragment, int from, int to) {
            if (from < to) {
                int skipped = IPHeader.length(fragment) + from - IPHeader.fragmentOffset(fragment);
                parts.put(from, fragment.copy(skipped, to - from));
                received += to - from;
                charge(to - from);
            }
        }

        private void charge(int length) {
            cost += length + BYTES_OF_BOOKKEEPING;
            bytes += length + BYTES_OF_BOOKKEEPING;
        }

        private void expire() {
            discard(timedOut);
            if (first != null && !broadcast) {
                errors.timeExceeded(first, ICMPHeader.REASSEMBLY_TIME_EXCEEDED);
            }
        }

        private void forget() {
            timer.cancel();
            datagrams.remove(key);
            bytes -= cost;
            if (--sender.datagrams == 0) {
                senders.remove(key.source());
            }
        }
    }

    private static int endOf(Map.Entry<Integer, Message> part) {
        return part.getKey() + part.getValue().length();
    }
}

package io.pixstack.ax25;

import static java.util.Objects.requireNonNull;

import io.pixstack.api.Context;
import io.pixstack.api.DropReason;
import io.pixstack.api.Message;
import io.pixstack.api.Timer;
import io.pixstack.api.address.IPv4Packets;
import io.pixstack.api.util.RecentMap;
import io.pixstack.ax25.internal.AX25Header;
import io.pixstack.ax25.internal.MeshSegment;
import io.pixstack.dsr.CarrierHeader;
import io.pixstack.dsr.DSRModule.Piece;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * Cuts a long packet where it must travel in plain frames, and joins it at its destination. IP becomes IP fragments,
 * which every station can join; anything else becomes {@link MeshSegment}s.
 */
final class MeshFragmenter {
    private static final int MOST_INCOMPLETE = 32;
    private static final int MOST_REMEMBERED = 256;
    private static final int LONGEST_PACKET = 2048;

    /** Longer than a piece waits for a new route at 1200 bit/s. */
    private static final Duration LONGEST_GAP = Duration.ofMinutes(10);

    /** The pieces of a packet keep its number. The check tells it from one of the same number after a restart. */
    private record Key(Callsign source, Callsign destination, int packetNumber, int check) {}

    /** How much of a long packet has been delivered: the bytes of its pieces, or all of it. */
    private record Delivered(int bytes, boolean whole) {}

    private record Partial(SortedMap<Integer, Message> parts, Timer expiry) {}

    private final Context context;
    private final Map<Key, Partial> incomplete = new LinkedHashMap<>();
    private final Map<Key, Delivered> delivered = new RecentMap<>(() -> MOST_REMEMBERED);
    private final DropReason badSegment;
    private final DropReason abandoned;
    private final DropReason duplicate;
    private final DropReason closed;

    MeshFragmenter(Context context) {
        this.context = context;
        closed = context.dropReason("closed");
        badSegment = context.dropReason("bad-segment");
        abandoned = context.dropReason("incomplete");
        duplicate = context.dropReason("duplicate");
    }

    static List<Piece> cut(int pid, Message payload, int room) {
        List<Piece> pieces = new ArrayList<>();
        if (pid == AX25Header.PID_IP) {
            IPv4Packets.cut(payload, room).forEach(fragment -> pieces.add(new Piece(pid, fragment)));
        }
        if (pieces.isEmpty()) {
            MeshSegment.cut(pid, payload, room).forEach(segment -> pieces.add(new Piece(MeshSegment.PID, segment)));
        }
        return pieces;
    }

    /** Takes a segment, and returns its packet if that is now complete. */
    @Nullable
    Piece join(CarrierHeader<Callsign> header, Message bytes) {
        MeshSegment segment = MeshSegment.read(bytes);
        if (segment == null || (segment.count() - 1) * bytes.length() > LONGEST_PACKET) {
            badSegment.drop(bytes);
            return null;
        }
        Key key = key(header, 31 * segment.check() + (segment.pid() << 8 | segment.count()));
        Partial partial = incomplete.computeIfAbsent(
                key, unused -> new Partial(new TreeMap<>(), context.timer(() -> abandon(key, abandoned))));
        partial.parts().put(segment.index(), bytes.copy());
        if (partial.parts().size() < segment.count()) {
            partial.expiry().start(LONGEST_GAP);
            if (incomplete.size() > MOST_INCOMPLETE) {
                abandon(incomplete.keySet().iterator().next(), abandoned);
            }
            return null;
        }
        incomplete.remove(key);
        partial.expiry().cancel();
        Message whole = Message.allocate(0).copyMarksFrom(bytes);
        partial.parts().values().forEach(part -> whole.append(part.toBytes()));
        if (MeshSegment.checkOf(whole) != segment.check()) {
            badSegment.drop(whole);
            return null;
        }
        // A relay with shorter frames cuts a segment again.
        return segment.pid() == MeshSegment.PID ? join(header, whole) : new Piece(segment.pid(), whole);
    }

    void close() {
        List.copyOf(incomplete.keySet()).forEach(key -> abandon(key, closed));
    }

    /**
     * Returns false, and counts a duplicate, if a packet arrives both whole and in pieces. That happens when it is sent
     * again by another route, on which it must be cut. DSR itself catches copies that have the same form.
     */
    boolean isNew(CarrierHeader<Callsign> header, int pid, Message payload, int frameMtu) {
        boolean ip = pid == AX25Header.PID_IP;
        boolean whole = payload.length() > frameMtu;
        if (!whole && !(ip && IPv4Packets.isFragment(payload))) {
            return true;
        }
        Key key = key(header, ip ? IPv4Packets.identification(payload) : MeshSegment.checkOf(payload));
        int bytes = ip ? IPv4Packets.dataLength(payload) : payload.length();
        Delivered before = delivered.getOrDefault(key, new Delivered(0, false));
        if (before.whole() || (whole && before.bytes() >= bytes)) {
            duplicate.count();
            return false;
        }
        delivered.put(key, new Delivered(before.bytes() + bytes, whole));
        return true;
    }

    private void abandon(Key key, DropReason reason) {
        Partial partial = requireNonNull(incomplete.remove(key));
        partial.expiry().cancel();
        reason.drop(partial.parts().values().iterator().next());
    }

    private static Key key(CarrierHeader<Callsign> header, int check) {
        return new Key(header.source(), header.destination(), header.packetNumber(), check);
    }
}

package io.pixstack.ip;

import io.pixstack.api.Context;
import io.pixstack.api.DropReason;
import io.pixstack.api.Message;
import io.pixstack.ip.internal.IPHeader;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.zip.CRC32C;

/**
 * Recognises a datagram that DSR has brought twice, by routes that cut it differently. DSR removes its own duplicates,
 * but sees only the pieces, so this is judged after reassembly.
 */
final class MeshArrivals {
    private static final int MOST_DATAGRAMS = 1024;

    private record Arrival(long checksum, boolean reassembled, long time) {}

    private final Context context;
    private final Map<Reassembler.Key, Arrival> arrivals = new LinkedHashMap<>();
    private final DropReason duplicate;

    MeshArrivals(Context context) {
        this.context = context;
        duplicate = context.dropReason("duplicate-datagram");
    }

    /** Returns whether a whole datagram is new, and counts it if not. */
    boolean isNew(IPInterface<?> mesh, Message packet, boolean reassembled) {
        CRC32C data = new CRC32C();
        data.update(packet.getBytes(IPHeader.length(packet), packet.length() - IPHeader.length(packet)));
        Reassembler.Key key = Reassembler.Key.of(packet);
        Arrival before = arrivals.get(key);
        // Two that came whole have passed DSR's test, so their sender meant both.
        if (before != null
                && (reassembled || before.reassembled())
                && before.checksum() == data.getValue()
                && context.nanoTime() - before.time() <= memory(mesh, key).toNanos()) {
            duplicate.count();
            return false;
        }
        arrivals.remove(key);
        arrivals.put(key, new Arrival(data.getValue(), reassembled, context.nanoTime()));
        if (arrivals.size() > MOST_DATAGRAMS) {
            arrivals.remove(arrivals.keySet().iterator().next());
        }
        return true;
    }

    /** The second copy may wait for a route, and then for its fragments. */
    private static Duration memory(IPInterface<?> mesh, Reassembler.Key key) {
        return mesh.resolutionTime(key.source()).plus(Reassembler.patience(mesh));
    }
}

package io.pixstack.tun;

import io.pixstack.api.Context;
import io.pixstack.api.Message;
import io.pixstack.api.Route;
import io.pixstack.api.RouteTable;
import java.util.LinkedHashMap;
import java.util.Map;

/**
 * Recognises a SYN or SYN-ACK that the host repeats before the first can have been answered. Linux would send up to
 * seven in the time that a mesh takes to find a route, and each draws an answer.
 */
final class EarlySYNs {
    static final int MOST_OPENINGS = 256;

    private static final int IP_HEADER = 20;
    private static final int IP_FRAGMENT = 6;
    private static final int IP_PROTOCOL = 9;
    private static final int IP_DESTINATION = 16;
    private static final int OFFSET_MASK = 0x1fff;
    private static final int TCP = 6;
    private static final int TCP_SEQUENCE = 4;
    private static final int TCP_FLAGS = 13;
    private static final int SYN = 0x02;

    private record Opening(int destination, int ports, int sequence) {}

    private final Context context;
    private final RouteTable routes;

    /** When each was last let through, oldest first. */
    private final Map<Opening, Long> passed = new LinkedHashMap<>();

    EarlySYNs(Context context, RouteTable routes) {
        this.context = context;
        this.routes = routes;
    }

    boolean isEarlyRepeat(Message packet) {
        if (packet.length() < IP_HEADER
                || packet.getU8(IP_PROTOCOL) != TCP
                || (packet.getU16(IP_FRAGMENT) & OFFSET_MASK) != 0) {
            return false;
        }
        int tcp = (packet.getU8(0) & 0xf) * 4;
        if (packet.length() <= tcp + TCP_FLAGS || (packet.getU8(tcp + TCP_FLAGS) & SYN) == 0) {
            return false;
        }
        Route route = routes.lookup(packet.getInt(IP_DESTINATION));
        long patience = route == null ? 0 : SlowLinks.patience(route).toNanos();
        if (patience == 0) {
            return false;
        }
        Opening opening =
                new Opening(packet.getInt(IP_DESTINATION), packet.getInt(tcp), packet.getInt(tcp + TCP_SEQUENCE));
        Long last = passed.get(opening);
        if (last != null && context.nanoTime() - last < patience) {
            return true;
        }
        passed.remove(opening);
        passed.put(opening, context.nanoTime());
        if (passed.size() > MOST_OPENINGS) {
            passed.remove(passed.keySet().iterator().next());
        }
        return false;
    }
}

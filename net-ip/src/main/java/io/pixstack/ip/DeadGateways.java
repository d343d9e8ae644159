package io.pixstack.ip;

import io.pixstack.api.Context;
import io.pixstack.api.NetworkStack;
import io.pixstack.api.Timer;
import io.pixstack.api.address.IPv4Address;
import io.pixstack.api.plugin.Transport;
import io.pixstack.api.util.Durations;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.CompletableFuture;

/** Passes over a static route's gateway that does not answer, and goes back to it once it does (RFC 1122, 3.3.1.4). */
final class DeadGateways {
    private static final Duration LEAST_REST = Duration.ofSeconds(30);
    private static final int RESOLUTIONS_IN_A_REST = 8;

    private final NetworkStack stack;
    private final Context context;
    private final Transport echoes;
    private final Map<IPv4Address, Timer> resting = new HashMap<>();

    DeadGateways(NetworkStack stack, Context context, Transport echoes) {
        this.echoes = echoes;
        this.stack = stack;
        this.context = context;
    }

    /** Learns that a packet could not be given to a neighbour, which need not be a gateway. */
    void unreachable(IPInterface<?> via, IPv4Address neighbor) {
        if (stack.setGatewayFailed(neighbor, true) && !resting.containsKey(neighbor)) {
            context.warn("the gateway {} does not answer, so the next is used until it does", neighbor);
            Timer timer = context.timer(() -> retry(via, neighbor));
            resting.put(neighbor, timer);
            timer.start(rest(via));
        }
    }

    void close() {
        resting.values().forEach(Timer::cancel);
        resting.clear();
    }

    private void retry(IPInterface<?> via, IPv4Address gateway) {
        // IP's own DSR has no ARP.
        CompletableFuture<Boolean> probe = via.mesh() == null ? via.nextHops().probe(gateway) : echoes.probe(gateway);
        var unused = probe.thenAccept(answers -> {
            Timer timer = resting.get(gateway);
            if (timer != null && !answers) {
                timer.start(rest(via));
            } else if (resting.remove(gateway) != null) {
                stack.setGatewayFailed(gateway, false);
                context.note("uses the gateway {} again", gateway);
            }
        });
    }

    private static Duration rest(IPInterface<?> via) {
        return Durations.max(LEAST_REST, via.resolutionTime(Addresses.ANY).multipliedBy(RESOLUTIONS_IN_A_REST));
    }
}

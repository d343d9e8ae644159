package io.pixstack.node;

import io.pixstack.api.Context;
import io.pixstack.api.NetworkStack;
import io.pixstack.api.address.IPv4Address;
import io.pixstack.api.station.CallsignDirectory;
import io.pixstack.api.util.Durations;
import java.time.Duration;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/** Follows the address of a station that a route names, and asks for it ever more rarely while it is unknown. */
final class GatewayStation {
    /** Stations that start together should not all ask at once. */
    private static final Duration FIRST_SPREAD = Duration.ofMinutes(1);

    private static final Duration SHORTEST_GAP = Duration.ofMinutes(10);
    private static final Duration LONGEST_GAP = Duration.ofHours(4);

    private final NetworkStack stack;
    private final Context context;
    private final String callsign;
    private @Nullable IPv4Address address;
    private Duration gap = SHORTEST_GAP;
    private long askAt;

    GatewayStation(NetworkStack stack, Context context, String callsign) {
        this.stack = stack;
        this.context = context;
        this.callsign = callsign;
        askAt = context.nanoTime()
                + Durations.upTo(FIRST_SPREAD, context.random()).toNanos();
    }

    /** Returns the latest address. It outlasts the ARP cache, unless another station turns out to have it. */
    Optional<IPv4Address> address() {
        return Optional.ofNullable(address);
    }

    void follow(CallsignDirectory directory) {
        Map<String, IPv4Address> known = directory.known();
        IPv4Address present = known.get(callsign);
        if (present != null) {
            gap = SHORTEST_GAP;
            take(present);
            return;
        }
        if (address != null && known.containsValue(address)) {
            address = null;
        }
        if (context.nanoTime() - askAt >= 0) {
            ask(directory);
        }
    }

    private void ask(CallsignDirectory directory) {
        CompletableFuture<Optional<IPv4Address>> answer = directory.find(callsign);
        // An answer that is there at once means that nothing was sent, as when the radio is down.
        if (!answer.isDone()) {
            askAt = context.nanoTime()
                    + gap.plus(Durations.upTo(gap.dividedBy(4), context.random()))
                            .toNanos();
            gap = Durations.min(LONGEST_GAP, gap.multipliedBy(2));
            var unused = answer.thenAccept(found -> found.ifPresent(this::take));
        }
    }

    private void take(IPv4Address found) {
        if (!found.equals(address) && stack.interfaces().stream().noneMatch(each -> each.isOnLink(found))) {
            context.warn(
                    "the gateway {} has the address {}, which is on none of this node's networks; give both one prefix",
                    callsign,
                    found.toString());
        }
        address = found;
    }
}

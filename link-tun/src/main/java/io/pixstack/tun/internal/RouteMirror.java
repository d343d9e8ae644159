package io.pixstack.tun.internal;

import io.pixstack.api.address.IPv4Address;
import io.pixstack.api.address.IPv4Prefix;
import io.pixstack.driver.LibC;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/**
 * Makes a host's table agree with the routes on offer. Any thread may offer, withdraw and ask; one thread does the rest.
 * It holds one entry for each of the node's routes, however often they change.
 */
final class RouteMirror {
    static final String EXPORTED = "exported";
    static final String HOST_HAS_IT = "the host has its own";

    private final Map<IPv4Prefix, HostRoute> offered = new ConcurrentHashMap<>();
    private final Set<IPv4Prefix> changed = ConcurrentHashMap.newKeySet();
    private final Map<IPv4Prefix, String> states = new ConcurrentHashMap<>();
    private final Map<IPv4Prefix, HostRoute> installed = new HashMap<>();
    private final BiConsumer<IPv4Prefix, String> refusals;
    private Set<IPv4Prefix> hostsOwn = Set.of();
    private Set<IPv4Address> peers = Set.of();

    /** Makes a mirror that tells {@code refusals} of each route that it leaves out, and why. */
    RouteMirror(BiConsumer<IPv4Prefix, String> refusals) {
        this.refusals = refusals;
    }

    void offer(HostRoute route) {
        if (!route.equals(offered.put(route.prefix(), route))) {
            changed.add(route.prefix());
        }
    }

    void withdraw(IPv4Prefix prefix) {
        offered.remove(prefix);
        changed.add(prefix);
    }

    String state(IPv4Prefix prefix) {
        return states.getOrDefault(prefix, "waiting");
    }

    /** Reads the host's table, so that the next {@link #apply} considers every route afresh. */
    void survey(HostTable table, Set<IPv4Address> tunnelPeers) throws SystemError {
        HostTable.Contents contents = table.read();
        peers = tunnelPeers;
        hostsOwn = contents.others();
        installed.keySet().retainAll(contents.ours());
        for (IPv4Prefix prefix : contents.ours()) {
            if (!installed.containsKey(prefix)) {
                table.remove(prefix);
            }
        }
        changed.addAll(offered.keySet());
    }

    /** Makes the next {@link #survey} take every route out, to be added again. */
    void forgetInstalled() {
        installed.clear();
    }

    /** Passes the changes on to the host. */
    void apply(HostTable table) {
        for (IPv4Prefix prefix : List.copyOf(changed)) {
            changed.remove(prefix);
            HostRoute route = offered.get(prefix);
            Optional<String> refusal = reasonToWithhold(prefix);
            try {
                install(table, prefix, refusal.isEmpty() ? route : null);
            } catch (SystemError e) {
                refusal = Optional.of(e.is(LibC.EEXIST) ? HOST_HAS_IT : "the kernel says: " + e.meaning());
            }
            String state = refusal.orElse(EXPORTED);
            if (route == null) {
                states.remove(prefix);
            } else if (!state.equals(states.put(prefix, state)) && refusal.isPresent()) {
                refusals.accept(prefix, state);
            }
        }
    }

    private void install(HostTable table, IPv4Prefix prefix, @Nullable HostRoute route) throws SystemError {
        if (Objects.equals(route, installed.get(prefix))) {
            return;
        }
        if (installed.remove(prefix) != null) {
            table.remove(prefix);
        }
        if (route != null) {
            table.add(route);
            installed.put(prefix, route);
        }
    }

    private Optional<String> reasonToWithhold(IPv4Prefix prefix) {
        if (hostsOwn.contains(prefix)) {
            return Optional.of(HOST_HAS_IT);
        }
        // The kernel looks for loopback addresses before it looks in the main table.
        return peers.stream()
                .filter(peer -> prefix.contains(peer) && !peer.isLoopback())
                .min(Comparator.naturalOrder())
                .map(peer -> "it covers the tunnel peer " + peer);
    }
}

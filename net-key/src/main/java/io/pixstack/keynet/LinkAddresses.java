package io.pixstack.keynet;

import io.pixstack.api.Context;
import io.pixstack.api.Controls;
import io.pixstack.api.Participants;
import io.pixstack.api.Protocol;
import io.pixstack.api.Session;
import io.pixstack.api.address.Address;
import io.pixstack.arp.ARPResolver;
import io.pixstack.arp.Resolution;
import io.pixstack.keynet.internal.DataFormat;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/**
 * The neighbours' link addresses. ARP finds those that {@link #learn} has not supplied. A slow link relies on learning,
 * since ARP would cost about as much airtime as a light load.
 */
final class LinkAddresses<L extends Address> {
    private record Known<L>(L address, Session session) {}

    private final Protocol<L> below;
    private final int number;
    private final L own;
    private final ARPResolver<KeyAddress, L> arp;
    private final Map<KeyNeighbor, Known<L>> learned = new HashMap<>();

    private LinkAddresses(Context context, Protocol<L> below, int number, KeyAddress key) {
        this.below = below;
        this.number = number;
        arp = new ARPResolver<>(context, below, DataFormat.ETHER_TYPE, KeyAddress.TYPE, key, (neighbor, message) -> {});
        own = below.xControl(below.addressType().localAddress()).orElseThrow();
    }

    /** Returns null for a link that has no addresses. */
    static <L extends Address> @Nullable LinkAddresses<L> on(
            Context context, Protocol<L> below, int number, KeyAddress key) {
        return below.xControl(Controls.ARP_HARDWARE_TYPE).isEmpty()
                ? null
                : new LinkAddresses<>(context, below, number, key);
    }

    /** Records the source of a neighbour's routing packet. Any other neighbour at that address has been replaced. */
    void learn(KeyNeighbor neighbor, L source) {
        if (source.isUnicast() && !source.equals(own) && !isAt(neighbor, source)) {
            forget(neighbor);
            learned.keySet().stream()
                    .filter(other -> isAt(other, source))
                    .findAny()
                    .ifPresent(this::forget);
            learned.put(neighbor, new Known<>(source, below.xOpen(new Participants<>(own, source, number))));
        }
    }

    void forget(KeyNeighbor neighbor) {
        Optional.ofNullable(learned.remove(neighbor))
                .ifPresent(known -> known.session().close());
    }

    boolean isAt(KeyNeighbor neighbor, L address) {
        Known<L> known = learned.get(neighbor);
        return known != null && known.address().equals(address);
    }

    Session sessionTo(KeyNeighbor neighbor) {
        Known<L> known = learned.get(neighbor);
        return known == null ? arp.xOpen(neighbor.address) : known.session();
    }

    Optional<L> of(KeyNeighbor neighbor) {
        return Optional.ofNullable(learned.get(neighbor)).map(Known::address).or(() -> arp.lookup(neighbor.address));
    }

    CompletableFuture<Resolution<L>> resolve(KeyAddress neighbor) {
        return arp.resolve(neighbor);
    }

    void close() {
        arp.close();
    }
}

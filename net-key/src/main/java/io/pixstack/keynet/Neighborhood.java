package io.pixstack.keynet;

import io.pixstack.keynet.internal.RoutingFormat;
import io.pixstack.keynet.internal.RoutingPacket;
import java.time.Duration;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The neighbours on one link. */
final class Neighborhood {
    private static final int MOST = 64;

    private final Core core;
    private final Link<?> link;
    private final int capacity;
    private final Map<Integer, Neighbor> byTag = new LinkedHashMap<>();

    Neighborhood(Core core, Link<?> link) {
        this.core = core;
        this.link = link;
        capacity = Math.min(MOST, RoutingFormat.mostHeard(link.mtu));
    }

    Collection<Neighbor> all() {
        return byTag.values();
    }

    List<Integer> heard() {
        return all().stream()
                .filter(neighbor -> !neighbor.superseded)
                .map(neighbor -> neighbor.tag & 0xffff)
                .toList();
    }

    /** Takes a packet's header, and returns its sender unless the rest of the packet is to be ignored. */
    @Nullable
    Neighbor greet(RoutingPacket.Hello hello) {
        Neighbor neighbor = byTag.get(hello.tag());
        if (neighbor != null
                && (!neighbor.address.equals(hello.sender()) || (short) (hello.counter() - neighbor.counter) <= 0)) {
            core.drops.count(Fault.REPLAY);
            return null;
        }
        if (hello.holdSeconds() == 0) {
            Optional.ofNullable(neighbor).ifPresent(this::lose);
            return null;
        }
        if (neighbor == null) {
            neighbor = add(hello);
            if (neighbor == null) {
                return null;
            }
            supersedeOthers(neighbor);
            link.announcer.hurry();
        }
        // One that speaks again has not restarted: it has two interfaces on this link.
        neighbor.superseded = false;
        Duration hold = Duration.ofSeconds(hello.holdSeconds());
        neighbor.counter = hello.counter();
        neighbor.expiresAt = core.context.nanoTime() + hold.toNanos();
        neighbor.silence.start(hold);
        boolean hearsUs = hello.heard().contains(link.tag & 0xffff);
        if (neighbor.twoWay != hearsUs) {
            neighbor.twoWay = hearsUs;
            core.context.note(hearsUs ? "has {} as a neighbour" : "is no longer heard by {}", neighbor.address);
            core.routes.reviewOffersOf(neighbor);
            if (hearsUs) {
                link.announcer.brief(neighbor);
            }
        }
        return neighbor;
    }

    void lose(Neighbor neighbor) {
        byTag.remove(neighbor.tag);
        neighbor.silence.cancel();
        if (neighbor.twoWay) {
            core.context.note("lost its neighbour {}", neighbor.address);
        }
        disown(neighbor);
    }

    void close() {
        List.copyOf(all()).forEach(this::lose);
    }

    private @Nullable Neighbor add(RoutingPacket.Hello hello) {
        if (byTag.size() >= capacity) {
            all().stream().filter(each -> !each.twoWay).findFirst().ifPresent(this::lose);
        }
        if (byTag.size() >= capacity) {
            core.drops.count(Fault.TOO_MANY_NEIGHBORS);
            return null;
        }
        Neighbor neighbor = new Neighbor(link, hello.sender(), hello.tag(), core.context);
        byTag.put(hello.tag(), neighbor);
        return neighbor;
    }

    private void supersedeOthers(Neighbor present) {
        for (Neighbor other : all()) {
            if (other.address.equals(present.address) && !other.equals(present)) {
                other.superseded = true;
                disown(other);
            }
        }
    }

    private void disown(Neighbor neighbor) {
        neighbor.twoWay = false;
        core.routes.forgetOffersOf(neighbor);
    }
}

package io.pixstack.keynet;

import io.pixstack.keynet.internal.RoutingFormat;
import io.pixstack.keynet.internal.RoutingPacket;
import java.time.Duration;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** The neighbours on one link. */
final class Neighborhood {
    static final int MOST = 64;

    final Holds holds;

    private final Core core;
    private final Link<?> link;
    private final int capacity;
    private final Map<Integer, Neighbor> byTag = new LinkedHashMap<>();

    Neighborhood(Core core, Link<?> link) {
        this.core = core;
        this.link = link;
        holds = new Holds(core, link);
        capacity = Math.min(MOST, RoutingFormat.mostHeard(link.mtu));
    }

    Collection<Neighbor> all() {
        return byTag.values();
    }

    @Nullable
    Neighbor find(int tag) {
        return byTag.get(tag);
    }

    /** Returns whether a neighbour has yet to hear this node, and counts one more try if so. */
    boolean tryIntroduction() {
        List<Neighbor> awaiting =
                all().stream().filter(Neighbor::awaitsIntroduction).toList();
        awaiting.forEach(neighbor -> neighbor.introductions++);
        return !awaiting.isEmpty();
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
            link.contention.recount();
            link.announcer.hurry();
        }
        // One that speaks again has not restarted: it has two interfaces on this link.
        neighbor.superseded = false;
        neighbor.takeCounter(hello.counter());
        neighbor.statedDigest = hello.digest();
        neighbor.hold = Duration.ofSeconds(hello.holdSeconds());
        holds.refresh(neighbor);
        if (link.isSlow) {
            takeList(neighbor, Set.copyOf(hello.heard()));
        }
        boolean hearsUs = hello.heard().contains(link.tag & 0xffff);
        if (neighbor.twoWay != hearsUs) {
            neighbor.twoWay = hearsUs;
            core.context.note(hearsUs ? "has {} as a neighbour" : "is no longer heard by {}", neighbor.address);
            core.routes.reviewOffersOf(neighbor);
            if (hearsUs) {
                link.announcer.brief(neighbor);
            } else if (link.isSlow) {
                neighbor.introductions = 0;
                link.announcer.greet();
            }
        }
        return neighbor;
    }

    /** Data shows as well as a hello that its sender is still there. */
    void heardData(Predicate<Neighbor> isSender) {
        all().stream()
                .filter(neighbor -> !neighbor.superseded && isSender.test(neighbor))
                .forEach(holds::refresh);
    }

    /** Loses a neighbour whose hold has passed, unless a slow channel explains its silence. */
    void silent(Neighbor neighbor) {
        if (!holds.extend(neighbor)) {
            lose(neighbor);
            if (link.isSlow && !neighbor.superseded) {
                // The shorter list tells the others that this node needs the routes that they withheld.
                link.announcer.greet();
            }
        }
    }

    void lose(Neighbor neighbor) {
        link.forgetAddressOf(neighbor);
        byTag.remove(neighbor.tag);
        link.contention.recount();
        neighbor.silence.cancel();
        if (neighbor.twoWay) {
            core.context.note("lost its neighbour {}", neighbor.address);
        }
        disown(neighbor);
    }

    void close() {
        List.copyOf(all()).forEach(this::lose);
    }

    private void takeList(Neighbor neighbor, Set<Integer> list) {
        Set<Integer> old = neighbor.list;
        if (list.equals(old)) {
            return;
        }
        neighbor.list = list;
        link.contention.recount();
        if (!old.containsAll(list)) {
            neighbor.listGrewAt = core.context.nanoTime();
            neighbor.introductions = Math.min(1, neighbor.introductions);
        }
        if (!list.containsAll(old)) {
            link.announcer.reconsiderAll();
        }
    }

    private @Nullable Neighbor add(RoutingPacket.Hello hello) {
        if (byTag.size() >= capacity) {
            if (all().stream().noneMatch(each -> each.superseded || each.address.equals(hello.sender()))) {
                link.upkeep.neighborsOverflowed(capacity);
            }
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

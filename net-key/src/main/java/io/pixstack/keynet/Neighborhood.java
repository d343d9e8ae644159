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
    static final int CAPACITY = 64;

    final HoldTimers holds;

    private final Core core;
    private final Link<?> link;
    private final int capacity;
    private final Map<Integer, KeyNeighbor> byTag = new LinkedHashMap<>();

    Neighborhood(Core core, Link<?> link) {
        this.core = core;
        this.link = link;
        holds = new HoldTimers(core, link);
        capacity = Math.min(CAPACITY, RoutingFormat.maxHeard(link.mtu));
    }

    Collection<KeyNeighbor> all() {
        return byTag.values();
    }

    @Nullable
    KeyNeighbor find(int tag) {
        return byTag.get(tag);
    }

    /** Returns whether a neighbour has yet to hear this node, and counts one more try if so. */
    boolean tryIntroduction() {
        List<KeyNeighbor> awaiting =
                all().stream().filter(KeyNeighbor::awaitsIntroduction).toList();
        awaiting.forEach(neighbor -> neighbor.introductions++);
        return !awaiting.isEmpty();
    }

    List<Integer> heard() {
        return all().stream()
                .filter(neighbor -> !neighbor.superseded)
                .map(neighbor -> neighbor.tag & 0xffff)
                .toList();
    }

    /** Handles a packet's hello, and returns its sender, or null if the rest of the packet is to be ignored. */
    @Nullable
    KeyNeighbor receiveHello(RoutingPacket.Hello hello) {
        KeyNeighbor neighbor = byTag.get(hello.tag());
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
            link.announcer.sendHellos();
        }
        // If a superseded tag is heard again, the node has not restarted: it has two interfaces on this link.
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
                link.announcer.sendTableTo(neighbor);
            } else if (link.isSlow) {
                neighbor.introductions = 0;
                link.announcer.sendHello();
            }
        }
        return neighbor;
    }

    /** Restarts the hold of a data packet's sender, since data shows as well as a hello that it is still there. */
    void heardData(Predicate<KeyNeighbor> isSender) {
        all().stream()
                .filter(neighbor -> !neighbor.superseded && isSender.test(neighbor))
                .forEach(holds::refresh);
    }

    /** Drops a neighbour whose hold has passed, unless a slow channel explains its silence. */
    void silent(KeyNeighbor neighbor) {
        if (!holds.extend(neighbor)) {
            lose(neighbor);
            if (link.isSlow && !neighbor.superseded) {
                // The shorter list in our hello tells the others that this node now needs the routes that they
                // withheld.
                link.announcer.sendHello();
            }
        }
    }

    void lose(KeyNeighbor neighbor) {
        link.forgetAddressOf(neighbor);
        byTag.remove(neighbor.tag);
        link.contention.recount();
        neighbor.silence.cancel();
        if (neighbor.twoWay) {
            core.context.note("lost its neighbour {}", neighbor.address);
        }
        forgetRoutes(neighbor);
    }

    void close() {
        List.copyOf(all()).forEach(this::lose);
    }

    private void takeList(KeyNeighbor neighbor, Set<Integer> heardTags) {
        Set<Integer> old = neighbor.heardTags;
        if (heardTags.equals(old)) {
            return;
        }
        neighbor.heardTags = heardTags;
        link.contention.recount();
        if (!old.containsAll(heardTags)) {
            neighbor.heardTagsGrewAt = core.context.nanoTime();
            neighbor.introductions = Math.min(1, neighbor.introductions);
        }
        if (!heardTags.containsAll(old)) {
            link.announcer.reconsiderAll();
        }
    }

    private @Nullable KeyNeighbor add(RoutingPacket.Hello hello) {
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
        KeyNeighbor neighbor = new KeyNeighbor(link, hello.sender(), hello.tag(), core.context);
        byTag.put(hello.tag(), neighbor);
        return neighbor;
    }

    private void supersedeOthers(KeyNeighbor present) {
        for (KeyNeighbor other : all()) {
            if (other.address.equals(present.address) && !other.equals(present)) {
                other.superseded = true;
                forgetRoutes(other);
            }
        }
    }

    private void forgetRoutes(KeyNeighbor neighbor) {
        neighbor.twoWay = false;
        core.routes.forgetOffersOf(neighbor);
    }
}

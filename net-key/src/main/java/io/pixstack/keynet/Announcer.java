package io.pixstack.keynet;

import io.pixstack.api.Counter;
import io.pixstack.api.Message;
import io.pixstack.api.Priority;
import io.pixstack.api.Timer;
import io.pixstack.api.internal.Durations;
import io.pixstack.keynet.internal.RoutingFormat;
import io.pixstack.keynet.internal.RoutingPacket;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;

/** Sends one link's routing packets. News is batched, and hellos follow it closely and then ever more seldom. */
final class Announcer {
    private static final int MOST_REQUESTS = 128;

    private final Core core;
    private final Link<?> link;
    private final Timer timer;
    private final Counter sent;

    /** The destinations to tell of, as they are when their turn comes, and whether each needs its whole advertisement. */
    private final Map<KeyAddress, Boolean> news = new LinkedHashMap<>();

    private final Set<RoutingPacket.Item> requests = new LinkedHashSet<>();
    private final Duration leastInterval;
    private Duration interval;
    private boolean sendingSoon;
    private long quietUntil;
    private int counter;

    Announcer(Core core, Link<?> link) {
        this.core = core;
        this.link = link;
        timer = core.context.timer(this::send);
        sent = core.context.forInterface(link.via.name()).counter("routing-packets-sent");
        leastInterval = Durations.max(Duration.ofMillis(250), link.packetTime.multipliedBy(6));
        interval = leastInterval;
        quietUntil = core.context.nanoTime();
    }

    /** Tells of a destination, and checks soon after that the neighbours have heard. */
    void announce(KeyAddress destination, boolean whole) {
        renew(destination, whole);
        hurry();
    }

    /** Tells of a destination without that check, which the next hello makes in time. */
    void renew(KeyAddress destination, boolean whole) {
        news.merge(destination, whole, Boolean::logicalOr);
        sendSoon();
    }

    /** Tells of every route, with the advertisements that a neighbour's own offers do not show it to have. */
    void brief(Neighbor neighbor) {
        announce(core.identity.address, neighbor.lacks(core.self.claim()));
        for (Destination destination : core.routes.all()) {
            if (destination.route != null || !destination.isExpired()) {
                announce(destination.address, neighbor.lacks(core.routes.claim(destination.address)));
            }
        }
    }

    void forget(KeyAddress destination) {
        news.remove(destination);
    }

    void ask(RoutingPacket.Item request) {
        if (requests.size() < MOST_REQUESTS) {
            requests.add(request);
        } else {
            core.drops.count(Fault.QUEUE_FULL);
        }
        sendSoon();
    }

    void hurry() {
        interval = leastInterval;
        sendSoon();
    }

    void sayGoodbye() {
        transmit(0, 0, List.of());
    }

    void close() {
        timer.cancel();
    }

    /** The random wait gathers more news, and parts stations that have heard the same thing. */
    private void sendSoon() {
        if (!sendingSoon) {
            sendingSoon = true;
            Duration jitter = Durations.upTo(
                    Durations.max(Duration.ofMillis(5), link.packetTime.multipliedBy(6)), core.context.random());
            timer.start(jitter.plusNanos(Math.max(0, quietUntil - core.context.nanoTime())));
        }
    }

    private void send() {
        sendingSoon = false;
        List<RoutingPacket.Item> items = takeItems(
                link.mtu - RoutingFormat.headerLength(link.neighborhood.heard().size()));
        Duration settled = core.routes.pace.hello(link);
        transmit(
                (int) settled.multipliedBy(Pace.HELLOS_IN_A_HOLD).toSeconds(),
                news.isEmpty() ? core.routes.digest() : RoutingPacket.Hello.MORE_TO_COME,
                items);
        if (news.isEmpty() && requests.isEmpty()) {
            interval = Durations.min(interval, settled);
            timer.start(interval.minus(Durations.upTo(interval.dividedBy(4), core.context.random())));
            interval = interval.multipliedBy(2);
        } else {
            sendSoon();
        }
    }

    /** News and requests take turns to go first, so that neither can starve the other. */
    private List<RoutingPacket.Item> takeItems(int room) {
        List<RoutingPacket.Item> items = new ArrayList<>();
        boolean requestsFirst = counter % 2 == 0;
        int left = requestsFirst ? take(requests.iterator(), request -> request, items, room) : room;
        left = take(
                news.entrySet().iterator(),
                entry -> core.routes.itemFor(entry.getKey(), entry.getValue()),
                items,
                left);
        take(requests.iterator(), request -> request, items, left);
        return items;
    }

    private static <T> int take(
            Iterator<T> queue, Function<T, RoutingPacket.Item> asItem, List<RoutingPacket.Item> items, int room) {
        int left = room;
        while (queue.hasNext()) {
            RoutingPacket.Item item = asItem.apply(queue.next());
            if (RoutingFormat.length(item) > left) {
                break;
            }
            left -= RoutingFormat.length(item);
            items.add(item);
            queue.remove();
        }
        return left;
    }

    private void transmit(int holdSeconds, int digest, List<RoutingPacket.Item> items) {
        counter = (counter + 1) & 0xffff;
        Message packet = RoutingFormat.write(new RoutingPacket(
                new RoutingPacket.Hello(
                        core.identity.address, link.tag, counter, holdSeconds, digest, link.neighborhood.heard()),
                items));
        quietUntil = core.context.nanoTime()
                + 2 * link.timing.airtime(packet.length()).toNanos();
        sent.increment();
        link.broadcast(packet.setPriority(Priority.ROUTING));
    }
}

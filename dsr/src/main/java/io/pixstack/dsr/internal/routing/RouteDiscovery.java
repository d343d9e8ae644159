package io.pixstack.dsr.internal.routing;

import io.pixstack.api.Context;
import io.pixstack.api.Counter;
import io.pixstack.api.Timer;
import io.pixstack.api.TransmitFeedback;
import io.pixstack.api.address.Address;
import io.pixstack.api.util.RateLimit;
import io.pixstack.api.util.RecentMap;
import io.pixstack.dsr.DSROptions;
import io.pixstack.dsr.internal.LocalNode;
import io.pixstack.dsr.internal.Settings;
import io.pixstack.dsr.internal.wire.DSROption;
import io.pixstack.dsr.internal.wire.Packet;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/** Holds packets that have no route, and asks for one (RFC 4728, section 8.2.1). */
final class RouteDiscovery<A extends Address> {
    /** A target with this many waiting packets has no room for more. It is half of a radio's send buffer. */
    private static final int MAX_BACKLOG = 32;

    private final LocalNode<A> node;
    private final RouteLearning<A> routes;
    private final Context context;
    private final Settings settings;
    private final BiConsumer<Packet<A>, RouteLearning.Route<A>> send;
    private final Timer timer;
    private final Congestion congestion;
    private final RequestSchedule<A> schedule;
    private final Map<A, Integer> latestRequests = new RecentMap<>(() -> 256);
    private final Counter requestsSent;
    /** Limits the requests for all targets together, so that a scan of absent addresses cannot fill the channel. */
    private final RateLimit rate;

    private DSROption.@Nullable RouteError<A> errorToSpread;
    private long errorAt;

    RouteDiscovery(
            LocalNode<A> node,
            RouteLearning<A> routes,
            Congestion congestion,
            BiConsumer<Packet<A>, RouteLearning.Route<A>> send) {
        this.node = node;
        this.routes = routes;
        this.context = node.context();
        this.settings = node.settings();
        this.send = send;
        this.timer = context.timer(this::review);
        this.congestion = congestion;
        this.schedule = new RequestSchedule<>(node, routes.absent(), congestion);
        this.requestsSent = context.counter("requests-sent");
        this.rate =
                new RateLimit(context, settings.get(DSROptions.REQUEST_PERIOD).dividedBy(8), 8);
    }

    void await(Packet<A> packet) {
        packet.route = null;
        node.tables().sendBuffer.add(packet.keep(context.nanoTime())).ifPresent(victim -> node.output()
                .giveUp(victim, node.drops().sendBufferFull));
        review();
    }

    /** Has the next requests carry an error, so that no cache answers them with the link that it names (section 3.4.4). */
    void spread(DSROption.RouteError<A> error) {
        errorToSpread = error;
        errorAt = context.nanoTime();
    }

    /** Sends whatever can now be sent. */
    void routesLearned() {
        if (!timer.isRunning()) {
            return;
        }
        waitingByTarget().forEach((target, packets) -> routes.findLikely(target)
                .ifPresent(route -> release(target, packets, route)));
    }

    /** Sends the packets for a target that a reply has named. They take the best route, however low its confidence. */
    void replied(A target) {
        List<Packet<A>> packets = timer.isRunning() ? waitingByTarget().get(target) : null;
        if (packets != null) {
            routes.find(target).ifPresent(route -> release(target, packets, route));
        }
    }

    private void release(A target, List<Packet<A>> packets, RouteLearning.Route<A> route) {
        context.note("found a route to {}: {}", target, route.path());
        node.tables().initiatedRequests.remove(target);
        latestRequests.remove(target);
        for (Packet<A> packet : packets) {
            node.tables().sendBuffer.remove(packet);
            send.accept(packet, route);
        }
    }

    boolean hasRoom(A target) {
        return waitingByTarget().getOrDefault(target, List.of()).size() < MAX_BACKLOG;
    }

    void close() {
        timer.cancel();
        node.tables().sendBuffer.packets().forEach(packet -> {
            node.tables().sendBuffer.remove(packet);
            node.drops().closed.drop(packet.payload);
        });
    }

    /** Drops stale and withdrawn packets, sends the requests that are due, and sets the timer for whichever is next. */
    private void review() {
        long now = context.nanoTime();
        long timeout = settings.get(DSROptions.SEND_BUFFER_TIMEOUT).toNanos();
        long lastPeriod =
                schedule.period(settings.get(DSROptions.MAX_REQUEST_REXMT)).toNanos();
        long wait = Long.MAX_VALUE;
        // When requests are rationed, a new target comes before one that has not answered.
        List<Map.Entry<A, List<Packet<A>>>> targets =
                new ArrayList<>(waitingByTarget().entrySet());
        Collections.reverse(targets);
        targets.sort(Comparator.comparingInt(waiting -> schedule.repeats(waiting.getKey())));
        for (Map.Entry<A, List<Packet<A>>> waiting : targets) {
            A target = waiting.getKey();
            boolean exhausted = schedule.isExhausted(target);
            boolean anyLeft = false;
            for (Packet<A> packet : waiting.getValue()) {
                long left = packet.queuedAt + timeout - now;
                if (packet.isWithdrawn()) {
                    node.tables().sendBuffer.remove(packet);
                    context.report(packet.payload, TransmitFeedback.Outcome.DROPPED);
                } else if (left <= 0 || (exhausted && now - packet.queuedAt >= lastPeriod)) {
                    node.tables().sendBuffer.remove(packet);
                    node.output().giveUp(packet, node.drops().noRoute);
                } else {
                    anyLeft = true;
                    wait = Math.min(wait, left);
                }
            }
            if (anyLeft) {
                wait = Math.min(wait, requestIfDue(target, waiting.getValue(), now));
            } else {
                context.note("found no route to {}", target);
            }
        }
        node.backPressure().release();
        if (wait == Long.MAX_VALUE) {
            timer.cancel();
        } else {
            timer.start(Duration.ofNanos(wait));
        }
    }

    /** Returns the nanoseconds until the next request for the target. */
    private long requestIfDue(A target, List<Packet<A>> waiting, long now) {
        long wait = schedule.untilDue(target);
        if (wait > 0) {
            return wait;
        }
        if (!rate.tryAcquire()) {
            return rate.delay().toNanos();
        }
        Packet<A> request = node.packets().newPacket(target);
        if (errorToSpread != null
                && settings.get(DSROptions.SPREAD_ERRORS)
                && now - errorAt < settings.get(DSROptions.ROUTE_CACHE_TIMEOUT).toNanos()) {
            request.options.add(errorToSpread);
        }
        if (!schedule.startsLocally(target)) {
            errorToSpread = null;
        }
        int hopLimit = schedule.takeTurn(target, waiting.stream().allMatch(packet -> packet.salvage > 0));
        // On a congested channel a request may still be queued when it is answered, or when the next is due. It is then
        // withdrawn.
        latestRequests.put(target, request.number);
        request.sendersFeedback =
                (TransmitFeedback.Withdrawal) () -> !Objects.equals(latestRequests.get(target), request.number);
        requestsSent.increment();
        congestion.addRequest();
        node.log().trace("asks {} for {}", hopLimit == 1 ? "its neighbours" : "everyone", target);
        node.output().sendRequest(request, target, hopLimit);
        return schedule.untilDue(target);
    }

    private Map<A, List<Packet<A>>> waitingByTarget() {
        return Packet.group(node.tables().sendBuffer.packets(), Packet::destination);
    }
}

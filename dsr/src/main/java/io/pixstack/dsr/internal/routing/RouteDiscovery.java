package io.pixstack.dsr.internal.routing;

import io.pixstack.api.Context;
import io.pixstack.api.Counter;
import io.pixstack.api.Timer;
import io.pixstack.api.address.Address;
import io.pixstack.api.internal.Durations;
import io.pixstack.api.internal.RateLimit;
import io.pixstack.dsr.DSROptions;
import io.pixstack.dsr.InitiatedRequestTable;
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
import java.util.Optional;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/** Holds packets that have no route, and asks for one with exponential back-off (RFC 4728, section 8.2.1). */
final class RouteDiscovery<A extends Address> {
    /** Half of the usual send buffer. */
    private static final int ROOMY_BACKLOG = 32;

    private final LocalNode<A> node;
    private final RouteLearning<A> routes;
    private final Context context;
    private final Settings settings;
    private final BiConsumer<Packet<A>, RouteLearning.Route<A>> send;
    private final Timer timer;
    private final Counter requestsSent;
    /** Limits the requests for all targets together, so that a scan of absent addresses cannot fill the channel. */
    private final RateLimit rate;

    private DSROption.@Nullable RouteError<A> errorToSpread;
    private long errorAt;

    RouteDiscovery(LocalNode<A> node, RouteLearning<A> routes, BiConsumer<Packet<A>, RouteLearning.Route<A>> send) {
        this.node = node;
        this.routes = routes;
        this.context = node.context();
        this.settings = node.settings();
        this.send = send;
        this.timer = context.timer(this::review);
        this.requestsSent = context.counter("requests-sent");
        this.rate =
                new RateLimit(context, settings.get(DSROptions.REQUEST_PERIOD).dividedBy(8), 8);
    }

    void await(Packet<A> packet) {
        packet.route = null;
        node.tables().sendBuffer().add(packet.keep(context.nanoTime())).ifPresent(victim -> node.output()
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
        waitingByTarget().forEach((target, packets) -> routes.find(target).ifPresent(route -> {
            context.note("found a route to {}: {}", target, route.path());
            node.tables().initiatedRequests().remove(target);
            for (Packet<A> packet : packets) {
                node.tables().sendBuffer().remove(packet);
                send.accept(packet, route);
            }
        }));
    }

    boolean hasRoom(A target) {
        return waitingByTarget().getOrDefault(target, List.of()).size() < ROOMY_BACKLOG;
    }

    void close() {
        timer.cancel();
        node.tables().sendBuffer().packets().forEach(packet -> {
            node.tables().sendBuffer().remove(packet);
            node.drops().closed.drop(packet.payload);
        });
    }

    /** Drops what has waited too long, sends the requests that are due, and sets the timer for the next of either. */
    private void review() {
        long now = context.nanoTime();
        long timeout = settings.get(DSROptions.SEND_BUFFER_TIMEOUT).toNanos();
        long lastPeriod = period(settings.get(DSROptions.MAX_REQUEST_REXMT)).toNanos();
        long wait = Long.MAX_VALUE;
        // When requests are rationed, a new target comes before one that has not answered.
        List<Map.Entry<A, List<Packet<A>>>> targets =
                new ArrayList<>(waitingByTarget().entrySet());
        Collections.reverse(targets);
        targets.sort(Comparator.comparingInt(
                waiting -> backOff(waiting.getKey(), now).map(this::floodsSent).orElse(0)));
        for (Map.Entry<A, List<Packet<A>>> waiting : targets) {
            A target = waiting.getKey();
            boolean exhausted = isExhausted(target, now);
            boolean anyLeft = false;
            for (Packet<A> packet : waiting.getValue()) {
                long left = packet.queuedAt + timeout - now;
                if (left <= 0 || (exhausted && now - packet.queuedAt >= lastPeriod)) {
                    node.tables().sendBuffer().remove(packet);
                    node.output().giveUp(packet, node.drops().noRoute);
                } else {
                    anyLeft = true;
                    wait = Math.min(wait, left);
                }
            }
            if (anyLeft) {
                wait = Math.min(wait, requestIfDue(target, now));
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

    private boolean isExhausted(A target, long now) {
        return backOff(target, now)
                .filter(entry -> floodsSent(entry) > settings.get(DSROptions.MAX_REQUEST_REXMT)
                        && entry.nextAllowed() - now <= 0)
                .isPresent();
    }

    /** Returns a target's back-off, unless its last request is so old that the back-off starts again. */
    private Optional<InitiatedRequestTable.Entry<A>> backOff(A target, long now) {
        return node.tables()
                .initiatedRequests()
                .find(target)
                .filter(entry -> now - entry.nextAllowed()
                        < settings.get(DSROptions.MAX_REQUEST_PERIOD).toNanos());
    }

    /** Returns the nanoseconds until the next request for the target. */
    private long requestIfDue(A target, long now) {
        InitiatedRequestTable.Entry<A> entry =
                backOff(target, now).orElse(new InitiatedRequestTable.Entry<>(target, 0, now));
        if (entry.nextAllowed() - now > 0) {
            return entry.nextAllowed() - now;
        }
        if (!rate.tryAcquire()) {
            return rate.delay().toNanos();
        }

        boolean local = entry.requests() < localRequests();
        // The jitter separates two stations that started at the same moment.
        Duration period = local
                ? settings.get(DSROptions.NONPROP_REQUEST_TIMEOUT)
                : period(floodsSent(entry)).plus(node.delays().jitter());
        node.tables()
                .initiatedRequests()
                .put(new InitiatedRequestTable.Entry<>(target, entry.requests() + 1, now + period.toNanos()));
        Packet<A> request = node.packets().newPacket(target);
        if (errorToSpread != null
                && settings.get(DSROptions.SPREAD_ERRORS)
                && now - errorAt < settings.get(DSROptions.ROUTE_CACHE_TIMEOUT).toNanos()) {
            request.options.add(errorToSpread);
        }
        errorToSpread = local ? errorToSpread : null;
        requestsSent.increment();
        node.log().trace("asks {} for {}", local ? "its neighbours" : "everyone", target);
        node.output().sendRequest(request, target, local ? 1 : settings.maxHops());
        return period.toNanos();
    }

    /** Returns how many requests go to the neighbours alone before the first flood (section 3.3.3). */
    private int localRequests() {
        return settings.get(DSROptions.NONPROP_REQUEST_TIMEOUT).isZero() ? 0 : 1;
    }

    private int floodsSent(InitiatedRequestTable.Entry<A> entry) {
        return Math.max(0, entry.requests() - localRequests());
    }

    private Duration period(int earlierRequests) {
        return Durations.min(
                Durations.times(settings.get(DSROptions.REQUEST_PERIOD), Math.scalb(1.0, earlierRequests)),
                settings.get(DSROptions.MAX_REQUEST_PERIOD));
    }

    private Map<A, List<Packet<A>>> waitingByTarget() {
        return Packet.group(node.tables().sendBuffer().packets(), Packet::destination);
    }
}

package io.pixstack.dsr;

import io.pixstack.api.Context;
import io.pixstack.api.Counter;
import io.pixstack.api.Timer;
import io.pixstack.api.address.Address;
import io.pixstack.api.internal.Durations;
import io.pixstack.api.internal.RateLimit;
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
final class Discovery<A extends Address> {
    private final Station<A> station;
    private final Context context;
    private final Settings settings;
    private final BiConsumer<DSRPacket<A>, Knowledge.Way<A>> send;
    private final Timer timer;
    private final Counter requestsSent;
    /** Over all targets, so that a scan of absent addresses cannot fill the channel. */
    private final RateLimit rate;

    private DSROption.@Nullable RouteError<A> errorToSpread;
    private long errorAt;

    Discovery(Station<A> station, BiConsumer<DSRPacket<A>, Knowledge.Way<A>> send) {
        this.station = station;
        this.context = station.context;
        this.settings = station.settings;
        this.send = send;
        this.timer = context.timer(this::review);
        this.requestsSent = context.counter("requests-sent");
        this.rate =
                new RateLimit(context, settings.get(DSROptions.REQUEST_PERIOD).dividedBy(8), 8);
    }

    void await(DSRPacket<A> packet) {
        packet.route = null;
        station.sendBuffer
                .add(packet.keep(context.nanoTime()))
                .ifPresent(victim -> station.giveUp(victim, station.drops.sendBufferFull));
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
        waitingByTarget()
                .forEach((target, packets) -> station.knowledge.find(target).ifPresent(route -> {
                    context.note("found a route to {}: {}", target, route.path());
                    station.initiatedRequests.remove(target);
                    for (DSRPacket<A> packet : packets) {
                        station.sendBuffer.remove(packet);
                        send.accept(packet, route);
                    }
                }));
    }

    void close() {
        timer.cancel();
        station.sendBuffer.packets().forEach(packet -> {
            station.sendBuffer.remove(packet);
            station.drops.closed.drop(packet.payload);
        });
    }

    /** Drops what has waited too long, sends the requests that are due, and sets the timer for the next of either. */
    private void review() {
        long now = context.nanoTime();
        long timeout = settings.get(DSROptions.SEND_BUFFER_TIMEOUT).toNanos();
        long lastPeriod = period(settings.get(DSROptions.MAX_REQUEST_REXMT)).toNanos();
        long wait = Long.MAX_VALUE;
        // When requests are rationed, a new target comes before one that has not answered.
        List<Map.Entry<A, List<DSRPacket<A>>>> targets =
                new ArrayList<>(waitingByTarget().entrySet());
        Collections.reverse(targets);
        targets.sort(Comparator.comparingInt(
                waiting -> backOff(waiting.getKey(), now).map(this::floodsSent).orElse(0)));
        for (Map.Entry<A, List<DSRPacket<A>>> waiting : targets) {
            A target = waiting.getKey();
            boolean exhausted = isExhausted(target, now);
            boolean anyLeft = false;
            for (DSRPacket<A> packet : waiting.getValue()) {
                long left = packet.queuedAt + timeout - now;
                if (left <= 0 || (exhausted && now - packet.queuedAt >= lastPeriod)) {
                    station.sendBuffer.remove(packet);
                    station.giveUp(packet, station.drops.noRoute);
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

    /** A target that nobody has asked for in a long while gets a fresh start. */
    private Optional<InitiatedRequestTable.Entry<A>> backOff(A target, long now) {
        return station.initiatedRequests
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
        // The jitter parts two stations that started in step.
        Duration period = local
                ? settings.get(DSROptions.NONPROP_REQUEST_TIMEOUT)
                : period(floodsSent(entry)).plus(station.jitter());
        station.initiatedRequests.put(
                new InitiatedRequestTable.Entry<>(target, entry.requests() + 1, now + period.toNanos()));
        DSRPacket<A> request = station.newPacket(target);
        if (errorToSpread != null
                && settings.get(DSROptions.SPREAD_ERRORS)
                && now - errorAt < settings.get(DSROptions.ROUTE_CACHE_TIMEOUT).toNanos()) {
            request.options.add(errorToSpread);
        }
        errorToSpread = local ? errorToSpread : null;
        requestsSent.increment();
        station.trace("asks {} for {}", local ? "its neighbours" : "everyone", target);
        station.sendRequest(request, target, local ? 1 : settings.maxHops());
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

    private Map<A, List<DSRPacket<A>>> waitingByTarget() {
        return DSRPacket.group(station.sendBuffer.packets(), DSRPacket::destination);
    }
}

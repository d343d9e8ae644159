package io.pixstack.dsr;

import io.pixstack.api.ControlTable;
import io.pixstack.api.LinkTiming;
import io.pixstack.api.TransmitFeedback;
import io.pixstack.api.config.BadInputException;
import io.pixstack.api.config.Option;
import io.pixstack.api.config.Options;
import io.pixstack.api.internal.Durations;
import java.time.Duration;
import java.util.function.Supplier;

/** The values in force: those that the user gave, and for the rest what suits the link. */
final class Settings {
    /** A request a few hops out, or an acknowledgement. */
    private static final int SMALL_PACKET = 32;

    /** Two hidden stations that draw their waits from this many airtimes collide three times in ten. */
    private static final int JITTER_AIRTIMES = 6;

    /** The distance that the first request's timeout allows for. Back-off covers longer routes. */
    private static final int USUAL_HOPS = 3;

    private final LinkTiming timing;
    private final boolean contended;
    private final int maxHops;
    private Options options;

    Settings(Carrier<?> carrier, Options options) {
        this.options = options;
        this.timing = carrier.timing();
        this.contended = !timing.keying().isZero() && carrier.feedback() != TransmitFeedback.Level.DELIVERY;
        this.maxHops = options.find(DSROptions.MAX_HOPS).orElse(carrier.defaultMaxHops());
    }

    void expose(ControlTable controls) {
        DSROptions.MAX_HOPS.expose(controls, this::maxHops, value -> {
            throw new BadInputException("max-hops fixes the MTU; change it in the node file and start the node again");
        });
        expose(controls, DSROptions.BROADCAST_JITTER, this::broadcastJitter);
        expose(controls, DSROptions.ROUTE_CACHE_TIMEOUT, this::routeCacheTimeout);
        expose(controls, DSROptions.SEND_BUFFER_TIMEOUT, this::sendBufferTimeout);
        expose(controls, DSROptions.REQUEST_PERIOD, this::requestPeriod);
        expose(controls, DSROptions.MAX_REQUEST_PERIOD, this::maxRequestPeriod);
        expose(controls, DSROptions.REXMT_BUFFER_SIZE, this::rexmtBufferSize);
        expose(controls, DSROptions.MAINT_HOLDOFF_TIME, this::maintHoldoffTime);
        expose(controls, DSROptions.MAX_REQUEST_REXMT, () -> get(DSROptions.MAX_REQUEST_REXMT));
        expose(controls, DSROptions.MAX_MAINT_REXMT, () -> get(DSROptions.MAX_MAINT_REXMT));
    }

    <T> T get(Option<T> option) {
        return options.get(option);
    }

    int maxHops() {
        return maxHops;
    }

    /** Returns whether this is a half-duplex channel on which nothing but DSR recovers from collisions. */
    boolean isContended() {
        return contended;
    }

    /** Returns how long one hop usually takes. */
    Duration hopTime(int bytes) {
        return timing.transit(bytes);
    }

    Duration smallHopTime() {
        return hopTime(SMALL_PACKET);
    }

    Duration broadcastJitter() {
        return time(
                DSROptions.BROADCAST_JITTER,
                Duration.ofMillis(10),
                timing.airtime(SMALL_PACKET).multipliedBy(JITTER_AIRTIMES));
    }

    Duration requestPeriod() {
        // Out with jitter, and back with an acknowledgement at each hop.
        Duration eachHop = broadcastJitter().dividedBy(2).plus(smallHopTime().multipliedBy(3));
        return time(DSROptions.REQUEST_PERIOD, Duration.ofMillis(500), eachHop.multipliedBy(USUAL_HOPS));
    }

    Duration maxRequestPeriod() {
        return time(
                DSROptions.MAX_REQUEST_PERIOD,
                Duration.ofSeconds(10),
                requestPeriod().multipliedBy(4));
    }

    Duration sendBufferTimeout() {
        return time(
                DSROptions.SEND_BUFFER_TIMEOUT,
                Duration.ofSeconds(30),
                requestPeriod().multipliedBy(16));
    }

    Duration routeCacheTimeout() {
        return time(
                DSROptions.ROUTE_CACHE_TIMEOUT,
                Duration.ofMinutes(5),
                requestPeriod().multipliedBy(100));
    }

    /** On a contended channel the buffer is also the queue, and must take a whole send buffer at once. */
    int rexmtBufferSize() {
        return options.find(DSROptions.REXMT_BUFFER_SIZE).orElse(contended ? 100 : 50);
    }

    Duration maintHoldoffTime() {
        return options.find(DSROptions.MAINT_HOLDOFF_TIME).orElse(contended ? Duration.ZERO : Duration.ofMillis(250));
    }

    /** Returns the least wait for an acknowledgement. The wait for the channel has a long tail, hence the margin. */
    Duration leastAckTimeout() {
        return Durations.max(
                Duration.ofMillis(50), smallHopTime().plus(timing.access().multipliedBy(4)));
    }

    Duration airtimeOfAcks(int count) {
        return bitTime(SMALL_PACKET).multipliedBy(count);
    }

    /**
     * Returns how long, after its acknowledgement, a packet needs to get out of our neighbour's hearing. The neighbour
     * passes it on in the same key-up; then the next station, which we cannot hear, acknowledges and passes it on.
     */
    Duration onwardTime(int bytes, int hopsLeft, boolean firstOfBurst) {
        if (hopsLeft == 1) {
            return Duration.ZERO;
        }
        Duration frames = bitTime(bytes).multipliedBy(hopsLeft == 2 ? 1 : 2).plus(bitTime(SMALL_PACKET));
        return firstOfBurst ? frames.plus(timing.keying()).plus(timing.access().multipliedBy(2)) : frames;
    }

    Duration bitTime(int bytes) {
        return timing.airtime(bytes).minus(timing.keying());
    }

    private Duration time(Option<Duration> option, Duration rfcDefault, Duration forThisLink) {
        return options.find(option).orElse(Durations.max(rfcDefault, forThisLink));
    }

    private <T> void expose(ControlTable controls, Option<T> option, Supplier<T> inForce) {
        option.expose(controls, inForce, value -> options = options.with(option, value));
    }
}

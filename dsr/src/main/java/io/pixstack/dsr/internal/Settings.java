package io.pixstack.dsr.internal;

import static io.pixstack.dsr.DSROptions.BROADCAST_JITTER;
import static io.pixstack.dsr.DSROptions.GRATUITOUS_REPLIES;
import static io.pixstack.dsr.DSROptions.GRAT_REPLY_HOLDOFF;
import static io.pixstack.dsr.DSROptions.MAINT_HOLDOFF_TIME;
import static io.pixstack.dsr.DSROptions.MAX_HOPS;
import static io.pixstack.dsr.DSROptions.MAX_REQUEST_PERIOD;
import static io.pixstack.dsr.DSROptions.NONPROP_REQUEST_TIMEOUT;
import static io.pixstack.dsr.DSROptions.PASSIVE_ACK_TIMEOUT;
import static io.pixstack.dsr.DSROptions.REQUEST_PERIOD;
import static io.pixstack.dsr.DSROptions.REXMT_BUFFER_SIZE;
import static io.pixstack.dsr.DSROptions.ROUTE_CACHE_TIMEOUT;
import static io.pixstack.dsr.DSROptions.SEND_BUFFER_TIMEOUT;

import io.pixstack.api.ControlTable;
import io.pixstack.api.LinkTiming;
import io.pixstack.api.TransmitFeedback;
import io.pixstack.api.config.BadInputException;
import io.pixstack.api.config.Option;
import io.pixstack.api.config.Options;
import io.pixstack.api.util.Durations;
import io.pixstack.dsr.Carrier;
import io.pixstack.dsr.DSROptions;
import java.time.Duration;
import java.util.List;
import java.util.function.Consumer;

/** The values in force: those that the user gave, and for the rest what suits the link. */
public final class Settings {
    /** The size in bytes of a request that has gone a few hops, or of an acknowledgement. */
    private static final int SMALL_PACKET = 32;

    /** The default jitter, in airtimes. With it, two hidden stations collide three times in ten. */
    private static final int JITTER_AIRTIMES = 6;

    /** The distance that the first request's timeout allows for. Back-off covers longer routes. */
    private static final int USUAL_HOPS = 3;

    /** How long a repeated header is skipped. A skipped packet renews no cached link, so this is far below a link's lifetime. */
    private static final Duration HEADER_MEMORY = Duration.ofSeconds(4);

    private record Prerequisite(Option<Boolean> flag, Option<Boolean> needs) {}

    private static final List<Prerequisite> PREREQUISITES = List.of(
            new Prerequisite(DSROptions.SPREAD_ERRORS, DSROptions.ROUTE_ERRORS),
            new Prerequisite(DSROptions.PREVENT_REPLY_STORMS, DSROptions.REPLIES_FROM_CACHE),
            new Prerequisite(DSROptions.QUEUE_FOR_BROKEN_LINK, DSROptions.SALVAGING));

    private final Carrier<?> carrier;
    private final LinkTiming timing;
    private boolean hasReliableLink;
    private int defaultMaxHops;
    private Options given;
    private Options inForce;

    // Copied out of the options, because every packet reads them.
    private final boolean contended;
    private boolean unidirectional;
    private int maxHops;
    private Duration cacheLifetime = Duration.ZERO;
    private Duration untilNextRequest = Duration.ZERO;
    private Duration holdoff = Duration.ZERO;
    private long sendBufferNanos;
    private long headerMemoryNanos;
    private DSROptions.Debug debug = DSROptions.Debug.NONE;
    private boolean gratuitousReplies;
    private boolean cachesOverheard;

    Settings(Carrier<?> carrier, Options options) {
        this.carrier = carrier;
        this.timing = carrier.timing();
        this.given = options;
        this.defaultMaxHops = carrier.defaultMaxHops();
        this.contended = !timing.keying().isZero() && carrier.feedback() != TransmitFeedback.Level.DELIVERY;
        putInForce(complete(options));
    }

    /**
     * Makes the retransmission buffer longer than a reliable link's own queue. The link's queue then overflows first,
     * and it drops more fairly.
     */
    public void allowForReliableLink() {
        hasReliableLink = true;
        putInForce(complete(given));
    }

    public void setDefaultMaxHops(int hops) {
        defaultMaxHops = hops;
        putInForce(complete(given));
    }

    /** Lets every option be read and changed. {@code onChange} is given each option that changes. */
    public void expose(ControlTable controls, Consumer<Option<?>> onChange) {
        DSROptions.ALL.forEach(option -> expose(controls, option, onChange));
    }

    public <T> T get(Option<T> option) {
        return inForce.get(option);
    }

    /** Returns whether the user chose an option's value. */
    public boolean isGiven(Option<?> option) {
        return given.has(option);
    }

    DSROptions.Debug debug() {
        return debug;
    }

    public boolean sendsGratuitousReplies() {
        return gratuitousReplies;
    }

    public boolean cachesOverheard() {
        return cachesOverheard;
    }

    public int maxHops() {
        return maxHops;
    }

    public Duration cacheLifetime() {
        return cacheLifetime;
    }

    public Duration holdoff() {
        return holdoff;
    }

    public long sendBufferNanos() {
        return sendBufferNanos;
    }

    /** Returns how long a repeated header need not be checked and learned from again, or 0 if every one must be. */
    public long headerMemoryNanos() {
        return headerMemoryNanos;
    }

    public boolean isUnidirectional() {
        return unidirectional;
    }

    /** A link acknowledges unicasts only, and with one-way links every frame is a broadcast. */
    public boolean usesLinkAcks() {
        return carrier.feedback() == TransmitFeedback.Level.DELIVERY && !isUnidirectional();
    }

    /** Returns whether this node can hear a neighbour pass its packets on. */
    public boolean allowsPassiveAcks() {
        return carrier.overhears() && !isUnidirectional();
    }

    /** Returns whether this is a half-duplex channel on which nothing but DSR recovers from collisions. */
    public boolean isContended() {
        return contended;
    }

    /**
     * Returns the confidence that a cached route needs, to be tried before a discovery. On a radio a flood costs so
     * much that any route is tried.
     */
    public double minConfidence() {
        return contended ? 0 : 0.5;
    }

    /** Returns how long one hop usually takes. */
    public Duration hopTime(int bytes) {
        return timing.transit(bytes);
    }

    public Duration smallHopTime() {
        return Durations.max(hopTime(SMALL_PACKET), Duration.ofMillis(1));
    }

    /** Returns the least wait for an acknowledgement, which over one-way links may need a Route Discovery. */
    public Duration minAckTimeout() {
        return isUnidirectional() ? get(REQUEST_PERIOD) : Durations.max(Duration.ofMillis(50), answerTime());
    }

    /** Returns a time within which an initiator that still wants a route will surely have asked again. */
    public Duration untilNextRequest() {
        return untilNextRequest;
    }

    public Duration airtimeOfAcks(int count) {
        return Durations.times(bitTime(SMALL_PACKET), count);
    }

    /** Returns the airtime of some bytes, without the key-up. */
    public Duration bitTime(int bytes) {
        return timing.airtime(bytes).minus(timing.keying());
    }

    /** Allows four times the usual wait for the channel, because that wait has a long tail. */
    private Duration answerTime() {
        return hopTime(SMALL_PACKET).plus(Durations.times(timing.access(), 4));
    }

    private void putInForce(Options all) {
        inForce = all;
        unidirectional = all.get(DSROptions.UNIDIRECTIONAL_LINKS);
        maxHops = all.get(MAX_HOPS);
        debug = all.get(DSROptions.DEBUG);
        gratuitousReplies = all.get(GRATUITOUS_REPLIES);
        cachesOverheard = all.get(DSROptions.CACHE_OVERHEARD_ROUTES);
        cacheLifetime = all.get(ROUTE_CACHE_TIMEOUT);
        untilNextRequest = all.get(MAX_REQUEST_PERIOD).multipliedBy(2);
        holdoff = all.get(MAINT_HOLDOFF_TIME);
        sendBufferNanos = all.get(SEND_BUFFER_TIMEOUT).toNanos();
        // Without link-layer acknowledgements no header may be skipped: any overheard packet may be a passive
        // acknowledgement.
        headerMemoryNanos = usesLinkAcks()
                ? Durations.min(HEADER_MEMORY, cacheLifetime.dividedBy(75)).toNanos()
                : 0;
    }

    private Options complete(Options options) {
        boolean radio = isContended();
        Duration hop = hopTime(SMALL_PACKET);
        Options all = orElse(options, MAX_HOPS, defaultMaxHops);
        all = orElse(
                all,
                BROADCAST_JITTER,
                Duration.ofMillis(10),
                timing.airtime(SMALL_PACKET).multipliedBy(JITTER_AIRTIMES));
        Duration jitter = all.get(BROADCAST_JITTER);
        // The request waits out a jitter at each hop, and the reply is acknowledged at each hop.
        all = orElse(
                all,
                REQUEST_PERIOD,
                Duration.ofMillis(500),
                jitter.dividedBy(2).plus(hop.multipliedBy(3)).multipliedBy(USUAL_HOPS));
        Duration period = Durations.min(all.get(REQUEST_PERIOD), Duration.ofHours(1));
        all = orElse(all, NONPROP_REQUEST_TIMEOUT, Duration.ofMillis(30), jitter.plus(hop.multipliedBy(3)));
        all = orElse(all, MAX_REQUEST_PERIOD, Duration.ofSeconds(10), period.multipliedBy(4));
        all = orElse(all, SEND_BUFFER_TIMEOUT, Duration.ofSeconds(30), period.multipliedBy(16));
        all = orElse(all, ROUTE_CACHE_TIMEOUT, Duration.ofMinutes(5), period.multipliedBy(100));
        all = orElse(all, GRAT_REPLY_HOLDOFF, Duration.ofSeconds(1), period.multipliedBy(2));
        all = orElse(all, PASSIVE_ACK_TIMEOUT, Duration.ofMillis(100), answerTime());
        // A radio often loses frames, so every packet on it is confirmed.
        all = orElse(all, MAINT_HOLDOFF_TIME, timing.keying().isZero() ? Duration.ofSeconds(1) : Duration.ZERO);
        // The retransmission buffer is also the transmit queue, and must take a whole send buffer at once.
        all = orElse(all, REXMT_BUFFER_SIZE, radio && !hasReliableLink ? 100 : 200);
        // On a radio, a station that is overheard only now and then makes a poor next hop.
        all = orElse(all, GRATUITOUS_REPLIES, !radio);
        // The link cache builds routes that no packet has travelled, and on a radio each that fails costs a long wait.
        all = orElse(all, DSROptions.CACHE, radio ? DSROptions.Cache.PATH : DSROptions.Cache.LINK);
        for (Prerequisite rule : PREREQUISITES) {
            if (!all.get(rule.needs())) {
                if (options.has(rule.flag()) && options.get(rule.flag())) {
                    throw options.error(
                            rule.flag(),
                            rule.flag() + " needs " + rule.needs() + "; turn both on, or " + rule.flag() + " off");
                }
                all = all.with(rule.flag(), false);
            }
        }
        return all;
    }

    private static Options orElse(Options options, Option<Duration> option, Duration rfcDefault, Duration forThisLink) {
        Duration longest = option.type().equals(REQUEST_PERIOD.type()) ? Duration.ofDays(7) : Duration.ofHours(1);
        return orElse(options, option, Durations.min(Durations.max(rfcDefault, forThisLink), longest));
    }

    private static <T> Options orElse(Options options, Option<T> option, T value) {
        return options.has(option) ? options : options.with(option, value);
    }

    private <T> void expose(ControlTable controls, Option<T> option, Consumer<Option<?>> onChange) {
        option.expose(controls, () -> get(option), value -> {
            if (option.equals(MAX_HOPS)) {
                throw new BadInputException("max-hops fixes the MTU; change it in the node file, and reload");
            }
            Options changed = given.with(option, value);
            putInForce(complete(changed));
            given = changed;
            onChange.accept(option);
        });
    }
}

package io.pixstack.dsr;

import io.pixstack.api.config.Option;
import io.pixstack.api.config.OptionType;
import java.time.Duration;
import java.util.List;

/**
 * The options of a {@link DSRModule}. A time that is not given is RFC 4728's default, or longer if the link is slow. All
 * but {@link #MAX_HOPS} can be changed while the module runs.
 */
public final class DSROptions {
    /** The built-in route caches. */
    public enum Cache {
        /** {@link LinkCache}. */
        LINK,
        /** {@link PathCache}. */
        PATH
    }

    /** How much is logged, at level INFO, to the slf4j logger {@code io.pixstack.dsr}. */
    public enum Debug {
        NONE,
        /** Each packet sent or received. */
        PACKETS,
        /** Those, and each decision. */
        TRACE
    }

    private static final OptionType<Duration> TIME = OptionType.duration(Duration.ofMillis(1), Duration.ofDays(7));
    private static final OptionType<Duration> TIME_OR_ZERO = OptionType.duration(Duration.ZERO, Duration.ofHours(1));

    public static final Option<Integer> MAX_HOPS = Option.optional(
            "max-hops",
            OptionType.integer(1, 62),
            "The longest route (8; 40 at the IP layer with an MTU of 576 or more). Each hop takes an address from the MTU.");
    public static final Option<Cache> CACHE = Option.optional(
            "cache",
            OptionType.oneOf(Cache.class),
            "The kind of route cache: by default path on a packet radio, and otherwise link. Changing it empties the cache.");
    public static final Option<Debug> DEBUG = Option.of(
            "debug",
            OptionType.oneOf(Debug.class),
            Debug.NONE,
            "How much to log to io.pixstack.dsr: each packet sent or heard, or each decision too.");

    public static final Option<Boolean> UNIDIRECTIONAL_LINKS =
            flag("unidirectional-links", false, "Whether to use links that work one way only, which is slow.");
    public static final Option<Boolean> CACHE_OVERHEARD_ROUTES =
            flag("cache-overheard-routes", true, "Whether to learn from packets that are meant for others.");
    public static final Option<Boolean> ROUTE_ERRORS =
            flag("route-errors", true, "Whether to tell a packet's origin of a broken link.");
    public static final Option<Boolean> SPREAD_ERRORS = flag(
            "spread-errors",
            true,
            "Whether the next request repeats the last error, to clear other caches. Needs route-errors.");
    public static final Option<Boolean> REPLIES_FROM_CACHE =
            flag("replies-from-cache", true, "Whether to answer requests for other nodes from the cache.");
    public static final Option<Boolean> PREVENT_REPLY_STORMS = flag(
            "prevent-reply-storms",
            true,
            "Whether such an answer waits to see if a shorter one is used. Needs replies-from-cache.");
    public static final Option<Boolean> SALVAGING =
            flag("salvaging", true, "Whether a relay puts a packet on another route when its link breaks.");
    public static final Option<Boolean> QUEUE_FOR_BROKEN_LINK = flag(
            "queue-for-broken-link",
            true,
            "Whether a relay that knows no other route keeps the packet and seeks one. Needs salvaging.");
    public static final Option<Boolean> GRATUITOUS_REPLIES = Option.optional(
            "gratuitous-replies",
            OptionType.BOOLEAN,
            "Whether to report short cuts that it overhears (true; false on a radio).");
    public static final Option<Boolean> EXTERNAL_NETWORKS =
            flag("external-networks", false, "Whether routes may start or end outside the mesh, at a gateway.");

    public static final Option<Integer> DISCOVERY_HOP_LIMIT = Option.of(
            "discovery-hop-limit",
            OptionType.integer(1, 255),
            255,
            "How far a request travels, if that is less than max-hops.");
    public static final Option<Duration> BROADCAST_JITTER = Option.optional(
            "broadcast-jitter",
            TIME_OR_ZERO,
            "The longest random wait before a request is relayed or answered (the longer of 10ms and 6 short frames; more in a crowd).");
    public static final Option<Duration> ROUTE_CACHE_TIMEOUT = Option.optional(
            "route-cache-timeout",
            TIME,
            "How long, at most, an unused route is kept (the longer of 5m and 100 request periods).");
    public static final Option<Duration> SEND_BUFFER_TIMEOUT = Option.optional(
            "send-buffer-timeout",
            TIME,
            "How long a packet waits for a route, or for its turn (the longer of 30s and 16 request periods).");
    public static final Option<Integer> REQUEST_TABLE_SIZE = Option.of(
            "request-table-size", OptionType.integer(1, 4096), 64, "How many nodes each request table remembers.");
    public static final Option<Integer> REQUEST_TABLE_IDS = Option.of(
            "request-table-ids", OptionType.integer(1, 256), 16, "How many requests are remembered from each.");
    public static final Option<Integer> MAX_REQUEST_REXMT = Option.of(
            "max-request-rexmt",
            OptionType.integer(0, 255),
            16,
            "How often a request is repeated. After the last, packets wait one more period.");
    public static final Option<Duration> MAX_REQUEST_PERIOD = Option.optional(
            "max-request-period",
            TIME,
            "The longest wait between requests for one target (the longer of 10s and 4 request periods).");
    public static final Option<Duration> REQUEST_PERIOD = Option.optional(
            "request-period",
            TIME,
            "The wait for a reply to the first flooded request (the longer of 500ms and a 3-hop discovery). It doubles each time.");
    public static final Option<Duration> NONPROP_REQUEST_TIMEOUT = Option.optional(
            "nonprop-request-timeout",
            TIME_OR_ZERO,
            "The wait after asking the neighbours alone, which comes first (the longer of 30ms and a 1-hop discovery); 0 skips that.");
    public static final Option<Integer> REXMT_BUFFER_SIZE = Option.optional(
            "rexmt-buffer-size",
            OptionType.integer(1, 1000),
            "How many packets can await acknowledgement (200; 100 on a radio without arq).");
    public static final Option<Duration> MAINT_HOLDOFF_TIME = Option.optional(
            "maint-holdoff-time",
            TIME_OR_ZERO,
            "How long after one acknowledgement no other is asked for (250ms to 1s, by the load; 0 on a radio).");
    public static final Option<Integer> MAX_MAINT_REXMT = Option.of(
            "max-maint-rexmt",
            OptionType.integer(0, 15),
            4,
            "How often a packet is sent again before its link counts as broken. If left out, a congested wire gets 2.");
    public static final Option<Integer> TRY_PASSIVE_ACKS = Option.of(
            "try-passive-acks",
            OptionType.integer(0, 15),
            1,
            "How many tries rely on hearing the next hop pass the packet on.");
    public static final Option<Duration> PASSIVE_ACK_TIMEOUT = Option.optional(
            "passive-ack-timeout",
            TIME,
            "The least wait to hear the next hop pass a packet on (the longer of 100ms and an answer's airtime).");
    public static final Option<Duration> GRAT_REPLY_HOLDOFF = Option.optional(
            "grat-reply-holdoff",
            TIME_OR_ZERO,
            "The least time between reports of one short cut (the longer of 1s and 2 request periods).");

    /** Every option, for a provider to declare. */
    public static final List<Option<?>> ALL = List.of(
            MAX_HOPS,
            CACHE,
            DEBUG,
            UNIDIRECTIONAL_LINKS,
            CACHE_OVERHEARD_ROUTES,
            ROUTE_ERRORS,
            SPREAD_ERRORS,
            REPLIES_FROM_CACHE,
            PREVENT_REPLY_STORMS,
            SALVAGING,
            QUEUE_FOR_BROKEN_LINK,
            GRATUITOUS_REPLIES,
            EXTERNAL_NETWORKS,
            DISCOVERY_HOP_LIMIT,
            BROADCAST_JITTER,
            ROUTE_CACHE_TIMEOUT,
            SEND_BUFFER_TIMEOUT,
            REQUEST_TABLE_SIZE,
            REQUEST_TABLE_IDS,
            MAX_REQUEST_REXMT,
            MAX_REQUEST_PERIOD,
            REQUEST_PERIOD,
            NONPROP_REQUEST_TIMEOUT,
            REXMT_BUFFER_SIZE,
            MAINT_HOLDOFF_TIME,
            MAX_MAINT_REXMT,
            TRY_PASSIVE_ACKS,
            PASSIVE_ACK_TIMEOUT,
            GRAT_REPLY_HOLDOFF);

    private DSROptions() {}

    private static Option<Boolean> flag(String name, boolean on, String summary) {
        return Option.of(name, OptionType.BOOLEAN, on, summary);
    }
}

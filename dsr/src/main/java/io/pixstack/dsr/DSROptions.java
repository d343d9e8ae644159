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
    private static final OptionType<Duration> TIME = OptionType.duration(Duration.ofMillis(1), Duration.ofDays(7));
    private static final OptionType<Duration> TIME_OR_ZERO = OptionType.duration(Duration.ZERO, Duration.ofHours(1));

    public static final Option<Integer> MAX_HOPS = Option.optional(
            "max-hops",
            OptionType.integer(1, 62),
            "The longest route; each hop takes an address from the MTU (8 over AX.25).");
    public static final Option<Duration> BROADCAST_JITTER = Option.optional(
            "broadcast-jitter", TIME_OR_ZERO, "The longest random wait before a request is relayed or answered.");
    public static final Option<Duration> ROUTE_CACHE_TIMEOUT =
            Option.optional("route-cache-timeout", TIME, "How long an unused route is kept.");
    public static final Option<Duration> SEND_BUFFER_TIMEOUT =
            Option.optional("send-buffer-timeout", TIME, "How long a packet waits for a route.");
    public static final Option<Duration> REQUEST_PERIOD =
            Option.optional("request-period", TIME, "The wait for a reply to the first request; it doubles each time.");
    public static final Option<Duration> MAX_REQUEST_PERIOD =
            Option.optional("max-request-period", TIME, "The longest wait between requests for one target.");
    public static final Option<Integer> MAX_REQUEST_REXMT =
            Option.of("max-request-rexmt", OptionType.integer(0, 255), 16, "How often a request is repeated.");
    public static final Option<Integer> REXMT_BUFFER_SIZE = Option.optional(
            "rexmt-buffer-size",
            OptionType.integer(1, 1000),
            "How many packets can await acknowledgement (50; 100 on a radio).");
    public static final Option<Integer> MAX_MAINT_REXMT = Option.of(
            "max-maint-rexmt",
            OptionType.integer(0, 15),
            4,
            "How often a packet is sent again before its link counts as broken.");
    public static final Option<Duration> MAINT_HOLDOFF_TIME = Option.optional(
            "maint-holdoff-time",
            TIME_OR_ZERO,
            "How long after one acknowledgement no other is asked for (250ms; 0 on a radio, where every packet is confirmed).");

    /** Every option, for a provider to declare. */
    public static final List<Option<?>> ALL = List.of(
            MAX_HOPS,
            BROADCAST_JITTER,
            ROUTE_CACHE_TIMEOUT,
            SEND_BUFFER_TIMEOUT,
            REQUEST_PERIOD,
            MAX_REQUEST_PERIOD,
            MAX_REQUEST_REXMT,
            REXMT_BUFFER_SIZE,
            MAX_MAINT_REXMT,
            MAINT_HOLDOFF_TIME);

    private DSROptions() {}
}

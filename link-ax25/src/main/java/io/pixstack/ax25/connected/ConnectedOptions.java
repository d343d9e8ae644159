package io.pixstack.ax25.connected;

import io.pixstack.api.config.Option;
import io.pixstack.api.config.OptionType;
import io.pixstack.api.config.Options;
import java.util.List;
import java.util.Optional;

/** The options of connected mode. */
public final class ConnectedOptions {
    public static final Option<String> VERSION = Option.of(
            "version",
            OptionType.TEXT.where("2.0 or 2.2", version -> version.equals("2.0") || version.equals("2.2")),
            "2.0",
            "The version that calls ask for: 2.0 sends SABM, and 2.2 tries SABME first. Both are accepted.");

    public static final Option<Integer> WINDOW = Option.of(
            "window",
            OptionType.integer(1, 63),
            32,
            "The most frames sent and unacknowledged on a plain link. A 2.0 link has at most 7.");

    public static final Option<Integer> PACLEN = Option.optional(
            "paclen",
            OptionType.integer(16, 2048),
            "The most bytes sent in a frame of a plain link. If left out, the mtu. The peer's own limit applies too.");

    public static final Option<Integer> RETRIES = Option.of(
            "retries", OptionType.integer(1, 100), 10, "How often a frame is repeated unanswered before a link ends.");

    public static final Option<Integer> MAX_LINKS = Option.of(
            "max-links", OptionType.integer(1, 1024), 64, "The most links at once. Any more calls are refused.");

    public static final Option<Boolean> ACCEPT_IP = Option.optional(
            "accept-ip",
            OptionType.BOOLEAN,
            "Whether to accept a call that no program takes, for the IP that it may carry. If left out, only from"
                    + " stations that have sent IP or ARP.");

    public static final List<Option<?>> ALL = List.of(VERSION, WINDOW, PACLEN, RETRIES, MAX_LINKS, ACCEPT_IP);

    /** The {@code connected} key of a node's {@code ax25} layer: empty to ignore calls, or else values for {@link #ALL}. */
    public static final Option<Optional<Options>> FEATURE = Option.of(
            "connected",
            OptionType.feature(ALL),
            Optional.of(Options.NONE),
            "Whether to make and answer connections. Turn it off if another program on the TNC has the same callsign.");

    private ConnectedOptions() {}
}

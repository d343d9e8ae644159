package io.pixstack.ax25;

import io.pixstack.api.config.Option;
import io.pixstack.api.config.OptionType;
import io.pixstack.api.config.Options;
import io.pixstack.ax25.internal.beacon.BeaconFormat;
import java.time.Duration;
import java.util.List;
import java.util.Optional;

/** The options of an {@link AX25Protocol}'s beacon, which identifies the station and keeps the others' rosters. */
public final class BeaconOptions {
    public static final Option<Duration> EVERY = Option.of(
            "every",
            OptionType.duration(Duration.ofSeconds(1), Duration.ofHours(6)),
            Duration.ofMinutes(10),
            "How often to send it. It goes less often in a crowd and on a busy channel, and sooner when there is news.");

    public static final Option<String> TEXT = Option.optional(
            "text",
            OptionType.TEXT.where(
                    "one line of up to " + BeaconFormat.LONGEST_TEXT + " bytes, with no control characters",
                    text -> BeaconFormat.isPlain(text, BeaconFormat.LONGEST_TEXT)),
            "A line for anyone who monitors the channel.");

    /** The {@code beacon} key of a node's {@code ax25} layer: empty for no beacon, or else values for the others. */
    public static final Option<Optional<Options>> FEATURE = Option.of(
            "beacon",
            OptionType.feature(List.of(EVERY, TEXT)),
            Optional.empty(),
            "Whether to identify the station on a schedule, which also lists it in the others' `show stations`.");

    private BeaconOptions() {}
}

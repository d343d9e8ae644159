package io.pixstack.sim.media;

import io.pixstack.api.config.BadInputException;
import io.pixstack.api.config.Option;
import io.pixstack.api.config.OptionType;
import io.pixstack.api.config.Options;
import java.util.List;

/** The options of the medium {@code wifi}. The defaults are the radio of ns-2's classic studies. */
public final class WiFiOptions {
    /** The name of the medium. */
    public static final String MEDIUM = "wifi";

    public static final Option<Long> DATA_RATE =
            Option.of("data-rate", OptionType.BIT_RATE, 2_000_000L, "Bits a second for unicast frames.");
    public static final Option<Long> BASIC_RATE = Option.of(
            "basic-rate", OptionType.BIT_RATE, 1_000_000L, "Bits a second for broadcasts, RTS, CTS and ACKs.");
    public static final Option<Double> SENSE_RANGE = Option.optional(
            "sense-range",
            Field.DISTANCE,
            "How far a transmission is sensed and interferes; by default, 2.2 times the range.");
    public static final Option<Integer> RTS_THRESHOLD = Option.of(
            "rts-threshold",
            OptionType.integer(0, 65_535),
            0,
            "A unicast frame of more bytes is preceded by RTS and CTS.");
    public static final Option<Integer> QUEUE =
            Option.of("queue", OptionType.integer(1, 4096), 50, "How many frames can wait in each node.");
    public static final Option<Boolean> REPORTS_DELIVERY =
            Option.of("reports-delivery", OptionType.BOOLEAN, true, "Whether hosts learn each frame's fate.");
    public static final Option<Boolean> OVERHEARS =
            Option.of("overhears", OptionType.BOOLEAN, true, "Whether hosts get the frames for others.");

    public static final List<Option<?>> ALL =
            List.of(DATA_RATE, BASIC_RATE, SENSE_RANGE, RTS_THRESHOLD, QUEUE, REPORTS_DELIVERY, OVERHEARS);

    private WiFiOptions() {}

    /**
     * Returns the metres within which a transmission is sensed, on a field with this range.
     *
     * @throws BadInputException if that is less than the range
     */
    public static double senseRange(Options options, double range) {
        // The classic radio is sensed at 550 m and read at 250 m.
        double metres = options.find(SENSE_RANGE).orElse(range * 550 / 250);
        if (metres < range) {
            throw options.error(SENSE_RANGE, "'sense-range' is less than the field's 'range'; make it at least that");
        }
        return metres;
    }
}

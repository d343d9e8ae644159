package io.pixstack.node.lab.internal;

import io.pixstack.api.config.Option;
import io.pixstack.api.config.OptionType;
import io.pixstack.api.config.Options;
import io.pixstack.sim.internal.media.WiFiSettings;
import java.util.List;

/** The {@code wifi} key of a field. */
final class WiFiEntry {
    private static final WiFiSettings USUAL = WiFiSettings.CLASSIC;

    private static final Option<Long> DATA_RATE =
            Option.of("data-rate", OptionType.BIT_RATE, USUAL.dataRate(), "Bits a second for unicast frames.");
    private static final Option<Long> BASIC_RATE = Option.of(
            "basic-rate", OptionType.BIT_RATE, USUAL.basicRate(), "Bits a second for broadcasts, RTS, CTS and ACKs.");
    private static final Option<Double> SENSE_RANGE = Option.optional(
            "sense-range",
            Layouts.DISTANCE,
            "How far a transmission is sensed and interferes; by default, 2.2 times the range.");
    private static final Option<Integer> RTS_THRESHOLD = Option.of(
            "rts-threshold",
            OptionType.integer(0, 65_535),
            USUAL.rtsThreshold(),
            "A unicast frame of more bytes is preceded by RTS and CTS.");
    private static final Option<Integer> QUEUE =
            Option.of("queue", OptionType.integer(1, 4096), USUAL.queue(), "How many frames can wait in each node.");
    private static final Option<Boolean> REPORTS_DELIVERY = Option.of(
            "reports-delivery", OptionType.BOOLEAN, USUAL.reportsDelivery(), "Whether hosts learn each frame's fate.");
    private static final Option<Boolean> OVERHEARS =
            Option.of("overhears", OptionType.BOOLEAN, USUAL.overhears(), "Whether hosts get the frames for others.");

    static final Option<Options> KEY = Option.of(
            "wifi",
            OptionType.group(
                    List.of(DATA_RATE, BASIC_RATE, SENSE_RANGE, RTS_THRESHOLD, QUEUE, REPORTS_DELIVERY, OVERHEARS)),
            Options.NONE,
            "How the 802.11 adapters work.");

    private WiFiEntry() {}

    static WiFiSettings settings(Options wifi, double range) {
        double senseRange = wifi.find(SENSE_RANGE).orElse(range * USUAL.senseRange() / FieldEntry.USUAL_RANGE);
        if (senseRange < range) {
            throw wifi.error(SENSE_RANGE, "'sense-range' is less than the field's 'range'; make it at least that");
        }
        return new WiFiSettings(
                wifi.get(DATA_RATE),
                wifi.get(BASIC_RATE),
                senseRange,
                wifi.get(RTS_THRESHOLD),
                wifi.get(QUEUE),
                wifi.get(REPORTS_DELIVERY),
                wifi.get(OVERHEARS));
    }
}

package io.pixstack.sim.internal.media;

/**
 * How the 802.11 adapters on a field work. Rates are in bits a second.
 *
 * @param dataRate the rate of unicast frames
 * @param basicRate the rate of broadcasts, RTS, CTS and acknowledgements
 * @param senseRange the metres within which a transmission is sensed and interferes; at least the field's range
 * @param rtsThreshold a unicast frame of more bytes than this is preceded by RTS and CTS
 * @param queue how many frames can wait in each node
 * @param reportsDelivery whether an adapter tells its host its timing and what became of each frame, and is told priorities
 * @param overhears whether an adapter passes up the frames that are for others
 */
public record WiFiSettings(
        long dataRate,
        long basicRate,
        double senseRange,
        int rtsThreshold,
        int queue,
        boolean reportsDelivery,
        boolean overhears) {
    /** The radio of ns-2's classic studies, which has a range of 250 m. */
    public static final WiFiSettings CLASSIC = new WiFiSettings(2_000_000, 1_000_000, 550, 0, 50, true, true);

    public WiFiSettings {
        if (dataRate <= 0 || basicRate <= 0 || !(senseRange > 0) || rtsThreshold < 0 || queue <= 0) {
            throw new IllegalArgumentException(
                    "rates, the range and the queue must be positive, and the threshold not negative");
        }
    }
}

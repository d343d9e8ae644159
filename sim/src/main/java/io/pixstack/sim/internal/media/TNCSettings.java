package io.pixstack.sim.internal.media;

/** The parameters that KISS commands set, starting at Dire Wolf's defaults. */
final class TNCSettings {
    private static final long UNIT_NANOS = 10_000_000;

    long txDelayNanos = 30 * UNIT_NANOS;
    int persist = 63;
    long slotNanos = 10 * UNIT_NANOS;
    long txTailNanos = 10 * UNIT_NANOS;
    boolean fullDuplex;

    void apply(int command, int value) {
        switch (command) {
            case 1 -> txDelayNanos = value * UNIT_NANOS;
            case 2 -> persist = value;
            case 3 -> slotNanos = value * UNIT_NANOS;
            case 4 -> txTailNanos = value * UNIT_NANOS;
            case 5 -> fullDuplex = value != 0;
            default -> {
                // A TNC ignores the commands that it does not know.
            }
        }
    }
}

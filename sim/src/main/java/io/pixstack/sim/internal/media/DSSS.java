package io.pixstack.sim.internal.media;

import io.pixstack.api.LinkTiming;
import io.pixstack.api.config.Options;
import io.pixstack.sim.media.WiFiOptions;
import java.time.Duration;

/** The times of 802.11's direct-sequence radio with the long preamble, in nanoseconds. */
final class DSSS {
    static final long SLOT = 20_000;
    static final long SIFS = 10_000;
    static final long DIFS = SIFS + 2 * SLOT;

    /** How long a signal takes to be noticed. Stations whose turns are closer than this collide. */
    static final long CLEAR_CHANNEL_ASSESSMENT = 15_000;

    private static final long PREAMBLE = 192_000;
    private static final int RTS_BYTES = 20;
    private static final int CTS_OR_ACK_BYTES = 14;

    /** The MAC header, LLC/SNAP and the check sequence, less the Ethernet header that they replace. */
    private static final int MORE_THAN_ETHERNET = 24 + 8 + 4 - 14;

    final long rts;

    /** A CTS or an acknowledgement. */
    final long answer;

    /** The pause after a frame that could not be read, in which its acknowledgement may come. */
    final long eifs;

    private final long dataRate;
    private final long basicRate;
    private final int rtsThreshold;

    DSSS(Options options) {
        dataRate = options.get(WiFiOptions.DATA_RATE);
        basicRate = options.get(WiFiOptions.BASIC_RATE);
        rtsThreshold = options.get(WiFiOptions.RTS_THRESHOLD);
        rts = airtime(RTS_BYTES, basicRate);
        answer = airtime(CTS_OR_ACK_BYTES, basicRate);
        eifs = SIFS + answer + DIFS;
    }

    long data(int ethernetBytes, boolean broadcast) {
        return airtime(ethernetBytes + MORE_THAN_ETHERNET, broadcast ? basicRate : dataRate);
    }

    boolean needsRTS(int ethernetBytes) {
        return ethernetBytes + MORE_THAN_ETHERNET > rtsThreshold;
    }

    /** Returns the timing of a short unicast. */
    LinkTiming timing(int leastWindow) {
        long handshake = needsRTS(0) ? rts + answer + 2 * SIFS : 0;
        return new LinkTiming(
                dataRate,
                MORE_THAN_ETHERNET,
                Duration.ofNanos(handshake + PREAMBLE + SIFS + answer),
                Duration.ofNanos(DIFS + leastWindow * SLOT / 2),
                1);
    }

    private static long airtime(int bytes, long rate) {
        return PREAMBLE + bytes * 8_000_000_000L / rate;
    }
}

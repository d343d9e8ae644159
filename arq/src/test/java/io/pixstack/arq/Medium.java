package io.pixstack.arq;

import io.pixstack.api.LinkTiming;
import java.time.Duration;

/** The kinds of link that the hop is tested on. */
@SuppressWarnings("ImmutableEnumChecker") // LinkTiming is a record of values.
enum Medium {
    /** Half duplex, at 9600 bit/s. */
    RADIO(new LinkTiming(9600, 20, Duration.ofMillis(400), Duration.ofMillis(100), 1), 256),
    /** Full duplex. It pads short frames, as Ethernet does. */
    WIRE(new LinkTiming(1_000_000, 38, Duration.ZERO, Duration.ZERO, 1), 200);

    final LinkTiming timing;
    final int mtu;

    Medium(LinkTiming timing, int mtu) {
        this.timing = timing;
        this.mtu = mtu;
    }

    Duration bits(int length) {
        return timing.airtime(length).minus(timing.keying());
    }
}

package io.pixstack.ax25.internal.connected;

import static io.pixstack.ax25.internal.connected.LinkParameters.USUAL_FRAME;

import io.pixstack.api.LinkTiming;
import java.time.Duration;

/** How long a terminal waits before it believes that the peer has finished. */
record TerminalPauses(LinkTiming timing) {
    /** What a program at the far end may take between two writes, and over an answer. */
    private static final Duration BETWEEN_WRITES = Duration.ofMillis(200);

    private static final Duration THINKING = Duration.ofSeconds(3);

    /** Returns the time in which the next frame of the same transmission would have come. */
    Duration nextFrame() {
        return BETWEEN_WRITES.plus(timing.airtime(USUAL_FRAME));
    }

    /** Returns the time in which a peer whose window was full would have had its acknowledgement, and sent again. */
    Duration nextWindow() {
        return nextFrame().plus(roundTrip().multipliedBy(2));
    }

    /** Returns the time in which an answer would have come, even if its first frame was lost once. */
    Duration silence() {
        return THINKING.plus(roundTrip().multipliedBy(4));
    }

    private Duration roundTrip() {
        return timing.transit(USUAL_FRAME).plus(timing.transit(0));
    }
}

package io.pixstack.ax25.internal;

import java.time.Duration;

/**
 * A serial line, which has eight data bits, no parity and one stop bit.
 *
 * @param speed bits a second
 * @param shutdown what is sent before the port is closed, a byte for each character
 */
public record SerialSettings(String name, int speed, boolean rtsCts, String shutdown) {

    /** Returns the time that bytes take on the line, each with its start and stop bit. */
    Duration timeFor(int bytes) {
        return Duration.ofSeconds(bytes * 10L).dividedBy(speed);
    }
}

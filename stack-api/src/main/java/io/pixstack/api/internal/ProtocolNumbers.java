package io.pixstack.api.internal;

import java.util.Locale;

/** A protocol number that was cut to fit its field would deliver a message to another protocol. */
public final class ProtocolNumbers {
    private ProtocolNumbers() {}

    /** Returns a number that fits in so many bits, and throws {@link IllegalArgumentException} for any other. */
    public static int require(int number, int bits, String carrier) {
        if (number >>> bits != 0) {
            throw new IllegalArgumentException(String.format(
                    Locale.ROOT,
                    "%s has %d bits for a protocol number, too few for 0x%X; ask the link for one with Controls.PROTOCOL_NUMBER",
                    carrier,
                    bits,
                    number));
        }
        return number;
    }
}

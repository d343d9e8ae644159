package io.pixstack.messages.internal.wire;

import java.util.HexFormat;

/**
 * What names a message everywhere.
 *
 * @param stream 48 random bits, which a sender draws for each destination at each start
 * @param number its place in the stream, in 16 bits
 */
public record MessageId(long stream, int number) {
    public static final int STREAM_BITS = 48;
    public static final int LAST_NUMBER = 0xffff;

    /** How many numbers of one stream can be open at once. */
    public static final int WINDOW = 256;

    public MessageId {
        if (stream >>> STREAM_BITS != 0 || number < 0 || number > LAST_NUMBER) {
            throw new IllegalArgumentException("a stream has 48 bits, and a number 16");
        }
    }

    public static MessageId parse(String text) {
        int dot = text.indexOf('.');
        return new MessageId(
                Long.parseLong(text.substring(0, Math.max(0, dot)), 16), Integer.parseInt(text.substring(dot + 1)));
    }

    public static String streamName(long stream) {
        return HexFormat.of().toHexDigits(stream, STREAM_BITS / 4);
    }

    @Override
    public String toString() {
        return streamName(stream) + "." + number;
    }
}

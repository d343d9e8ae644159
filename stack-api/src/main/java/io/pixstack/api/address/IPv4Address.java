package io.pixstack.api.address;

import io.pixstack.api.Message;
import io.pixstack.api.config.BadInputException;
import io.pixstack.api.util.Text;
import java.util.Arrays;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * An IPv4 address.
 *
 * @param bits its four bytes, the first in the high bits
 */
public record IPv4Address(int bits) implements Address, Comparable<IPv4Address> {
    public static final IPv4Address ANY = new IPv4Address(0);
    public static final IPv4Address BROADCAST = new IPv4Address(-1);

    public static final AddressType<IPv4Address> TYPE = new AddressType<>("IPv4 addresses", 4) {
        @Override
        public IPv4Address read(Message message, int offset) {
            return new IPv4Address(message.getInt(offset));
        }

        @Override
        public void write(IPv4Address address, Message message, int offset) {
            message.setInt(offset, address.bits());
        }

        @Override
        public IPv4Address parse(String text) {
            return IPv4Address.parse(text);
        }
    };

    /** No leading zeros: some programs read them as octal. */
    private static final Pattern BYTE = Pattern.compile("0|[1-9][0-9]?|1[0-9][0-9]|2[0-4][0-9]|25[0-5]");

    /** Reads a dotted quad. It never looks up a name. */
    public static IPv4Address parse(String text) {
        String[] parts = text.strip().split("\\.", -1);
        if (parts.length != 4
                || !Arrays.stream(parts).allMatch(part -> BYTE.matcher(part).matches())) {
            throw new BadInputException(
                    Text.quote(text)
                            + " is not an IPv4 address; write four numbers from 0 to 255 with no leading zeros, such as 10.44.0.1");
        }
        int bits = 0;
        for (String part : parts) {
            bits = (bits << 8) | Integer.parseInt(part);
        }
        return new IPv4Address(bits);
    }

    public boolean isMulticast() {
        return bits >>> 28 == 0xe;
    }

    public boolean isLoopback() {
        return bits >>> 24 == 127;
    }

    @Override
    public boolean isUnicast() {
        return bits >>> 24 != 0 && bits >>> 28 < 0xe;
    }

    @Override
    public int compareTo(IPv4Address other) {
        return Integer.compareUnsigned(bits, other.bits);
    }

    @Override
    public String toString() {
        return (bits >>> 24) + "." + ((bits >>> 16) & 0xff) + "." + ((bits >>> 8) & 0xff) + "." + (bits & 0xff);
    }

    // Written out, because a record's own are slow until the optimising compiler has seen them.
    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof IPv4Address address && address.bits == bits;
    }

    @Override
    public int hashCode() {
        return bits;
    }
}

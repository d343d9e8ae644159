package io.pixstack.ethernet;

import io.pixstack.api.Message;
import io.pixstack.api.address.Address;
import io.pixstack.api.address.AddressType;
import io.pixstack.api.address.IPv4Address;
import io.pixstack.api.config.BadInputException;
import io.pixstack.api.util.Text;
import io.pixstack.ethernet.internal.EthernetHeader;
import java.nio.ByteBuffer;
import java.util.HexFormat;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * A 48-bit IEEE 802 address.
 *
 * @param bits the six bytes, the first on the wire being the most significant
 */
public record MACAddress(long bits) implements Address {
    public static final MACAddress BROADCAST = new MACAddress(0xffff_ffff_ffffL);

    public static final AddressType<MACAddress> TYPE = new AddressType<>("MAC addresses", 6) {
        @Override
        public MACAddress read(Message message, int offset) {
            return new MACAddress(EthernetHeader.address(message, offset));
        }

        @Override
        public void write(MACAddress address, Message message, int offset) {
            EthernetHeader.setAddress(message, offset, address.bits);
        }

        @Override
        public MACAddress parse(String text) {
            return MACAddress.parse(text);
        }
    };

    private static final long GROUP = 1L << 40;
    private static final long LOCAL = 1L << 41;
    private static final Pattern FORM = Pattern.compile("\\p{XDigit}{2}([:-]\\p{XDigit}{2}){5}");

    public MACAddress {
        if (bits >>> 48 != 0) {
            throw new IllegalArgumentException("a MAC address has 48 bits");
        }
    }

    /**
     * Reads six pairs of hexadecimal digits, joined by colons or hyphens.
     *
     * @throws BadInputException if the text is anything else
     */
    public static MACAddress parse(String text) {
        String address = text.strip();
        if (!FORM.matcher(address).matches()) {
            throw new BadInputException(
                    Text.quote(text) + " is not a MAC address; write six bytes, as in 02:00:00:00:00:01");
        }
        return new MACAddress(Long.parseLong(address.replaceAll("[:-]", ""), 16));
    }

    /** RFC 1112, 6.4: the group's low 23 bits, after 01:00:5e. */
    static MACAddress ofGroup(IPv4Address group) {
        return new MACAddress(0x0100_5e00_0000L | (group.bits() & 0x7f_ffff));
    }

    /** Returns the locally administered unicast address that is nearest to any 64 bits. */
    static MACAddress local(long random) {
        return new MACAddress((random & BROADCAST.bits & ~GROUP) | LOCAL);
    }

    /** Counts round in the last three bytes, which leaves the maker's part and its flags alone. */
    MACAddress plus(int steps) {
        return new MACAddress((bits & ~0xff_ffffL) | ((bits + steps) & 0xff_ffff));
    }

    @Override
    public boolean isUnicast() {
        return bits != 0 && (bits & GROUP) == 0;
    }

    @Override
    public String toString() {
        return HexFormat.ofDelimiter(":")
                .formatHex(ByteBuffer.allocate(Long.BYTES).putLong(bits).array(), 2, Long.BYTES);
    }

    // Written out, because a record's own are slow until the optimising compiler has seen them.
    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof MACAddress address && address.bits == bits;
    }

    @Override
    public int hashCode() {
        return Long.hashCode(bits);
    }
}

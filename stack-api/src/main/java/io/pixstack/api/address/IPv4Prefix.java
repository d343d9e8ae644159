package io.pixstack.api.address;

import io.pixstack.api.config.BadInputException;
import io.pixstack.api.util.Text;

/** A block of IPv4 addresses, such as 10.44.0.0/24. Its host bits are zero. */
public record IPv4Prefix(IPv4Address network, int length) implements Comparable<IPv4Prefix> {
    public static final IPv4Prefix DEFAULT = new IPv4Prefix(IPv4Address.ANY, 0);

    public IPv4Prefix {
        if (length < 0 || length > 32 || (network.bits() & ~mask(length)) != 0) {
            throw new IllegalArgumentException(network + "/" + length + " is not a prefix");
        }
    }

    /** Returns the prefix of this length that holds an address. */
    public static IPv4Prefix containing(IPv4Address address, int length) {
        return new IPv4Prefix(new IPv4Address(address.bits() & mask(length)), length);
    }

    /** Reads the form 10.44.0.0/24. */
    public static IPv4Prefix parse(String text) {
        InterfaceAddress written = InterfaceAddress.parse(text);
        if (!written.address().equals(written.prefix().network())) {
            throw new BadInputException(Text.quote(text) + " has host bits set; write " + written.prefix()
                    + " for the network, or " + written.address() + "/32 for the one host");
        }
        return written.prefix();
    }

    public int mask() {
        return mask(length);
    }

    public boolean contains(IPv4Address address) {
        return (address.bits() & mask()) == network.bits();
    }

    /** Returns whether every address of {@code other} is in this prefix. */
    public boolean contains(IPv4Prefix other) {
        return other.length >= length && contains(other.network);
    }

    @Override
    public int compareTo(IPv4Prefix other) {
        int order = network.compareTo(other.network);
        return order != 0 ? order : Integer.compare(length, other.length);
    }

    @Override
    public String toString() {
        return network + "/" + length;
    }

    private static int mask(int length) {
        return length == 0 ? 0 : -1 << (32 - length);
    }
}

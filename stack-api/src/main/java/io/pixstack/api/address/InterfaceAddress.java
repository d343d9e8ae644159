package io.pixstack.api.address;

import io.pixstack.api.config.BadInputException;
import io.pixstack.api.util.Text;
import java.util.Optional;

/**
 * An interface's IPv4 address, and the addresses that it reaches directly.
 *
 * @param address {@link IPv4Address#ANY} in a wish for an {@link #auto} address
 * @param prefix its subnet; or, on a point-to-point link with unrelated addresses, the peer as a /32
 */
public record InterfaceAddress(IPv4Address address, IPv4Prefix prefix) {
    /** Asks for an automatic address in the default prefix. */
    public static final InterfaceAddress AUTO = auto(IPv4Prefix.parse("10.44.0.0/16"));

    /**
     * Asks for an address within a prefix, which the interface derives from its callsign and changes after a clash.
     *
     * @throws BadInputException if the prefix has no room for hosts
     */
    public static InterfaceAddress auto(IPv4Prefix prefix) {
        if (prefix.length() < 8
                || prefix.length() > 30
                || !prefix.network().isUnicast()
                || prefix.network().bits() >>> 24 == 127) {
            throw new BadInputException("automatic addresses cannot come from " + prefix
                    + "; write a network of hosts from /8 to /30, as in 'auto 10.44.0.0/16'");
        }
        return new InterfaceAddress(IPv4Address.ANY, prefix);
    }

    /** Reads the form 10.44.0.1/24. */
    public static InterfaceAddress parse(String text) {
        String[] parts = text.strip().split("/", -1);
        IPv4Address address = IPv4Address.parse(parts[0]);
        if (parts.length != 2 || !parts[1].strip().matches("[12]?[0-9]|3[0-2]")) {
            throw new BadInputException(
                    Text.quote(text) + " needs a prefix length from 0 to 32, as in " + address + "/24");
        }
        return new InterfaceAddress(address, IPv4Prefix.containing(address, Integer.parseInt(parts[1].strip())));
    }

    /** Returns whether this only asks for an {@link #auto} address. That of a running interface never does. */
    public boolean isAuto() {
        return address.equals(IPv4Address.ANY) && !prefix.contains(address);
    }

    /** Returns the subnet's broadcast address. A /31 or a /32 has none (RFC 3021). */
    public Optional<IPv4Address> broadcast() {
        return prefix.length() > 30
                ? Optional.empty()
                : Optional.of(new IPv4Address(prefix.network().bits() | ~prefix.mask()));
    }

    @Override
    public String toString() {
        if (isAuto()) {
            return "auto " + prefix;
        }
        return prefix.contains(address) ? address + "/" + prefix.length() : address + " peer " + prefix.network();
    }
}

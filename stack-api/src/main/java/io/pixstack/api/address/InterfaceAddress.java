package io.pixstack.api.address;

import io.pixstack.api.config.BadInputException;
import io.pixstack.api.util.Text;
import java.util.Optional;

/**
 * An interface's IPv4 address, and the addresses that it reaches directly.
 *
 * @param prefix its subnet; or, on a point-to-point link with unrelated addresses, the peer as a /32
 */
public record InterfaceAddress(IPv4Address address, IPv4Prefix prefix) {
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

    /** Returns the subnet's broadcast address. A /31 or a /32 has none (RFC 3021). */
    public Optional<IPv4Address> broadcast() {
        return prefix.length() > 30
                ? Optional.empty()
                : Optional.of(new IPv4Address(prefix.network().bits() | ~prefix.mask()));
    }

    @Override
    public String toString() {
        return prefix.contains(address) ? address + "/" + prefix.length() : address + " peer " + prefix.network();
    }
}

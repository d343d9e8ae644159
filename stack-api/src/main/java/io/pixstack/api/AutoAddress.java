package io.pixstack.api;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.pixstack.api.address.Address;
import io.pixstack.api.address.IPv4Address;
import io.pixstack.api.address.IPv4Prefix;
import io.pixstack.api.address.InterfaceAddress;
import io.pixstack.api.config.BadInputException;
import java.nio.ByteBuffer;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.function.Predicate;

/** Chooses an interface's address within a prefix, and remembers where a clash has moved it. */
final class AutoAddress {
    /** Holds the address in its low half. The high half is a hash of the format's version, the link address and the prefix. */
    private static final String STORED = "auto-address";

    private static final String VERSION = "1";

    /** A prefix this wide keeps its first 256 addresses for stations that have fixed ones. */
    private static final int WIDE = 20;

    private static final int MOST_TRIES = 4096;

    private final Context context;
    private final IPv4Prefix prefix;
    private final String station;
    private final int first;
    private final int count;

    /** Throws {@link BadInputException} if the link gives nothing to derive an address from, or no way to find a clash. */
    AutoAddress(Context context, IPv4Prefix prefix, Protocol<?> link) {
        this.context = context;
        this.prefix = prefix;
        station = link.xControl(link.addressType().localAddress())
                .filter(own -> link.xControl(Controls.ARP_HARDWARE_TYPE).isPresent()
                        && !link.xControl(Controls.RELATIVE_ADDRESSES).orElse(false))
                .map(Address::toString)
                .orElseThrow(() -> new BadInputException("'address: auto' needs a callsign or an Ethernet address,"
                        + " and this link has neither; add ax25 on top, or write an address such as 10.44.0.1/24"));
        int reserved = prefix.length() <= WIDE ? 256 : 1;
        first = prefix.network().bits() + reserved;
        count = ~prefix.mask() - reserved;
    }

    IPv4Prefix prefix() {
        return prefix;
    }

    /** Returns the address that the last clash led to, or else the one that the link address gives. */
    InterfaceAddress initial() {
        OptionalLong stored = context.load(STORED);
        if (stored.isPresent() && (int) (stored.getAsLong() >>> Integer.SIZE) == fingerprint()) {
            int index = (int) stored.getAsLong() - first;
            if (index >= 0 && index < count) {
                return at(index);
            }
        }
        return at(Integer.remainderUnsigned(hash(station), count));
    }

    /** Returns a free address, at random so that stations that move together part. */
    Optional<InterfaceAddress> another(Predicate<IPv4Address> taken) {
        int start = context.random().nextInt(count);
        for (int i = 0; i < Math.min(count, MOST_TRIES); i++) {
            InterfaceAddress candidate = at((start + i) % count);
            if (!taken.test(candidate.address())) {
                return Optional.of(candidate);
            }
        }
        return Optional.empty();
    }

    void remember(InterfaceAddress chosen) {
        long address = Integer.toUnsignedLong(chosen.address().bits());
        context.store(STORED, (long) fingerprint() << Integer.SIZE | address);
    }

    private InterfaceAddress at(int index) {
        return new InterfaceAddress(new IPv4Address(first + index), prefix);
    }

    private int fingerprint() {
        return hash(VERSION + " " + station + " " + prefix);
    }

    private static int hash(String text) {
        try {
            return ByteBuffer.wrap(MessageDigest.getInstance("SHA-256").digest(text.getBytes(UTF_8)))
                    .getInt();
        } catch (NoSuchAlgorithmException e) {
            throw new IllegalStateException("every Java has SHA-256", e);
        }
    }
}

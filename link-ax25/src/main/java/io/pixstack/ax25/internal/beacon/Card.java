package io.pixstack.ax25.internal.beacon;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.pixstack.api.address.IPv4Address;
import io.pixstack.api.station.Station;
import io.pixstack.ax25.Callsign;
import org.jspecify.annotations.Nullable;

/**
 * What a station says of itself, and the mesh passes on.
 *
 * @param version one more, modulo {@link #VERSIONS}, at each start and each change
 * @param services a bit for each {@link Station.Service}
 * @param name its node's name, or empty
 */
record Card(
        Callsign callsign,
        int version,
        int services,
        @Nullable IPv4Address address,
        String name) {
    static final int VERSIONS = 16;
    static final int LONGEST_NAME = 32;

    static int bitOf(Station.Service service) {
        return switch (service) {
            case MESSAGES -> 1;
            case MAILBOX -> 2;
        };
    }

    Card withVersion(int other) {
        return new Card(callsign, Math.floorMod(other, VERSIONS), services, address, name);
    }

    boolean follows(Card earlier) {
        int steps = Math.floorMod(version - earlier.version, VERSIONS);
        return steps > 0 && steps < VERSIONS / 2;
    }

    long hash() {
        long hash = Hashes.mix(Hashes.number(callsign) << 8 | (long) version << 4 | services);
        hash = Hashes.mix(hash + (address == null ? 0 : Integer.toUnsignedLong(address.bits())));
        for (byte each : name.getBytes(UTF_8)) {
            hash = Hashes.mix(hash + (each & 0xff));
        }
        return hash;
    }
}

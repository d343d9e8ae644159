package io.pixstack.ethernet.internal;

import io.pixstack.ethernet.MACAddress;
import org.jspecify.annotations.Nullable;

/**
 * The state of one of the host's network devices.
 *
 * @param index differs between a device and a later one of the same name
 * @param up whether the host's operator has enabled it
 * @param merges whether it joins arriving packets into ones longer than its MTU
 * @param onlyAddress the one unicast address that it can receive for, as with a macvlan; null if it can for any
 */
record Adapter(
        int index,
        boolean ethernet,
        boolean up,
        boolean carrier,
        int mtu,
        boolean merges,
        @Nullable MACAddress onlyAddress) {
    Adapter(int index, boolean ethernet, boolean up, boolean carrier, int mtu, boolean merges) {
        this(index, ethernet, up, carrier, mtu, merges, null);
    }
}

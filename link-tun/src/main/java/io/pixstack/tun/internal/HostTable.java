package io.pixstack.tun.internal;

import io.pixstack.api.address.IPv4Prefix;
import java.util.Set;

/** The host's main route table, as one device sees it. */
interface HostTable {
    /**
     * The prefixes in the table.
     *
     * @param ours those that {@link #add} put there
     * @param others those of all other routes
     */
    record Contents(Set<IPv4Prefix> ours, Set<IPv4Prefix> others) {}

    Contents read() throws SystemError;

    /** Adds a route through the device. It never replaces one. */
    void add(HostRoute route) throws SystemError;

    /** Removes the device's route to a prefix, if there is one. */
    void remove(IPv4Prefix prefix) throws SystemError;
}

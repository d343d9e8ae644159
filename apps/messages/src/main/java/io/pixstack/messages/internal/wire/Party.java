package io.pixstack.messages.internal.wire;

import io.pixstack.api.address.IPv4Address;
import io.pixstack.ax25.Callsign;
import org.jspecify.annotations.Nullable;

/** A station, by as much as is known of it. */
public record Party(@Nullable Callsign callsign, @Nullable IPv4Address address) {
    /** The addressee of a bulletin, and a party that a packet leaves out. */
    public static final Party NOBODY = new Party(null, null);

    public static Party of(Callsign callsign) {
        return new Party(callsign, null);
    }

    public static Party of(IPv4Address address) {
        return new Party(null, address);
    }

    public boolean isNobody() {
        return callsign == null && address == null;
    }

    /** Returns whether both are one station. Callsigns decide if both have one, since an address can change hands. */
    public boolean is(Party other) {
        if (callsign != null && other.callsign != null) {
            return callsign.equals(other.callsign);
        }
        return address != null && address.equals(other.address);
    }

    /** Returns this party, with what it lacks taken from another description of it. */
    public Party with(Party more) {
        return new Party(callsign != null ? callsign : more.callsign, address != null ? address : more.address);
    }

    /** Returns the form that the boxes show and {@code msg} takes. */
    @Override
    public String toString() {
        return callsign != null ? callsign.toString() : address != null ? address.toString() : "all";
    }
}

package io.pixstack.ethernet.internal;

import io.pixstack.api.Control;
import io.pixstack.api.Operation;
import io.pixstack.ethernet.MACAddress;
import java.util.Set;

/** What the layer asks of a real adapter, beyond the common controls. */
public final class DeviceControls {
    /** Sets the multicast addresses that the adapter lets in, and returns how many there are. */
    public static final Operation<Set<MACAddress>, Integer> SET_GROUPS = Operation.named("set-groups");

    /** The address for which the device receives. */
    public static final Control<MACAddress> ADDRESS = Control.named("device-address");

    private DeviceControls() {}
}

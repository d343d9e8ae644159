package io.pixstack.ethernet.internal;

import io.pixstack.api.device.DeviceException;
import java.util.List;
import java.util.Optional;

/** The host's network devices. */
interface Adapters {
    Optional<Adapter> find(String name);

    /** Returns the names of those that are Ethernets. */
    List<String> names();

    /** Throws {@link DeviceException} if it is plain already that this process may not send and receive frames. */
    default void requirePermission() {}

    /** Runs a task on the stack's thread when a device may have changed, if the host tells of that. */
    default void watch(DriverSetup setup, Runnable changed) {}

    default void close() {}
}

package io.pixstack.sim.internal.media;

import io.pixstack.api.Control;
import io.pixstack.api.Message;
import io.pixstack.api.device.Device;
import java.util.Optional;

/** Stands in for the device to a host's own stack. A simulated node has no host, so it never gets a carrier. */
final class AbsentHost implements Device {
    @Override
    public void send(int peer, Message frame) {
        // What a capture would write is meant for the host too, and goes nowhere.
    }

    @Override
    public <R> Optional<R> xControl(Control<R> control) {
        return Optional.empty();
    }

    @Override
    public void close() {}
}

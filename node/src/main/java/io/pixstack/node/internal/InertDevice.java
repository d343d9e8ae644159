package io.pixstack.node.internal;

import io.pixstack.api.Control;
import io.pixstack.api.Message;
import io.pixstack.api.device.Device;
import java.util.Optional;

/** A device that leads nowhere, for a node that is built only to be looked at. */
public final class InertDevice implements Device {
    @Override
    public void send(int peer, Message frame) {}

    @Override
    public <R> Optional<R> xControl(Control<R> control) {
        return Optional.empty();
    }

    @Override
    public void close() {}
}

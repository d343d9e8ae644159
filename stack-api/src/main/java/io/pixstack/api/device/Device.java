package io.pixstack.api.device;

import io.pixstack.api.Component;
import io.pixstack.api.Control;
import io.pixstack.api.Message;
import java.util.Optional;

/** An open device. It starts with no carrier. */
public interface Device extends Component {
    /** The peer on a device that has just one. */
    int ONLY_PEER = 0;

    /** The peer of a datagram from a sender that is not in the device's list. */
    int UNKNOWN_PEER = -1;

    /**
     * Sends a frame without blocking. One that cannot be sent is a counted drop.
     *
     * @param peer an index into the peers of the {@link DeviceSpec}, or {@link #ONLY_PEER}
     */
    void send(int peer, Message frame);

    /** Returns a device that leads nowhere, and never gets a carrier. */
    static Device inert() {
        return new Device() {
            @Override
            public void send(int peer, Message frame) {}

            @Override
            public <R> Optional<R> xControl(Control<R> control) {
                return Optional.empty();
            }

            @Override
            public void close() {}
        };
    }
}

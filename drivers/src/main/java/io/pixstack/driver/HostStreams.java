package io.pixstack.driver;

import io.pixstack.api.Component;
import io.pixstack.api.Context;
import io.pixstack.api.Control;
import io.pixstack.api.Message;
import io.pixstack.api.address.HostPort;
import io.pixstack.api.device.Device;
import io.pixstack.api.device.DeviceException;
import io.pixstack.api.device.DeviceListener;
import io.pixstack.api.device.DeviceSpec;
import io.pixstack.api.stream.ByteStream;
import io.pixstack.api.stream.StreamHandler;
import io.pixstack.api.stream.StreamListener;
import java.util.Optional;
import java.util.function.Function;

/**
 * The host's own TCP, as streams on the stack's thread. Their buffers are small and fixed, the system's too. Bytes count
 * as acknowledged once the system has taken them, and a stream that does not end cleanly is reset, even if the process
 * is killed. The caller bounds their number.
 */
public interface HostStreams extends Component {
    /** The query by which a device offers them. A test's device can offer a stand-in. */
    Control<HostStreams> QUERY = Control.named("host-streams");

    /** Opens them as a device. A lab has no host, and nor has a file that is only checked, so there this is empty. */
    static Optional<HostStreams> open(Context context) {
        Device device = context.openDevice(
                new DeviceSpec.Host("sockets"),
                (scope, thread, listener) -> new HostSockets(scope, thread),
                new DeviceListener() {
                    @Override
                    public void received(int peer, Message frame) {}

                    @Override
                    public void carrierChanged(boolean up) {}
                });
        Optional<HostStreams> streams = device.xControl(QUERY);
        if (streams.isEmpty()) {
            device.close();
        }
        return streams;
    }

    /**
     * Accepts connections to a port of the host.
     *
     * @param local with an address, not a name, as {@link HostAddresses#LISTENING} gives
     * @param acceptor gives each new stream its handler; it may reset the stream instead
     * @throws DeviceException with the cure, as when the port is in use
     */
    StreamListener listen(HostPort local, Function<ByteStream, StreamHandler> acceptor);

    /** Starts to connect. A name is looked up on another thread. Every failure goes to the handler, in a later event. */
    ByteStream connect(HostPort remote, StreamHandler handler);

    /** Closes every listener, and resets every stream. */
    @Override
    void close();
}

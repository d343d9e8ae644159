package io.pixstack.tncserver;

import io.pixstack.api.Control;
import io.pixstack.api.ControlTable;
import io.pixstack.api.Message;
import io.pixstack.api.address.Address;
import io.pixstack.api.address.HostPort;
import io.pixstack.api.device.Device;
import io.pixstack.api.stream.ByteStream;
import io.pixstack.api.stream.StreamHandler;
import io.pixstack.api.stream.StreamListener;
import io.pixstack.driver.HostStreams;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;

/** Stands in for the host's sockets. */
final class FakeHost implements Device, HostStreams {
    final Map<String, Function<ByteStream, StreamHandler>> listening = new HashMap<>();

    @Override
    public StreamListener listen(HostPort local, Function<ByteStream, StreamHandler> acceptor) {
        listening.put(local.toString(), acceptor);
        return new StreamListener() {
            @Override
            public Address local() {
                return new FakeSocket.Name(local.toString());
            }

            @Override
            public void close() {
                listening.remove(local.toString());
            }
        };
    }

    @Override
    public ByteStream connect(HostPort remote, StreamHandler handler) {
        throw new AssertionError("a server made a connection");
    }

    @Override
    public void send(int peer, Message frame) {
        throw new AssertionError("a frame was sent");
    }

    @Override
    public <R> Optional<R> xControl(Control<R> control) {
        return new ControlTable().answer(HostStreams.QUERY, () -> this).xControl(control);
    }

    @Override
    public void close() {}
}

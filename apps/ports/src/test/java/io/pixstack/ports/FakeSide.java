package io.pixstack.ports;

import io.pixstack.api.Control;
import io.pixstack.api.ControlTable;
import io.pixstack.api.Message;
import io.pixstack.api.address.Address;
import io.pixstack.api.address.HostPort;
import io.pixstack.api.device.Device;
import io.pixstack.api.device.DeviceException;
import io.pixstack.api.stream.ByteStream;
import io.pixstack.api.stream.StreamHandler;
import io.pixstack.api.stream.StreamListener;
import io.pixstack.api.stream.StreamProtocol;
import io.pixstack.driver.HostStreams;
import io.pixstack.ports.FakeStream.Name;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;

/** Stands in for either the host's sockets or the node's TCP. */
final class FakeSide implements Device, HostStreams, StreamProtocol<Name> {
    final Map<String, Function<ByteStream, StreamHandler>> listening = new HashMap<>();
    final List<FakeStream> connected = new ArrayList<>();

    FakeStream connectTo(String local) {
        FakeStream client = new FakeStream("the client");
        client.handler = listening.get(local).apply(client);
        if (!client.wasReset) {
            client.handler.opened(client);
        }
        return client;
    }

    FakeStream latest() {
        return connected.get(connected.size() - 1);
    }

    @Override
    public StreamListener listen(HostPort local, Function<ByteStream, StreamHandler> acceptor) {
        return listen(new Name(local.toString()), acceptor);
    }

    @Override
    public StreamListener listen(Name local, Function<ByteStream, StreamHandler> acceptor) {
        if (listening.putIfAbsent(local.text(), acceptor) != null) {
            throw new DeviceException(local + " is in use");
        }
        return new StreamListener() {
            @Override
            public Address local() {
                return local;
            }

            @Override
            public void close() {
                listening.remove(local.text());
            }
        };
    }

    @Override
    public ByteStream connect(HostPort remote, StreamHandler handler) {
        return connect(new Name(remote.toString()), handler);
    }

    @Override
    public ByteStream connect(Name local, Name remote, StreamHandler handler) {
        connected.add(new FakeStream(remote.text()));
        latest().handler = handler;
        return latest();
    }

    @Override
    public String name() {
        return "tcp";
    }

    @Override
    public Address address() {
        return new Name("node");
    }

    @Override
    public Name endpoint(Address node, int port) {
        return new Name(node + ":" + port);
    }

    @Override
    public Name localEndpoint(int port) {
        return endpoint(address(), port);
    }

    @Override
    public Name parse(String endpoint) {
        return new Name(endpoint);
    }

    @Override
    public void send(int peer, Message frame) {
        throw new AssertionError("a frame was sent");
    }

    @Override
    public <R> Optional<R> xControl(Control<R> control) {
        return new ControlTable()
                .answer(HostStreams.QUERY, () -> this)
                .answer(StreamProtocol.QUERY, () -> this)
                .xControl(control);
    }

    @Override
    public void close() {}
}

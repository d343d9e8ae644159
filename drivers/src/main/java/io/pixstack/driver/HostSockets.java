package io.pixstack.driver;

import io.netty.channel.IoEventLoop;
import io.netty.channel.epoll.EpollIoHandle;
import io.netty.channel.nio.NioIoHandle;
import io.pixstack.api.Context;
import io.pixstack.api.Control;
import io.pixstack.api.ControlTable;
import io.pixstack.api.Message;
import io.pixstack.api.address.HostPort;
import io.pixstack.api.device.Device;
import io.pixstack.api.device.DeviceException;
import io.pixstack.api.stream.ByteStream;
import io.pixstack.api.stream.StreamHandler;
import io.pixstack.api.stream.StreamListener;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.Executor;
import java.util.function.Function;

/** The real device behind {@link HostStreams}. */
final class HostSockets implements HostStreams, Device {
    private final Context context;
    private final IoEventLoop loop;
    private final HostNames names;
    private final ControlTable controls = new ControlTable().answer(QUERY, () -> this);
    private final List<StreamListener> listeners = new ArrayList<>();
    private final Set<HostStream> streams = new HashSet<>();

    HostSockets(Context context, Executor stackThread) {
        if (!(stackThread instanceof IoEventLoop own)
                || !(own.isCompatible(NioIoHandle.class) || own.isCompatible(EpollIoHandle.class))) {
            throw new DeviceException("a TCP socket of the host needs a stack on an NIO or an epoll event loop");
        }
        this.context = context;
        loop = own;
        names = HostNames.of(context);
    }

    @Override
    public StreamListener listen(HostPort local, Function<ByteStream, StreamHandler> acceptor) {
        InetAddress address = HostNames.literal(local.host())
                .orElseThrow(() -> new DeviceException(
                        "cannot listen on " + local + ": give an address of this machine, and not a name"));
        HostSocket socket = null;
        try {
            socket = newSocket(address, true);
            StreamListener listener = new HostListener(
                    context, socket, new InetSocketAddress(address, local.port()), client -> accept(client, acceptor));
            listeners.add(listener);
            return listener;
        } catch (IOException e) {
            if (socket != null) {
                socket.close();
            }
            throw SocketFailures.cannotListen("TCP", local, e);
        }
    }

    @Override
    public ByteStream connect(HostPort remote, StreamHandler handler) {
        HostConnector connector = new HostConnector(context, this, remote, streams::remove);
        streams.add(connector.stream);
        connector.stream.setHandler(handler);
        connector.start(names);
        return connector.stream;
    }

    @Override
    public void send(int peer, Message frame) {
        throw new UnsupportedOperationException("the host's sockets carry streams, not frames");
    }

    @Override
    public <R> Optional<R> xControl(Control<R> control) {
        return controls.xControl(control);
    }

    @Override
    public void close() {
        listeners.forEach(StreamListener::close);
        listeners.clear();
        List.copyOf(streams).forEach(HostStream::reset);
    }

    /** Epoll's classes are touched only on an epoll loop. */
    HostSocket newSocket(InetAddress address, boolean listening) throws IOException {
        return loop.isCompatible(NioIoHandle.class)
                ? NIOSocket.open(loop, address, listening)
                : EpollSocket.open(loop, address);
    }

    private void accept(HostSocket socket, Function<ByteStream, StreamHandler> acceptor) {
        HostStream stream = new HostStream(context, HostEndpoint.of(socket.remote()), streams::remove);
        streams.add(stream);
        stream.open(socket);
        try {
            stream.setHandler(acceptor.apply(stream));
        } catch (RuntimeException e) {
            stream.reset();
            throw e;
        }
        stream.announce();
    }
}

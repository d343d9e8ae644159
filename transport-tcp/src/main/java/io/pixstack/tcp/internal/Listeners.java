package io.pixstack.tcp.internal;

import io.pixstack.api.address.IPv4Address;
import io.pixstack.api.config.BadInputException;
import io.pixstack.api.stream.ByteStream;
import io.pixstack.api.stream.StreamHandler;
import io.pixstack.api.stream.StreamListener;
import io.pixstack.tcp.TCPAddress;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.function.Function;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The endpoints that accept connections, and the choice of a free port. */
public final class Listeners {
    private static final int FIRST_DYNAMIC_PORT = 49_152;
    /** Linux chooses its own ports below this, so a host that shares the node's address seldom wants one of these. */
    private static final int FIRST_PORT_BESIDE_HOST = 61_000;

    private static final int PORTS = 0x10000;

    private final TCPNode node;
    private final Map<TCPAddress, Listener> all = new LinkedHashMap<>();

    public Listeners(TCPNode node) {
        this.node = node;
    }

    public StreamListener add(TCPAddress wanted, Function<ByteStream, StreamHandler> acceptor) {
        node.requireOpen();
        if (!isOwnOrAny(wanted.host())) {
            throw new BadInputException(
                    wanted.host() + " is not an address of this node; listen on one that is, or on 0.0.0.0");
        }
        int port = wanted.port() != 0
                ? wanted.port()
                : freePort(any -> true)
                        .orElseThrow(
                                () -> new BadInputException("every dynamic TCP port is in use; close some listeners"));
        TCPAddress local = new TCPAddress(wanted.host(), port);
        if (find(local) != null || (local.host().equals(IPv4Address.ANY) && isUsed(port))) {
            throw new BadInputException("TCP port " + port + " is in use on this node; choose another");
        }
        Listener listener = new Listener(local, acceptor);
        all.put(local, listener);
        return listener;
    }

    public void close() {
        all.clear();
    }

    List<TCPAddress> endpoints() {
        return List.copyOf(all.keySet());
    }

    /** Returns what accepts the connections to an endpoint. */
    @Nullable
    Function<ByteStream, StreamHandler> find(TCPAddress local) {
        Listener listener = all.getOrDefault(local, all.get(new TCPAddress(IPv4Address.ANY, local.port())));
        return listener == null ? null : listener.acceptor;
    }

    boolean isOwnOrAny(IPv4Address host) {
        return host.equals(IPv4Address.ANY) || node.isOwn(host);
    }

    /** Returns a dynamic port that suits, and to which nothing listens. The search starts at random (RFC 6056, 3.3.1). */
    OptionalInt freePort(IntPredicate suits) {
        int first = node.ip.hasHostStack() ? FIRST_PORT_BESIDE_HOST : FIRST_DYNAMIC_PORT;
        int start = node.context.random().nextInt(PORTS - first);
        return IntStream.range(0, PORTS - first)
                .map(step -> first + (start + step) % (PORTS - first))
                .filter(port -> suits.test(port) && !isUsed(port))
                .findFirst();
    }

    private boolean isUsed(int port) {
        return all.keySet().stream().anyMatch(local -> local.port() == port);
    }

    private final class Listener implements StreamListener {
        private final TCPAddress local;
        private final Function<ByteStream, StreamHandler> acceptor;

        Listener(TCPAddress local, Function<ByteStream, StreamHandler> acceptor) {
            this.local = local;
            this.acceptor = acceptor;
        }

        @Override
        public TCPAddress local() {
            return local;
        }

        @Override
        public void close() {
            all.remove(local, this);
        }
    }
}

package io.pixstack.tcp;

import io.pixstack.api.Component;
import io.pixstack.api.Control;
import io.pixstack.api.ControlTable;
import io.pixstack.api.InterfaceListener;
import io.pixstack.api.NetworkStack;
import io.pixstack.api.StackInterface;
import io.pixstack.api.address.Address;
import io.pixstack.api.address.IPv4Address;
import io.pixstack.api.config.BadInputException;
import io.pixstack.api.config.Option;
import io.pixstack.api.config.OptionType;
import io.pixstack.api.config.Options;
import io.pixstack.api.stream.ByteStream;
import io.pixstack.api.stream.StreamHandler;
import io.pixstack.api.stream.StreamListener;
import io.pixstack.api.stream.StreamProtocol;
import io.pixstack.ip.IPProtocol;
import io.pixstack.tcp.internal.ActiveOpen;
import io.pixstack.tcp.internal.Listeners;
import io.pixstack.tcp.internal.TCPInput;
import io.pixstack.tcp.internal.TCPNode;
import io.pixstack.tcp.internal.TCPProvider;
import io.pixstack.tcp.internal.wire.Segment;
import java.time.Duration;
import java.util.Optional;
import java.util.function.Function;

/**
 * TCP, for code on the stack's thread: {@code stack.add(new TCPProtocol(stack, Options.NONE))}, after IP. A node that is
 * built from a file has it already.
 *
 * <p>It takes only the segments of its own connections and listening ports. The others go to a host behind {@code tun}, or
 * to a handler of protocol 6, and are refused only if there is neither.
 */
public final class TCPProtocol implements StreamProtocol<TCPAddress>, Component {
    public static final Option<Duration> TIMEOUT = Option.optional(
            "timeout",
            OptionType.duration(Duration.ofSeconds(1), Duration.ofDays(365)),
            "How long data or keep-alive probes may go unanswered before a connection fails. By default 15m, and longer on a slow link.");

    public static final Option<Duration> KEEP_ALIVE = Option.of(
            "keep-alive",
            OptionType.duration(Duration.ofSeconds(1), Duration.ofDays(365)),
            Duration.ofHours(2),
            "How long a connection that asks for keep-alive is idle before its peer is probed.");

    public static final Option<Duration> MIN_RTO = Option.optional(
            "min-rto",
            OptionType.duration(Duration.ofMillis(1), Duration.ofHours(1)),
            "The least time that a retransmission waits beyond the usual round trip. By default it follows the link, and is at least 200ms.");

    public static final Option<Integer> MAX_CONNECTIONS = Option.of(
            "max-connections", OptionType.integer(1, 1_000_000), 1500, "The most connections that are open at once.");

    public static final Option<Integer> SHARED_BUFFER = Option.of(
            "shared-buffer",
            OptionType.integer(0, 1 << 30),
            8 * 1024 * 1024,
            "The bytes that all connections share, beyond the 8 KB that each has in each direction.");

    private final NetworkStack stack;
    private final InterfaceListener addresses;
    private final IPProtocol ip;
    private final TCPNode node;
    private final Listeners listeners;
    private final TCPInput input;
    private final ControlTable controls = new ControlTable();

    /**
     * Attaches to the stack's IP.
     *
     * @throws BadInputException if the stack has no IP, or has TCP already
     */
    public TCPProtocol(NetworkStack stack, Options options) {
        this.stack = stack;
        ip = stack.find(IPProtocol.class)
                .orElseThrow(() -> new BadInputException("tcp needs IP; give one of the node's interfaces an address"));
        if (stack.find(TCPProtocol.class).isPresent()) {
            throw new BadInputException("this node has TCP already; add it only once");
        }
        node = new TCPNode(stack.context().forLayer("tcp"), ip, options);
        listeners = new Listeners(node);
        input = new TCPInput(node, listeners);
        ip.addPortHandler(Segment.PROTOCOL, input);
        addresses = new InterfaceListener() {
            @Override
            public void addressChanged(StackInterface changed) {
                node.addressesChanged();
            }
        };
        stack.addListener(addresses);
        controls.answer(QUERY, () -> this)
                .answer(TCPProvider.CONNECTIONS.rows(), () -> TCPProvider.rows(node, listeners));
    }

    @Override
    public String name() {
        return "tcp";
    }

    @Override
    public IPv4Address address() {
        return ip.xControl(IPv4Address.TYPE.localAddress()).orElseThrow();
    }

    @Override
    public TCPAddress endpoint(Address host, int port) {
        if (host instanceof IPv4Address address) {
            return new TCPAddress(address, port);
        }
        throw new IllegalArgumentException(host + " is not an IPv4 address");
    }

    @Override
    public TCPAddress localEndpoint(int port) {
        return new TCPAddress(IPv4Address.ANY, port);
    }

    @Override
    public TCPAddress parse(String endpoint) {
        return TCPAddress.parse(endpoint);
    }

    @Override
    public ByteStream connect(TCPAddress local, TCPAddress remote, StreamHandler handler) {
        return new ActiveOpen(node, listeners).connect(local, remote, handler);
    }

    @Override
    public StreamListener listen(TCPAddress local, Function<ByteStream, StreamHandler> acceptor) {
        return listeners.add(local, acceptor);
    }

    @Override
    public <R> Optional<R> xControl(Control<R> control) {
        return controls.xControl(control);
    }

    /** Resets every connection. Their handlers are told before this returns. */
    @Override
    public void close() {
        stack.removeListener(addresses);
        ip.removePortHandler(Segment.PROTOCOL, input);
        listeners.close();
        node.close();
    }
}

package io.pixstack.ports;

import io.pixstack.api.Component;
import io.pixstack.api.Context;
import io.pixstack.api.Control;
import io.pixstack.api.ControlTable;
import io.pixstack.api.NetworkStack;
import io.pixstack.api.address.Address;
import io.pixstack.api.address.HostPort;
import io.pixstack.api.address.IPv4Address;
import io.pixstack.api.config.BadInputException;
import io.pixstack.api.config.Option;
import io.pixstack.api.config.OptionType;
import io.pixstack.api.config.Options;
import io.pixstack.api.device.DeviceException;
import io.pixstack.api.plugin.Table;
import io.pixstack.api.station.CallsignDirectory;
import io.pixstack.api.stream.ByteStream;
import io.pixstack.api.stream.StreamControls;
import io.pixstack.api.stream.StreamException;
import io.pixstack.api.stream.StreamListener;
import io.pixstack.api.stream.StreamProtocol;
import io.pixstack.api.util.Text;
import io.pixstack.driver.HostAddresses;
import io.pixstack.driver.HostStreams;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.regex.Pattern;

/** Leads ports of the host into the network, and ports of the node to servers on the host. Add it after TCP. */
public final class PortsProtocol implements Component {
    public static final Option<Map<HostPort, HostPort>> FORWARD = Option.optional(
            "forward",
            OptionType.mapOf(HostAddresses.LISTENING, OptionType.scalar("address:port", PortsProtocol::target)),
            "Ports of the host, each with the port in the network that it leads to, at an address or a callsign. A port alone is on loopback.");
    public static final Option<Map<Integer, HostPort>> EXPOSE = Option.optional(
            "expose",
            OptionType.mapOf(OptionType.integer(1, 0xffff), HostAddresses.SERVER),
            "Ports of this node, each with the server that it leads to. A port alone is on the host's loopback.");
    public static final Option<Integer> MAX_CONNECTIONS = Option.of(
            "max-connections",
            OptionType.integer(1, 65_536),
            1024,
            "The most connections at once, over all the ports. Any more are reset.");

    public static final Table PORTS = new Table(
            "ports",
            "The forwarded and exposed ports, and how their connections have fared",
            "kind",
            "port",
            "target",
            "open",
            "accepted",
            "failed",
            "bytes-to-target",
            "bytes-from-target",
            "last-failure");

    /** It must have a digit, so that a host's name is not taken for one. */
    private static final Pattern CALLSIGN = Pattern.compile("(?=[a-z]*[0-9])[a-z0-9]{1,6}(-[0-9]{1,2})?");

    private final Context context;
    private final Splices splices;
    private final Optional<HostStreams> host;
    private final List<Port> ports = new ArrayList<>();
    private final List<StreamListener> listeners = new ArrayList<>();
    private final ControlTable controls = new ControlTable();

    /**
     * Starts to listen. Where the stack has no host, as in a lab, it listens on neither side.
     *
     * @throws BadInputException if the stack has no TCP, or a port of the node is in use
     * @throws DeviceException if a port of the host cannot be had
     */
    public PortsProtocol(NetworkStack stack, Options options) {
        StreamProtocol<?> tcp = StreamProtocol.find(stack, "tcp")
                .orElseThrow(
                        () -> new BadInputException("ports needs TCP; give one of the node's interfaces an address"));
        Map<HostPort, HostPort> forwarded = options.find(FORWARD).orElse(Map.of());
        Map<Integer, HostPort> exposed = options.find(EXPOSE).orElse(Map.of());
        if (forwarded.isEmpty() && exposed.isEmpty()) {
            throw new BadInputException(
                    "ports has no port; add one, as in forward: {8080: \"10.44.0.3:80\"} or expose: {80: 3000}");
        }
        context = stack.context().forLayer("ports");
        splices = new Splices(context, options.get(MAX_CONNECTIONS));
        host = HostStreams.open(context);
        try {
            forwarded.forEach((local, target) -> forward(stack, tcp, local, target));
            exposed.forEach((local, server) -> expose(tcp, local, server));
        } catch (RuntimeException e) {
            close();
            throw e;
        }
        controls.answer(PORTS.rows(), () -> ports.stream().map(Port::row).toList());
    }

    @Override
    public <R> Optional<R> xControl(Control<R> control) {
        return controls.xControl(control);
    }

    /** Resets every connection, so that neither end takes what it has had for the whole. */
    @Override
    public void close() {
        listeners.forEach(StreamListener::close);
        listeners.clear();
        splices.resetAll();
        host.ifPresent(HostStreams::close);
    }

    private <A extends Address> void forward(
            NetworkStack stack, StreamProtocol<A> tcp, HostPort local, HostPort target) {
        Consumer<Splice> start = isAddress(target.host()) ? toAddress(tcp, target) : toStation(stack, tcp, target);
        Port port = new Port(context, splices, "forward", local.toString(), target);
        ports.add(port);
        host.ifPresent(streams -> listeners.add(streams.listen(local, client -> port.admit(client, start))));
        HostAddresses.warnUnlessLoopback(context, local);
    }

    private static <A extends Address> Consumer<Splice> toAddress(StreamProtocol<A> tcp, HostPort target) {
        A remote = tcp.parse(target.toString());
        return splice -> splice.connect(handler -> forRelaying(tcp.connect(remote, handler)));
    }

    /** Finds the station's address for each client, since it can change. */
    private <A extends Address> Consumer<Splice> toStation(NetworkStack stack, StreamProtocol<A> tcp, HostPort target) {
        CallsignDirectory stations = CallsignDirectory.of(stack).orElseThrow();
        String callsign = stations.callsign(target.host())
                .orElseThrow(() -> new BadInputException("no interface with an address has callsigns such as "
                        + Text.quote(target.host()) + "; write the node's IPv4 address, as in 10.44.0.3:22"));
        return splice -> {
            var unused = stations.find(callsign)
                    .thenAccept(answer -> context.post(() -> answer.ifPresentOrElse(
                            address -> splice.connectLate(
                                    handler -> forRelaying(tcp.connect(tcp.endpoint(address, target.port()), handler))),
                            () -> splice.abandon(new StreamException(
                                    StreamException.Reason.UNREACHABLE,
                                    callsign + " did not answer when asked for its address")))));
        };
    }

    private static boolean isAddress(String host) {
        return host.matches("[0-9.]+");
    }

    private <A extends Address> void expose(StreamProtocol<A> tcp, int local, HostPort server) {
        Port port = new Port(context, splices, "expose", Integer.toString(local), server);
        ports.add(port);
        host.ifPresent(streams -> listeners.add(tcp.listen(
                tcp.localEndpoint(local),
                client -> port.accept(forRelaying(client), handler -> streams.connect(server, handler)))));
    }

    private static ByteStream forRelaying(ByteStream stream) {
        // A station that is switched off would otherwise hold its connections for ever.
        stream.xControl(StreamControls.SET_KEEP_ALIVE.with(true));
        // The program's own socket has already decided whether its short writes wait.
        stream.xControl(StreamControls.SET_NO_DELAY.with(true));
        return stream;
    }

    private static HostPort target(String text) {
        try {
            HostPort target = HostPort.parse(text);
            if (isAddress(target.host())
                    ? IPv4Address.parse(target.host()).isUnicast()
                    : CALLSIGN.matcher(target.host()).matches()) {
                return target;
            }
        } catch (BadInputException e) {
            // Its example would be an address of the host.
        }
        throw new BadInputException(
                Text.quote(text)
                        + " is not a node's IPv4 address and a port from 1 to 65535; write it as in 10.44.0.3:22 or N0CALL-3:22");
    }
}

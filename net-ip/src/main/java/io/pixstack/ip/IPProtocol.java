package io.pixstack.ip;

import io.pixstack.api.AbstractProtocol;
import io.pixstack.api.Context;
import io.pixstack.api.Control;
import io.pixstack.api.Controls;
import io.pixstack.api.Message;
import io.pixstack.api.NetworkStack;
import io.pixstack.api.Operation;
import io.pixstack.api.Participants;
import io.pixstack.api.Receiver;
import io.pixstack.api.Session;
import io.pixstack.api.StackInterface;
import io.pixstack.api.address.IPv4Address;
import io.pixstack.api.config.BadInputException;
import io.pixstack.api.config.Option;
import io.pixstack.api.config.OptionType;
import io.pixstack.api.config.Options;
import io.pixstack.api.plugin.HostStack;
import io.pixstack.api.plugin.Transport;
import io.pixstack.api.station.CallsignDirectory;
import io.pixstack.ip.internal.ICMPHeader;
import io.pixstack.ip.internal.IPHeader;
import io.pixstack.ip.internal.UDPHeader;
import java.time.Duration;
import java.util.List;
import java.util.Optional;

/**
 * IPv4 on every interface of a stack that has an address, now or later: {@code stack.add(new IPProtocol(stack,
 * Options.NONE))}. It brings ARP, ICMP and {@link #udp() UDP} with it.
 *
 * <p>In {@link Participants}, the number is the IP protocol. A local address that is not this node's, such as {@link
 * IPv4Address#ANY}, lets IP choose the source. A {@link Receiver} takes back, as undeliverable, as much of a datagram as
 * a Destination Unreachable quotes.
 *
 * <p>On a session, {@code TTL.set(n)} sets the time to live. {@link Controls#SET_HOP_LIMIT} does that too, and also
 * limits how far a broadcast travels inside a mesh, which IP otherwise treats as one link.
 */
public final class IPProtocol extends AbstractProtocol<IPv4Address> {
    /** The form of the {@code send} command, and of what is printed. */
    public enum Console {
        STANDARD,
        /** That of {@code .lnx} generations 1 to 3. Datagrams of protocols that nobody has registered are printed too. */
        LNX3,
        /** That of {@code .lnx} generation 4, which prints the same datagrams. */
        LNX4
    }

    /** Which of other nodes' dropped packets IP reports by ICMP. */
    public enum ErrorsAbout {
        ALL,
        /** Only those of {@code ping} and {@code traceroute}, for a network in which some nodes cannot take ICMP. */
        ECHOES
    }

    public static final Option<Integer> TTL = Option.of(
            "ttl",
            OptionType.integer(1, 255),
            64,
            "The time to live of this node's own datagrams, other than multicasts, which get 1.");
    public static final Option<Boolean> FORWARDING =
            Option.of("forwarding", OptionType.BOOLEAN, true, "Whether to pass on other nodes' packets.");
    public static final Option<Duration> ICMP_ERROR_INTERVAL = Option.optional(
            "icmp-error-interval",
            OptionType.duration(Duration.ZERO, Duration.ofDays(1)),
            "The time between ICMP errors on one interface after a burst of 10 (the airtime of 10 errors, at least 10ms).");
    public static final Option<ErrorsAbout> ICMP_ERRORS = Option.of(
            "icmp-errors",
            OptionType.oneOf(ErrorsAbout.class),
            ErrorsAbout.ALL,
            "Which of other nodes' dropped packets it reports: all, or only those of ping and traceroute.");
    public static final Option<Double> LOSS = Option.of(
            "loss", OptionType.FRACTION, 0.0, "The share of forwarded packets to drop on purpose, for tests.");
    public static final Option<Console> CONSOLE = Option.of(
            "console", OptionType.oneOf(Console.class), Console.STANDARD, "Whose commands and output the console has.");

    /** Makes the module's interface a DSR mesh. IP closes the module with the interface. */
    public static final Operation<IPDSRModule, IPDSRModule> SET_DSR_MODULE = Operation.named("set-dsr-module");

    /** On a session, the longest payload that leaves this node without being fragmented. */
    public static final Control<Integer> UNFRAGMENTED_MTU = Control.named("unfragmented-mtu");

    /** On a session, whether routers must report a datagram that is too long for them, instead of fragmenting it. */
    public static final Operation<Boolean, Boolean> SET_DONT_FRAGMENT = Operation.named("set-dont-fragment");

    private final NetworkStack stack;
    private final Registry<IPHandler> handlers = new Registry<>();
    private final IPInterfaces interfaces;
    private final IPOutput output;
    private final ICMPErrors errors;
    private final DeadGateways deadGateways;
    private final LocalDelivery delivery;
    private final IPInput input;
    private final EchoClients echoes;
    private final UDPProtocol udp;
    private final TextMessages text;

    /**
     * Attaches to the stack's interfaces.
     *
     * @throws BadInputException if one that has an address cannot carry IP; adding such an interface later throws too
     */
    public IPProtocol(NetworkStack stack, Options options) {
        super(IPv4Address.TYPE);
        this.stack = stack;
        Context context = stack.context().forLayer("ip");
        Context icmp = context.forLayer("icmp");
        Fragmenter fragmenter = new Fragmenter(context);
        interfaces = new IPInterfaces(context, stack.interfaces(), stack.routes(), new FromLinks());
        output = new IPOutput(context, interfaces, fragmenter, this::loopBack, this::unroutable);
        errors = new ICMPErrors(icmp, interfaces, output, options.find(ICMP_ERROR_INTERVAL), options.get(ICMP_ERRORS));

        delivery = new LocalDelivery(context, receivers(), handlers, errors);
        Forwarder forwarder = new Forwarder(context, stack.routes(), interfaces, fragmenter, errors);
        input = new IPInput(context, interfaces, forwarder, delivery, errors);
        echoes = new EchoClients(icmp, output);
        udp = new UDPProtocol(context.forLayer("udp"), output, errors);
        text = new TextMessages(context, interfaces, output, options.get(CONSOLE));
        IPConsole console = new IPConsole(context, interfaces, text, echoes);
        Transport transport = new UDPTransport(context, interfaces, udp, echoes);
        CallsignDirectory callsigns = new Callsigns(interfaces);
        deadGateways = new DeadGateways(stack, context, transport);

        delivery.install(ICMPHeader.PROTOCOL, new ICMPInput(icmp, interfaces, output, delivery, echoes));
        delivery.install(UDPHeader.PROTOCOL, udp.input());
        handlers.add(TextMessages.NUMBER, text.printer(TextMessages.NUMBER));
        if (options.get(CONSOLE) != Console.STANDARD) {
            delivery.setFallback(protocol -> List.of(text.printer(protocol)));
        }

        output.setDefaultTTL(options.get(TTL));
        forwarder.setEnabled(options.get(FORWARDING));
        TTL.expose(controls(), output::defaultTTL, output::setDefaultTTL);
        FORWARDING.expose(controls(), forwarder::isEnabled, forwarder::setEnabled);
        forwarder.setLoss(options.get(LOSS));
        LOSS.expose(controls(), forwarder::loss, forwarder::setLoss);
        console.addTo(controls());
        controls()
                .handle(SET_DSR_MODULE, module -> module.attachTo(this))
                .handle(
                        HostStack.ATTACH,
                        host -> new HostSession(context, host, interfaces, fragmenter, delivery, errors))
                .answer(CallsignDirectory.QUERY, () -> callsigns)
                .answer(Transport.QUERY, () -> transport)
                .answer(Controls.MTU, () -> IPHeader.MAX_PAYLOAD)
                .answer(IPv4Address.TYPE.localAddress(), () -> new IPv4Address(interfaces.firstAddress()))
                .answer(IPv4Address.TYPE.broadcastAddress(), () -> IPv4Address.BROADCAST);

        try {
            stack.addListener(errors);
            stack.addListener(interfaces);
        } catch (BadInputException e) {
            close();
            throw e;
        }
    }

    public UDPProtocol udp() {
        return udp;
    }

    @Override
    public Session xOpen(Participants<IPv4Address> participants) {
        return output.open(participants.local().bits(), participants.remote().bits(), protocol(participants.number()));
    }

    /**
     * Opens a session that ignores the route table. The remote address is a neighbour on {@code via}, a broadcast
     * address or a multicast group.
     *
     * @throws BadInputException if the interface has no address
     */
    public Session xOpen(Participants<IPv4Address> participants, StackInterface via) {
        return output.open(
                participants.local().bits(), participants.remote().bits(), protocol(participants.number()), via);
    }

    /** Accepts a protocol's datagrams, as {@link #xOpenEnable} does. Every handler and receiver gets each one. */
    public void addHandler(int protocol, IPHandler handler) {
        handlers.add(protocol(protocol), handler);
    }

    public void removeHandler(int protocol, IPHandler handler) {
        handlers.remove(protocol, handler);
    }

    /**
     * Accepts some of the ports of a protocol.
     *
     * @throws IllegalStateException if the protocol has such a handler already
     */
    public void addPortHandler(int protocol, PortHandler handler) {
        delivery.ports.add(protocol(protocol), handler);
    }

    public void removePortHandler(int protocol, PortHandler handler) {
        delivery.ports.remove(protocol, handler);
    }

    /** Returns whether a {@link HostStack} shares one of the node's addresses. */
    public boolean hasHostStack() {
        return delivery.hasHostStack();
    }

    /** Returns whether an address can be one host's: it is neither a group nor a broadcast address of an attached network. */
    public boolean isUnicast(IPv4Address address) {
        return interfaces.isHost(address.bits());
    }

    /**
     * Accepts a multicast group's datagrams on one interface, until it has been left as often as joined.
     *
     * @throws BadInputException if the address is no group's, or the interface has no address
     */
    public void joinGroup(IPv4Address group, StackInterface on) {
        if (!group.isMulticast()) {
            throw new BadInputException(group + " is not a multicast group; choose one in 224.0.0.0/4");
        }
        interfaces.require(on).join(group.bits());
    }

    public void leaveGroup(IPv4Address group, StackInterface on) {
        Optional.ofNullable(interfaces.find(on)).ifPresent(found -> found.leave(group.bits()));
    }

    @Override
    public void close() {
        deadGateways.close();
        text.close();
        echoes.close();
        udp.close();
        output.close();
        delivery.close();
        stack.removeListener(errors);
        stack.removeListener(interfaces);
        interfaces.close();
    }

    @Override
    protected void push(Participants<IPv4Address> participants, Message message) {
        xOpen(participants).xPush(message);
    }

    Context context() {
        return stack.context();
    }

    IPInterfaces interfaces() {
        return interfaces;
    }

    ICMPErrors errors() {
        return errors;
    }

    private void loopBack(Message packet) {
        delivery.loopBack(packet);
    }

    private void unroutable(Message packet) {
        errors.unreachable(packet, ICMPHeader.NET_UNREACHABLE);
    }

    private static int protocol(int number) {
        if (number < 0 || number > 0xff) {
            throw new IllegalArgumentException(number + " is not an IP protocol number, from 0 to 255");
        }
        return number;
    }

    private final class FromLinks implements IPInterface.Listener {
        @Override
        public void received(IPInterface<?> ingress, boolean linkBroadcast, Message packet) {
            input.receive(ingress, linkBroadcast, packet);
        }

        @Override
        public void undeliverable(Message packet) {
            errors.unreachable(packet, ICMPHeader.HOST_UNREACHABLE);
        }

        @Override
        public void unreachable(IPInterface<?> via, IPv4Address neighbor) {
            deadGateways.unreachable(via, neighbor);
        }
    }
}

package io.pixstack.udp;

import io.pixstack.api.BottomLayer;
import io.pixstack.api.Context;
import io.pixstack.api.Controls;
import io.pixstack.api.Counter;
import io.pixstack.api.DropReason;
import io.pixstack.api.LinkTiming;
import io.pixstack.api.Message;
import io.pixstack.api.Participants;
import io.pixstack.api.TransmitFeedback;
import io.pixstack.api.address.HostPort;
import io.pixstack.api.address.IPv4Address;
import io.pixstack.api.config.ConfigValue;
import io.pixstack.api.config.Option;
import io.pixstack.api.config.OptionType;
import io.pixstack.api.config.Options;
import io.pixstack.api.config.Schemas;
import io.pixstack.api.device.Device;
import io.pixstack.api.device.DeviceException;
import io.pixstack.api.device.DeviceSpec;
import io.pixstack.api.device.Driver;
import io.pixstack.api.file.Pcapng;
import io.pixstack.driver.DatagramDevice;
import io.pixstack.udp.internal.LinkHeader;
import java.time.Duration;

/**
 * A link whose frames are UDP datagrams, to and from a fixed set of neighbours. Its protocol numbers are EtherTypes.
 * Links of one stack that listen on the same address share a socket.
 *
 * <p>A message's feedback hears {@code DEPARTED} once the device has it.
 */
public final class UDPLink extends BottomLayer<UDPEndpoint> {
    /** The most that a UDP datagram holds over IPv4. */
    private static final int LONGEST_DATAGRAM = 65_507;

    public static final Option<HostPort> LISTEN = Option.required(
            "listen", OptionType.HOST_PORT, "The socket that sends and receives. Several interfaces may share one.");
    public static final Option<UDPNeighbors> NEIGHBORS = Option.required(
            "neighbors",
            OptionType.of("a mapping from IPv4 address to host:port, or a list of host:port", UDPLink::parseNeighbors)
                    .withSchema(Schemas.anyOf(
                            OptionType.listOf(OptionType.HOST_PORT).schema(),
                            OptionType.mapOf(OptionType.IPV4_ADDRESS, OptionType.HOST_PORT)
                                    .schema())),
            "The only sockets that it talks to. With a list, their addresses are found by ARP.");
    public static final Option<Integer> MTU = Option.of(
            "mtu",
            OptionType.integer(256, LONGEST_DATAGRAM - LinkHeader.LENGTH),
            1400,
            "The longest packet that it sends.");
    public static final Option<Long> PATH_RATE = Option.optional(
            "path-rate",
            OptionType.BIT_RATE.where("bits a second, at least 10", rate -> rate >= 10),
            "Bits a second on the path, from which the timeouts above follow. It limits nothing. If left out, 1G.");

    /** HW_EXP1 of RFC 5494. */
    private static final int ARP_HARDWARE_TYPE = 36;

    private static final int ARP_SENDER_OFFSET = 8;
    private static final int ARP_HARDWARE_LENGTH_OFFSET = 4;
    private static final int IP_AND_UDP_HEADERS = 28;

    private final UDPEndpoint own;
    private final PeerTable peers;
    private final int mtu;
    private final Device device;
    private boolean warnedOfARP;

    private final Counter datagramsSent;
    private final Counter bytesSent;
    private final Counter datagramsReceived;
    private final Counter bytesReceived;
    private final DropReason tooLong;
    private final DropReason unknownNeighbor;
    private final DropReason unknownSender;
    private final DropReason badHeader;

    /**
     * Makes the layer and opens its socket.
     *
     * @throws DeviceException if the socket cannot be opened, as when its port is in use
     */
    public UDPLink(Context context, Options options) {
        super(UDPEndpoint.TYPE, context.forLayer("udp"), Pcapng.LINKTYPE_RAW);
        Context layer = context();
        own = new UDPEndpoint(options.get(LISTEN));
        peers = new PeerTable(own, options.get(NEIGHBORS));
        mtu = options.get(MTU);
        datagramsSent = layer.counter("datagrams-sent");
        bytesSent = layer.counter("bytes-sent");
        datagramsReceived = layer.counter("datagrams-received");
        bytesReceived = layer.counter("bytes-received");
        tooLong = layer.dropReason("too-long");
        unknownNeighbor = layer.dropReason("unknown-neighbor");
        unknownSender = layer.dropReason("unknown-sender");
        badHeader = layer.dropReason("bad-header");

        long rate = options.find(PATH_RATE).orElse(LinkTiming.FAST_WIRE.bitRate());
        LinkTiming timing = new LinkTiming(rate, IP_AND_UDP_HEADERS, Duration.ZERO, Duration.ZERO, 1);
        controls()
                .answer(Controls.MTU, () -> mtu)
                .answer(Controls.TIMING, () -> timing)
                .answer(Controls.RELATIVE_ADDRESSES, () -> true)
                .answer(Controls.FEEDBACK, () -> TransmitFeedback.Level.DEPARTURE)
                .answer(Controls.ARP_HARDWARE_TYPE, () -> ARP_HARDWARE_TYPE)
                .answer(UDPEndpoint.TYPE.localAddress(), () -> own)
                .answer(UDPEndpoint.TYPE.broadcastAddress(), () -> UDPEndpoint.BROADCAST)
                .handle(Controls.PROTOCOL_NUMBER, etherType -> etherType);
        if (options.get(NEIGHBORS) instanceof UDPNeighbors.Fixed) {
            controls().answer(UDPEndpoint.TYPE.ipv4Neighbors(), peers::table);
        }
        DeviceSpec.Datagram spec = new DeviceSpec.Datagram(own.socket(), peers.sockets());
        // Only this lambda names the driver, so a lab never loads it or Netty's transports.
        Driver driver = (scope, thread, listener) -> DatagramDevice.open(scope, thread, listener, spec, this::claim);
        device = openDevice(spec, driver);
    }

    @Override
    protected void send(Participants<UDPEndpoint> participants, Message packet) {
        boolean broadcast = participants.remote().equals(UDPEndpoint.BROADCAST);
        int first = broadcast ? 0 : peers.indexOf(participants.remote());
        if (packet.length() > mtu) {
            tooLong.drop(packet);
        } else if (first == Device.UNKNOWN_PEER) {
            unknownNeighbor.drop(packet);
        } else {
            context().report(packet, TransmitFeedback.Outcome.DEPARTED);
            packet.finishChecksum().setFeedback(null);
            if (participants.number() != LinkHeader.IPV4 || !LinkHeader.isBareIPv4(packet)) {
                LinkHeader.push(packet, participants.number(), broadcast);
            }
            tap().sent(packet);
            int last = broadcast ? peers.sockets().size() - 1 : first;
            for (int peer = first; peer <= last; peer++) {
                datagramsSent.increment();
                bytesSent.add(packet.length());
                device.send(peer, peer == last ? packet : packet.view());
            }
        }
    }

    @Override
    protected void receive(int peer, Message datagram) {
        if (peer == Device.UNKNOWN_PEER) {
            unknownSender.drop(datagram);
        } else if (!isEnabled()) {
            disabled().drop(datagram);
        } else {
            unwrap(peer, datagram);
        }
    }

    /**
     * Chooses among parallel links between the same two sockets. A packet from the neighbour's own address, such as a
     * routing update, goes to the link that lists that address. Any other packet goes to a link that is enabled.
     */
    private int claim(int peer, Message datagram) {
        if (peers.isOriginOf(peer, datagram)) {
            return 2;
        }
        return isEnabled() ? 1 : 0;
    }

    private void unwrap(int peer, Message datagram) {
        datagramsReceived.increment();
        bytesReceived.add(datagram.length());
        tap().received(datagram);
        if (LinkHeader.isBareIPv4(datagram)) {
            passUp(peers.ipv4From(peer), datagram);
        } else if (LinkHeader.isPresent(datagram)) {
            UDPEndpoint to = LinkHeader.isBroadcast(datagram) ? UDPEndpoint.BROADCAST : own;
            Participants<UDPEndpoint> ends = new Participants<>(to, peers.get(peer), LinkHeader.etherType(datagram));
            datagram.pop(LinkHeader.LENGTH);
            if (ends.number() == LinkHeader.ARP) {
                prepareARP(ends.remote(), datagram);
            }
            passUp(ends, datagram);
        } else {
            badHeader.drop(datagram);
        }
    }

    /** Replaces what the sender calls itself, which may be 0.0.0.0, by what this link calls it. */
    private void prepareARP(UDPEndpoint sender, Message packet) {
        // Behind a filter's header, the address is elsewhere and is left alone.
        if (packet.length() >= ARP_SENDER_OFFSET + UDPEndpoint.TYPE.length()
                && packet.getU16(0) == ARP_HARDWARE_TYPE
                && packet.getU8(ARP_HARDWARE_LENGTH_OFFSET) == UDPEndpoint.TYPE.length()) {
            UDPEndpoint.TYPE.write(sender, packet, ARP_SENDER_OFFSET);
        }
        if (!warnedOfARP && !peers.table().isEmpty() && !receivers().has(LinkHeader.ARP)) {
            warnedOfARP = true;
            context()
                    .warn(
                            "{} looks for its neighbours by ARP, which a link with a fixed table does not answer;"
                                    + " write 'neighbors' as a mapping at both ends, or as a list at both",
                            sender);
        }
    }

    private static UDPNeighbors parseNeighbors(ConfigValue value) {
        OptionType<IPv4Address> host =
                OptionType.IPV4_ADDRESS.where("the IPv4 address of one host", IPv4Address::isUnicast);
        return value instanceof ConfigValue.Mapping
                ? new UDPNeighbors.Fixed(
                        OptionType.mapOf(host, OptionType.HOST_PORT).parse(value))
                : new UDPNeighbors.Listed(
                        OptionType.listOf(OptionType.HOST_PORT).parse(value));
    }
}

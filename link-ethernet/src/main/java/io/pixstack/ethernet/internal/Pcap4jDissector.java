package io.pixstack.ethernet.internal;

import io.pixstack.api.Message;
import io.pixstack.api.plugin.Decoder;
import io.pixstack.api.plugin.Dissection;
import java.net.InetAddress;
import java.util.Map;
import java.util.Optional;
import org.pcap4j.packet.Dot1qVlanTagPacket;
import org.pcap4j.packet.EthernetPacket;
import org.pcap4j.packet.IcmpV6CommonPacket;
import org.pcap4j.packet.IpV6Packet;
import org.pcap4j.packet.Packet;
import org.pcap4j.packet.factory.PacketFactories;
import org.pcap4j.packet.namednumber.DataLinkType;
import org.pcap4j.packet.namednumber.EtherType;
import org.pcap4j.packet.namednumber.IpNumber;
import org.pcap4j.packet.namednumber.NamedNumber;

/**
 * Reads one header with pcap4j's packet factory, which shares no code with the layers. The factory is shown that header
 * alone, since it would recurse without limit into whatever a packet nests.
 */
final class Pcap4jDissector {
    private static final int VLAN_LENGTH = 4;
    private static final int IPV6_LENGTH = 40;
    private static final int ICMPV6_LENGTH = 4;
    private static final int FRAGMENT = 44;
    private static final int EXTENSION_UNIT = 8;
    private static final int MOST_EXTENSIONS = 8;
    private static final Map<Integer, String> EXTENSIONS =
            Map.of(0, "IPv6 options", 43, "IPv6 routing", FRAGMENT, "IPv6 fragment", 60, "IPv6 options");

    private final Message packet;
    private final Dissection out;

    Pcap4jDissector(Message packet, Dissection out) {
        this.packet = packet;
        this.out = out;
    }

    void read(Decoder.Key key) {
        if (key.equals(EthernetDecoder.ETHERNET)) {
            take("Ethernet", ethernetLength(), DataLinkType.class, DataLinkType.EN10MB, EthernetPacket.class)
                    .ifPresent(frame -> ethernet(frame.getHeader()));
        } else if (key.equals(EthernetDecoder.IPV6) || EthernetDecoder.OTHER_IPV6.contains(key)) {
            take("IPv6", IPV6_LENGTH, EtherType.class, EtherType.IPV6, IpV6Packet.class)
                    .ifPresent(datagram -> ipv6(datagram.getHeader()));

        } else if (key.equals(EthernetDecoder.ICMPV6)) {
            take("ICMPv6", ICMPV6_LENGTH, IpNumber.class, IpNumber.ICMPV6, IcmpV6CommonPacket.class)
                    .ifPresent(message -> icmpv6(message.getHeader()));
        } else {
            take("VLAN", VLAN_LENGTH, EtherType.class, EtherType.DOT1Q_VLAN_TAGGED_FRAMES, Dot1qVlanTagPacket.class)
                    .map(Dot1qVlanTagPacket::getHeader)
                    .ifPresent(tag -> then("VLAN " + tag.getVidAsInt(), tag.getType()));
        }
    }

    /** Removes a header and returns it, or describes the packet as bad. */
    private <N extends NamedNumber<?, ?>, P extends Packet> Optional<P> take(
            String name, int length, Class<N> registry, N number, Class<P> kind) {
        if (length > 0 && length <= packet.length()) {
            Packet read = PacketFactories.getFactory(Packet.class, registry)
                    .newInstance(packet.getBytes(0, length), 0, length, number);
            if (kind.isInstance(read)) {
                packet.pop(read instanceof EthernetPacket ? EthernetHeader.LENGTH : length);
                return Optional.of(kind.cast(read));
            }
        }
        out.describe(name + " bad header");
        out.data(packet);
        return Optional.empty();
    }

    /** The factory checks the length in an 802.3 frame, so it must see that much. */
    private int ethernetLength() {
        int type = (byteAt(EthernetHeader.TYPE) << 8) | byteAt(EthernetHeader.TYPE + 1);
        return EthernetHeader.LENGTH + (type > EthernetHeader.USUAL_MTU ? 0 : type);
    }

    private int byteAt(int offset) {
        return offset < packet.length() ? packet.getU8(offset) : 0;
    }

    private void ethernet(EthernetPacket.EthernetHeader header) {
        then("Ethernet " + header.getSrcAddr() + " > " + header.getDstAddr(), header.getType());
    }

    private void ipv6(IpV6Packet.IpV6Header header) {
        // An offloaded segment may have no length.
        if (header.getPayloadLengthAsInt() > 0) {
            packet.truncate(Math.min(packet.length(), header.getPayloadLengthAsInt()));
        }
        String text = "IPv6 " + brief(header.getSrcAddr()) + " > " + brief(header.getDstAddr()) + " hop limit "
                + header.getHopLimitAsInt();
        int next = Byte.toUnsignedInt(header.getNextHeader().value());
        // These numbers mean other things in IPv4, so they are not looked up.
        for (int count = 0; EXTENSIONS.containsKey(next); count++) {
            out.describe(text);
            text = EXTENSIONS.getOrDefault(next, "");
            int length = EXTENSION_UNIT * (next == FRAGMENT ? 1 : 1 + byteAt(1));
            boolean bad = length > packet.length() || count == MOST_EXTENSIONS;
            int offset = bad || next != FRAGMENT ? 0 : packet.getU16(2) & ~7;
            if (bad || offset > 0) {
                out.describe(text + (bad ? " bad header" : " at " + offset));
                out.data(bad ? packet : packet.pop(length));
                return;
            }
            next = byteAt(0);
            packet.pop(length);
        }
        then(text, IpNumber.getInstance((byte) next));
    }

    private void icmpv6(IcmpV6CommonPacket.IcmpV6CommonHeader header) {
        out.describe(
                "ICMPv6 type " + header.getType() + " code " + header.getCode().valueAsString());
        out.data(packet);
    }

    private void then(String text, EtherType type) {
        int number = Short.toUnsignedInt(type.value());
        String unknown = EthernetHeader.isEtherType(number) ? " type " + type : " 802.3 length " + number;
        then(text, Decoder.Key.etherType(number), unknown);
    }

    private void then(String text, IpNumber protocol) {
        then(text, Decoder.Key.ipProtocol(Byte.toUnsignedInt(protocol.value())), " protocol " + protocol);
    }

    private void then(String text, Decoder.Key next, String ifUnknown) {
        out.describe(out.knows(next) ? text : text + ifUnknown);
        out.next(next, packet);
    }

    private static String brief(InetAddress address) {
        return address.getHostAddress().replaceFirst("(^|:)0(:0)+(:|$)", "::");
    }
}

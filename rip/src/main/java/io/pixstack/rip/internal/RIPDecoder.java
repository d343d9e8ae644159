package io.pixstack.rip.internal;

import io.pixstack.api.Message;
import io.pixstack.api.address.IPv4Address;
import io.pixstack.api.plugin.Decoder;
import io.pixstack.api.plugin.Dissection;
import io.pixstack.api.util.Text;
import java.security.Key;
import java.util.List;
import java.util.Set;
import java.util.StringJoiner;
import java.util.TreeSet;

/** Describes RIP in every dialect. */
public final class RIPDecoder implements Decoder {
    private static final Key STANDARD = Key.udpPort(RIPv2Format.PORT);

    @Override
    public List<Key> keys() {
        return List.of(STANDARD, Key.ipProtocol(CourseFormat.IP_PROTOCOL));
    }

    @Override
    public void decode(Key key, Message packet, Dissection out) {
        if (key.equals(STANDARD) && packet.length() >= RIPv2Format.HEADER && packet.getU8(1) == 1) {
            out.describe("RIPv1 " + describeVersion1(packet));
            return;
        }
        StringJoiner text = new StringJoiner(", ");
        Set<Fault> faults = new TreeSet<>();
        if (key.equals(STANDARD) && AuthenticationFormat.type(packet) != 0) {
            text.add("with " + AuthenticationFormat.describe(packet));
            AuthenticationFormat.strip(packet);
        }
        RIPMessage message =
                (key.equals(STANDARD) ? new RIPv2Format() : courseFormatOf(packet)).read(packet, faults::add);
        if (message != null) {
            text.add(message.kind() == RIPMessage.Kind.RESPONSE ? "response" : "request");
            message.entries().forEach(entry -> text.add(describe(entry)));
        }
        faults.forEach(fault -> text.add("refused: " + Text.word(fault)));
        out.describe((key.equals(STANDARD) ? "RIPv2 " : "RIP (lnx) ") + text);
    }

    /** RFC 1058 has the same layout, with no masks, next hops or tags. */
    private static String describeVersion1(Message packet) {
        StringJoiner text = new StringJoiner(", ");
        RIPMessage message = new RIPv2Format().read(packet.copy().setU8(1, 2), fault -> {});
        if (message == null) {
            return "malformed";
        }
        text.add(message.kind() == RIPMessage.Kind.RESPONSE ? "response" : "request");
        if (message.kind() != RIPMessage.Kind.WHOLE_TABLE_REQUEST) {
            for (int at = RIPv2Format.HEADER; at < packet.length(); at += RIPv2Format.ENTRY) {
                text.add(IPv4Address.TYPE.read(packet, at + RIPv2Format.ADDRESS) + " metric "
                        + Integer.toUnsignedString(packet.getInt(at + RIPv2Format.METRIC)));
            }
        }
        return text.toString();
    }

    /** A capture does not say which generation it is from, but the length tells whether there are masks. */
    private static WireFormat courseFormatOf(Message packet) {
        WireFormat bare = new CourseFormat(false, false);
        if (bare.read(packet, fault -> {}) != null) {
            return bare;
        }
        // Generation 3 may send an empty mask with a host's address, which as a prefix would read as a default route.
        WireFormat subnets = new CourseFormat(true, true);
        for (int at = subnets.length(1); at <= packet.length(); at += subnets.length(1) - subnets.length(0)) {
            if (packet.getInt(at - 4) == 0 && packet.getInt(at - 8) != 0) {
                return new CourseFormat(true, false);
            }
        }
        return subnets;
    }

    private static String describe(RIPEntry entry) {
        return entry.prefix() + " metric " + entry.metric()
                + (entry.nextHop().equals(IPv4Address.ANY) ? "" : " via " + entry.nextHop())
                + (entry.tag() == 0 ? "" : " tag " + entry.tag());
    }
}

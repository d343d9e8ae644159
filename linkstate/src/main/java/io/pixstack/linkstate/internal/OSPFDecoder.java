package io.pixstack.linkstate.internal;

import io.pixstack.api.Message;
import io.pixstack.api.plugin.Decoder;
import io.pixstack.api.plugin.Dissection;
import io.pixstack.api.util.Text;
import java.security.Key;
import java.util.List;
import java.util.Set;
import java.util.StringJoiner;
import java.util.TreeSet;

/** Describes OSPF's packets. */
public final class OSPFDecoder implements Decoder {
    @Override
    public List<Key> keys() {
        return List.of(Key.ipProtocol(PacketFormat.IP_PROTOCOL));
    }

    @Override
    public void decode(Key key, Message packet, Dissection out) {
        Fault fault = PacketFormat.check(packet);
        if (fault != null) {
            out.describe("OSPF refused: " + Text.word(fault));
            return;
        }
        StringJoiner text = new StringJoiner(", ", "OSPF ", "");
        text.add("router " + LSAText.dotted(PacketFormat.routerId(packet)))
                .add("area " + LSAText.dotted(PacketFormat.area(packet)));
        if (!Signature.isAccepted(packet, List.of())) {
            text.add("with " + Signature.describe(packet));
        }
        Set<Fault> faults = new TreeSet<>();
        OSPFPacket body = PacketFormat.read(packet, faults::add);
        if (body instanceof OSPFPacket.Hello hello) {
            text.add("hello every " + hello.helloSeconds() + "s")
                    .add("dead " + Integer.toUnsignedString(hello.deadSeconds()) + "s")
                    .add("priority " + hello.priority());
            if (hello.designated() != 0) {
                text.add("designated " + LSAText.dotted(hello.designated()))
                        .add("backup " + LSAText.dotted(hello.backup()));
            }
            hello.neighbors().forEach(id -> text.add("hears " + LSAText.dotted(id)));
        } else if (body instanceof OSPFPacket.Description description) {
            text.add("description " + Integer.toUnsignedString(description.sequence()) + flags(description))
                    .add("mtu " + description.mtu());
            description.headers().forEach(header -> text.add(header.toString()));
        } else if (body instanceof OSPFPacket.Request request) {
            text.add("request");
            request.keys().forEach(wanted -> text.add(wanted.toString()));
        } else if (body instanceof OSPFPacket.Update update) {
            text.add("update");
            update.lsas().forEach(lsa -> text.add(lsa.header() + " (" + LSAText.of(lsa) + ")"));
        } else if (body instanceof OSPFPacket.Ack ack) {
            text.add("acknowledgement");
            ack.headers().forEach(header -> text.add(header.toString()));
        }
        faults.forEach(each -> text.add("refused: " + Text.word(each)));
        out.describe(text.toString());
    }

    private static String flags(OSPFPacket.Description description) {
        return (description.has(OSPFPacket.Description.INITIAL) ? " initial" : "")
                + (description.has(OSPFPacket.Description.MORE) ? " more" : "")
                + (description.has(OSPFPacket.Description.MASTER) ? " master" : "");
    }
}

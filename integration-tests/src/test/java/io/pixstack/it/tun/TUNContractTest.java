package io.pixstack.it.tun;

import io.pixstack.api.Controls;
import io.pixstack.api.InternetChecksum;
import io.pixstack.api.Message;
import io.pixstack.api.NetworkStack;
import io.pixstack.api.Participants;
import io.pixstack.api.Protocol;
import io.pixstack.api.address.IPv4Address;
import io.pixstack.api.address.InterfaceAddress;
import io.pixstack.api.address.NoAddress;
import io.pixstack.api.config.Options;
import io.pixstack.ip.IPProtocol;
import io.pixstack.sim.kit.StackContract;
import io.pixstack.sim.kit.TestLink;
import io.pixstack.tun.TUNProtocol;
import java.util.List;
import java.util.function.Consumer;

/** Side 0 plays the host, which reads and writes IP packets. Side 1 is the node, and the network beyond it. */
class TUNContractTest extends StackContract {
    private static final IPv4Address HOST = IPv4Address.parse("10.0.0.1");
    private static final IPv4Address FAR = IPv4Address.parse("10.0.0.2");
    private static final int HEADER = 20;
    private static final int TCP = 6;

    @Override
    protected Consumer<Message> assemble(NetworkStack stack, int side, Consumer<Message> received) {
        if (side == 0) {
            Protocol<NoAddress> device = wire(stack.context());
            stack.addInterface("host", null, List.of(device));
            device.xOpenEnable(0, (from, packet) -> received.accept(packet.pop(Math.min(HEADER, packet.length()))));
            return payload -> device.xOpen(Participants.NONE).xPush(packet(HOST, FAR, payload));
        }
        TestLink<NoAddress> link = new TestLink<>(NoAddress.TYPE)
                .handle(Controls.PROTOCOL_NUMBER, etherType -> 0)
                .onPush(sent -> received.accept(sent.message().pop(HEADER)));
        stack.addInterface("link", InterfaceAddress.parse(HOST + "/24"), List.of(link));
        stack.add(new IPProtocol(stack, Options.NONE));
        stack.add(new TUNProtocol(stack, Options.NONE));
        return payload -> link.inject(Participants.NONE, packet(FAR, HOST, payload));
    }

    @Override
    protected void mend(Message cutFrame) {
        if (cutFrame.length() >= HEADER) {
            seal(cutFrame);
        }
    }

    private static Message packet(IPv4Address from, IPv4Address to, Message payload) {
        return seal(payload.push(HEADER)
                .setU8(0, 0x45)
                .setU8(8, 64)
                .setU8(9, TCP)
                .setInt(12, from.bits())
                .setInt(16, to.bits()));
    }

    private static Message seal(Message packet) {
        packet.setU16(2, packet.length()).setU16(10, 0);
        return packet.setU16(10, InternetChecksum.of(packet, 0, HEADER));
    }
}

package io.pixstack.ip;

import io.pixstack.api.Controls;
import io.pixstack.api.Message;
import io.pixstack.api.Participants;
import io.pixstack.api.config.Options;
import io.pixstack.sim.VirtualTime;
import io.pixstack.sim.kit.TestLink;
import java.util.List;
import java.util.Map;

/** One node between two links, whose neighbours a test plays. It has the addresses of the router in the captures. */
final class Router {
    static final MAC OWN = new MAC(0x726adaee1180L);
    static final MAC NEIGHBOR = new MAC(0x72c9ade6c960L);

    final Host host;
    final TestLink<MAC> near = MAC.ethernet(OWN);
    final TestLink<MAC> far = MAC.ethernet(OWN).answer(Controls.MTU, 1000);

    Router() {
        this(Options.NONE);
    }

    Router(Options options) {
        host = new Host(new VirtualTime(), 1, options);
        host.add("near", "10.1.0.2/24", near);
        host.add("far", "10.2.0.1/24", far);
        introduceNeighbors();
    }

    private static void introduce(TestLink<MAC> link, String neighbor, String own) {
        String reply = "0001 0800 06 04 0002 72c9ade6c960" + neighbor + "726adaee1180" + own;
        link.inject(new Participants<>(OWN, NEIGHBOR, 0x0806), Message.of(Packets.hex(reply)));
    }

    static List<Message> takePackets(TestLink<MAC> link) {
        return link.takeSent().stream()
                .filter(sent -> sent.participants().number() == 0x0800)
                .map(TestLink.Sent::message)
                .toList();
    }

    void introduceNeighbors() {
        introduce(near, "0a010001", "0a010002");
        introduce(far, "0a020002", "0a020001");
    }

    void receive(Message packet) {
        near.inject(new Participants<>(OWN, NEIGHBOR, 0x0800), packet);
    }

    void receiveAsBroadcast(Message packet) {
        near.inject(new Participants<>(MAC.BROADCAST, NEIGHBOR, 0x0800), packet);
    }

    /** Returns the type, code and parameter of each ICMP message that went to the near link. */
    List<String> takeErrors() {
        return takePackets(near).stream()
                .map(packet -> String.format("%d/%d %08x", packet.getU8(20), packet.getU8(21), packet.getInt(24)))
                .toList();
    }

    Map<String, Long> drops() {
        return host.test.drops();
    }
}

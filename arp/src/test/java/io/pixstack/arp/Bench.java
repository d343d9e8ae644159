package io.pixstack.arp;

import io.pixstack.api.Controls;
import io.pixstack.api.LinkTiming;
import io.pixstack.api.Message;
import io.pixstack.api.Participants;
import io.pixstack.api.address.IPv4Address;
import io.pixstack.sim.VirtualTime;
import io.pixstack.sim.kit.TestLink;
import io.pixstack.sim.kit.TestStack;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;

/** N0AAA-1 at 10.0.0.1, on a link with the numbers of AX.25. */
final class Bench {
    static final int IP = 0xcc;
    static final int ARP = 0xcd;
    static final IPv4Address OWN = IPv4Address.parse("10.0.0.1");
    static final IPv4Address PEER = IPv4Address.parse("10.0.0.2");
    static final LinkTiming RADIO = new LinkTiming(1200, 20, Duration.ofMillis(400), Duration.ofMillis(300), 1);
    static final LinkTiming MESH = RADIO.withHeader(60).withHops(8);

    final TestStack test;
    final TestLink<Station> link;
    final ARPResolver<IPv4Address, Station> resolver;
    final List<String> undeliverable = new ArrayList<>();

    Bench(LinkTiming timing) {
        this(timing, 1);
    }

    Bench(LinkTiming timing, long seed) {
        this(timing, seed, false);
    }

    Bench(LinkTiming timing, long seed, boolean announces) {
        test = new TestStack(new VirtualTime(), seed);
        link = new TestLink<>(Station.TYPE)
                .answer(Controls.ARP_HARDWARE_TYPE, 3)
                .answer(Controls.ARP_ANNOUNCEMENTS, announces)
                .answer(Controls.TIMING, timing)
                .answer(Station.TYPE.localAddress(), Station.N0AAA_1)
                .answer(Station.TYPE.broadcastAddress(), Station.QST)
                .handle(Controls.PROTOCOL_NUMBER, type -> Map.of(0x0800, IP, 0x0806, ARP)
                        .getOrDefault(type, 0xc8));
        resolver = new ARPResolver<>(
                test.context(),
                link,
                0x0800,
                IPv4Address.TYPE,
                OWN,
                (neighbor, message) -> undeliverable.add(neighbor + " " + message));
    }

    static Message hex(String text) {
        return Message.of(HexFormat.of().parseHex(text.replace(" ", "")));
    }

    static IPv4Address stranger(int number) {
        return new IPv4Address(0x0b000000 + number);
    }

    void send(IPv4Address to, int mark) {
        resolver.xOpen(to).xPush(Message.allocate(1).setU8(0, mark));
    }

    void hear(Message packet) {
        link.inject(new Participants<>(Station.QST, Station.N0BBB, ARP), packet);
    }

    void hear(int operation, IPv4Address sender, Station station, IPv4Address target) {
        hear(hex(String.format(
                "0003 00cc 07 04 %04x %s %08x 00000000000000 %08x",
                operation, station.hex(), sender.bits(), target.bits())));
    }

    void hearReply(IPv4Address sender, Station station) {
        hear(2, sender, station, OWN);
    }

    /** From now on the peer answers each request for its address. Returns the stations that are then sent messages. */
    List<Station> letPeerAnswer() {
        List<Station> reached = new ArrayList<>();
        link.onPush(sent -> {
            if (sent.participants().number() == IP) {
                reached.add(sent.participants().remote());
            } else if (sent.message().getInt(26) == PEER.bits()) {
                test.context().post(() -> hearReply(PEER, Station.N0BBB));
            }
        });
        return reached;
    }

    /** Leaves the peer resolved and in use, and forgets what that sent. */
    void meetPeer() {
        send(PEER, 0);
        hearReply(PEER, Station.N0BBB);
        send(PEER, 0);
        link.takeSent();
    }

    /** Returns where the packets with one protocol number went, and forgets all that was sent. */
    List<Station> takeDestinations(int number) {
        return link.takeSent().stream()
                .map(TestLink.Sent::participants)
                .filter(ends -> ends.number() == number)
                .map(Participants::remote)
                .toList();
    }

    void advanceSeconds(int seconds) {
        test.advance(Duration.ofSeconds(seconds));
    }
}

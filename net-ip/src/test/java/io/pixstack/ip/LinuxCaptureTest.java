package io.pixstack.ip;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.pixstack.api.InternetChecksum;
import io.pixstack.api.Message;
import io.pixstack.api.Participants;
import io.pixstack.sim.VirtualTime;
import io.pixstack.sim.kit.TestLink;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Given what a Linux router was sent, this one sends what Linux did, but for the identification. */
class LinuxCaptureTest {
    private final Router router = new Router();

    @ParameterizedTest
    @CsvSource({"icmp-echo, 1", "icmp-errors, 1", "icmp-fragmented-ping, 3"})
    void answersAsLinuxDid(String capture, int packetsEachWay) {
        List<Message> packets = Packets.captured(capture);
        assertThat(packets).isNotEmpty();

        for (int at = 0; at < packets.size(); at += 2 * packetsEachWay) {
            packets.subList(at, at + packetsEachWay).forEach(router::receive);

            assertThat(comparable(Router.takePackets(router.near)))
                    .isEqualTo(comparable(packets.subList(at + packetsEachWay, at + 2 * packetsEachWay)));
        }
    }

    @Test
    void answersARPAsLinuxDid() {
        router.near.inject(
                new Participants<>(MAC.BROADCAST, Router.NEIGHBOR, 0x0806),
                Message.of(Packets.hex("000108000604000172c9ade6c9600a0100010000000000000a010002")));

        assertThat(router.near.takeSent())
                .map(sent -> sent.message().toString())
                .containsExactly("0001080006040002726adaee11800a01000272c9ade6c9600a010001");
    }

    @Test
    void sendsUDPAsLinuxDid() {
        Host sender = new Host(new VirtualTime(), 1);
        TestLink<MAC> link = MAC.plainLink(Router.NEIGHBOR);
        sender.add("lan", "10.1.0.1/24", link);

        sender.ip.udp().xOpen(33_622, UDPAddress.parse("10.1.0.2:9")).xPush(Message.of("x\n".getBytes(UTF_8)));

        assertThat(Router.takePackets(link).get(0).pop(20).toBytes())
                .isEqualTo(Packets.captured("icmp-errors").get(6).pop(20).toBytes());
    }

    private static List<String> comparable(List<Message> packets) {
        assertThat(packets).allMatch(packet -> InternetChecksum.of(packet, 0, 20) == 0);
        return packets.stream()
                .map(packet -> packet.copy().setU16(4, 0).setU16(10, 0).toString())
                .toList();
    }
}

package io.pixstack.ip;

import static io.pixstack.ip.Packets.EXPERIMENT;
import static io.pixstack.ip.Packets.captured;
import static io.pixstack.ip.Packets.hex;
import static io.pixstack.ip.Packets.packet;
import static io.pixstack.ip.Packets.sealed;
import static org.assertj.core.api.Assertions.assertThat;

import io.pixstack.api.Controls;
import io.pixstack.api.Message;
import io.pixstack.api.Participants;
import io.pixstack.api.Receiver;
import io.pixstack.api.address.IPv4Address;
import io.pixstack.api.config.Options;
import io.pixstack.sim.kit.TestLink;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ICMPErrorTest {
    private final Router router = new Router();

    @Test
    void anUnknownProtocolIsReportedEvenWithNoTTLLeft() {
        router.receive(
                sealed(packet("10.1.0.1", "10.1.0.2", EXPERIMENT, new byte[8]).setU8(8, 0)));

        assertThat(router.takeErrors()).containsExactly("3/2 00000000");
    }

    @Test
    void noErrorIsSentAboutAnErrorALaterFragmentOrABroadcast() {
        router.receive(packet("10.1.0.1", "10.9.9.9", 1, hex("0b00f4ff 00000000")));
        router.receive(packet("10.1.0.1", "10.9.9.9", 1, new byte[0]));
        router.receive(sealed(unroutable().setU16(6, 1)));
        router.receive(packet("10.1.0.1", "10.1.0.255", 17, hex("0001 0009 0008 0000")));
        router.receive(packet("10.1.0.1", "255.255.255.255", 17, "9e000000", new byte[8]));
        router.receiveAsBroadcast(packet("10.1.0.1", "10.1.0.2", 17, hex("0001 0009 0008 0000")));
        router.receiveAsBroadcast(packet("10.1.0.1", "10.1.0.2", 17, "9e000000", new byte[8]));

        assertThat(router.takeErrors()).isEmpty();
        assertThat(router.drops()).isEqualTo(Map.of("ip.no-route", 3L, "udp.no-receiver", 2L, "ip.bad-option", 2L));
    }

    @ParameterizedTest
    @CsvSource({
        "true, 10.2.0.2, 9e000000, 1",
        "false, 10.1.0.2, 9e000000, 1",
        "false, 10.2.0.2, 9e000000, 0",
        "false, 10.2.0.2, 830704 0a020009 00, 0",
        "true, 127.0.0.1, 9e000000, 0",
        "true, 127.0.0.1, 830704 0a020009 00, 0"
    })
    void optionsAreComplainedOfOnlyInAPacketThatTheNodeWouldTakeOrForward(
            boolean forwarding, String destination, String options, int errors) {
        Router node = new Router(Options.NONE.with(IPProtocol.FORWARDING, forwarding));

        node.receive(packet("10.1.0.1", destination, EXPERIMENT, options, new byte[8]));

        assertThat(node.takeErrors()).hasSize(errors);
    }

    @Test
    void onlyUDPMayComeFromAHostWithNoAddress() {
        router.receiveAsBroadcast(packet("0.0.0.0", "255.255.255.255", EXPERIMENT, new byte[8]));
        router.receiveAsBroadcast(packet("0.0.0.0", "255.255.255.255", 17, hex("0044 0043 0008 0000")));

        assertThat(router.drops()).isEqualTo(Map.of("ip.martian-source", 1L, "udp.no-receiver", 1L));
    }

    @Test
    void errorsAreRateLimitedButEchoRepliesAreNot() {
        Router slow = new Router(Options.NONE.with(IPProtocol.ICMP_ERROR_INTERVAL, Duration.ofSeconds(1)));
        IntStream.range(0, 100).forEach(i -> slow.receive(unroutable()));
        assertThat(slow.takeErrors()).hasSize(ICMPErrors.BURST);

        slow.host.test.advance(Duration.ofSeconds(2));
        IntStream.range(0, 100).forEach(i -> slow.receive(unroutable()));
        slow.receive(captured("icmp-echo").get(0));

        assertThat(slow.takeErrors()).containsExactly("3/0 00000000", "3/0 00000000", "0/0 2bca0001");
    }

    @Test
    void anErrorFitsTheLinkAndIsANewPacket() {
        router.near.answer(Controls.MTU, 180).setCarrier(false);
        router.near.setCarrier(true);
        List<String> traced = new ArrayList<>();

        router.receive(packet("10.1.0.1", "10.9.9.9", EXPERIMENT, new byte[160]).setTrace(traced::add));
        router.receive(captured("icmp-echo").get(0).setTrace(traced::add));

        List<Message> sent = Router.takePackets(router.near);
        assertThat(sent).map(Message::length).containsExactly(180, 84);
        assertThat(sent).allMatch(packet -> packet.trace() == null);
        assertThat(traced).containsExactly("ip.no-route");
    }

    @Test
    void aPacketThatTheLinkGivesBackIsReportedAndItsNeighborChecked() {
        router.receive(packet("10.1.0.1", "10.2.0.2", EXPERIMENT, new byte[8]));
        TestLink.Sent<MAC> sent = router.far.takeSent().get(0);

        router.far.bounce(sent.participants(), sent.message());
        router.far.bounce(sent.participants(), Message.allocate(3));

        assertThat(router.takeErrors()).containsExactly("3/1 00000000");
        assertThat(router.far.takeSent())
                .map(TestLink.Sent::participants)
                .containsExactly(new Participants<>(Router.OWN, Router.NEIGHBOR, 0x0806));
    }

    @Test
    void localSendersHearOfEveryFailureButNeverInsideTheirPush() {
        List<String> heard = new ArrayList<>();
        router.host.ip.addHandler(EXPERIMENT, new IPHandler() {
            @Override
            public void receive(IPEnvelope envelope, Message payload) {}

            @Override
            public void error(ICMPError error, Message payload) {
                heard.add(error.description() + " " + error.datagram().remote() + " " + payload);
            }
        });
        router.host.ip.xOpenEnable(EXPERIMENT, new Receiver<>() {
            @Override
            public void xDemux(Participants<IPv4Address> participants, Message message) {}

            @Override
            public void undeliverable(Participants<IPv4Address> participants, Message message) {
                heard.add("back " + message);
            }
        });

        router.host.open("10.9.9.9", EXPERIMENT).xPush(Message.of(hex("01")));
        IntStream.range(0, 20)
                .forEach(i -> router.host.open("10.2.0.9", EXPERIMENT).xPush(Message.of(hex("02"))));
        assertThat(heard).isEmpty();
        router.host.test.advance(Duration.ofSeconds(10));

        assertThat(heard)
                .hasSize(42)
                .startsWith("network unreachable 10.9.9.9 01", "back 01", "host unreachable 10.2.0.9 02", "back 02");
    }

    @ParameterizedTest
    @CsvSource({
        "10.1.0.2, 0800f7ff 0000, malformed",
        "10.1.0.2, 0800f7fe 00000000, bad-checksum",
        "10.1.0.2, 0301fcfe 00000000, malformed",
        "10.1.0.2, 0500faff 00000000, ignored-type",
        "10.1.0.2, 0000ffff 00000000, unexpected-reply",
        "10.1.0.255, 0800f7ff 00000000, broadcast"
    })
    void uselessMessagesAreCountedAndNotAnswered(String destination, String message, String reason) {
        router.receive(packet("10.1.0.1", destination, 1, hex(message)));

        assertThat(router.drops()).isEqualTo(Map.of("icmp." + reason, 1L));
        assertThat(router.near.takeSent()).isEmpty();
    }

    @Test
    void anErrorAboutAnotherNodesPacketIsNotBelieved() {
        Message error = captured("icmp-errors").get(3);

        router.receive(sealed(error.setInt(12, 0x0a010001).setInt(16, 0x0a010002)));

        assertThat(router.drops()).isEqualTo(Map.of("icmp.malformed", 1L));
    }

    private static Message unroutable() {
        return packet("10.1.0.1", "10.9.9.9", EXPERIMENT, new byte[8]);
    }
}

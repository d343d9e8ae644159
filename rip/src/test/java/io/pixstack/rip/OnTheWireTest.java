package io.pixstack.rip;

import static org.assertj.core.api.Assertions.assertThat;

import io.pixstack.api.Controls;
import io.pixstack.api.InternetChecksum;
import io.pixstack.api.Message;
import io.pixstack.api.Participants;
import io.pixstack.api.address.IPv4Address;
import io.pixstack.api.address.IPv4Prefix;
import io.pixstack.api.address.InterfaceAddress;
import io.pixstack.api.address.NoAddress;
import io.pixstack.api.config.Options;
import io.pixstack.rip.internal.Fault;
import io.pixstack.rip.internal.RIPEntry;
import io.pixstack.rip.internal.RIPMessage;
import io.pixstack.rip.internal.WireFormat;
import io.pixstack.sim.kit.TestLink;
import io.pixstack.sim.kit.TestStack;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** One router, and a neighbour on each of its two links that the test plays. */
class OnTheWireTest {
    private static final IPv4Prefix FAR = IPv4Prefix.parse("172.16.0.0/16");
    private static final String V2_FAR = "0002" + "002a" + "ac100000" + "ffff0000";

    private Network network;
    private TestStack router;
    private RIPDialect dialect;

    @ParameterizedTest
    @CsvSource({
        "LNX2, 00020002 00000000 0a000001 00000000 0a000101",
        "LNX3, 00020002 00000000 0a000001 ffffffff 00000000 0a000101 ffffffff",
        "LNX4, 00020002 00000000 0a000000 ffffff00 00000000 0a000100 ffffff00"
    })
    void aCourseRouterStartsWithARequestAndItsOwnRoutesAtCostZero(RIPDialect course, String response) {
        start(course);

        List<Message> sent = sentOn(0);

        assertThat(sent)
                .extracting(packet -> packet.copy().pop(20).toString())
                .startsWith("00010000")
                .contains(response.replace(" ", ""));
        assertThat(sent).allSatisfy(packet -> {
            assertThat(packet.getU8(8)).as("TTL").isGreaterThanOrEqualTo(2);
            assertThat(packet.getU8(9)).isEqualTo(200);
            assertThat(packet.copy(12, 8)).hasToString("0a0000010a000002");
        });
    }

    @Test
    void aCourseRouterAcceptsLongMessagesAndSendsAtMost64Entries() {
        start(RIPDialect.LNX3);
        sentOn(1);

        hear("00020064"
                + IntStream.range(0, 100)
                        .mapToObj(i -> "00000001c0a800%02x00000000".formatted(i + 1))
                        .collect(Collectors.joining()));

        assertThat(network.route(0, IPv4Prefix.parse("192.168.0.100/32"))
                        .orElseThrow()
                        .metric())
                .isEqualTo(2);
        assertThat(sentOn(1)).extracting(packet -> packet.getU16(22)).containsExactly(64, 36);
    }

    @Test
    void infinityForANewRouteDoesNotBlockItsRealCost() {
        start(RIPDialect.LNX4);

        hear("00020001 00000010 ac100000 ffff0000");
        hear("00020001 00000003 ac100000 ffff0000");

        assertThat(network.route(0, FAR).orElseThrow().metric()).isEqualTo(4);
    }

    @Test
    void ripV2AsksByMulticastFromItsPort() {
        start(RIPDialect.RIPV2);

        Message request = sentOn(0).get(0);

        assertThat(request.getU8(8)).as("TTL").isEqualTo(1);
        assertThat(request.copy(16, 8)).hasToString("e0000009" + "0208" + "0208");
        assertThat(request.pop(28)).hasToString("01020000" + "0".repeat(38) + "10");
    }

    @Test
    void aTriggeredUpdateKeepsTheTagAndPoisonsTheWayBack() {
        start(RIPDialect.RIPV2);
        network.packets.clear();

        hear("02020000" + V2_FAR + "00000000 00000003");

        assertThat(sentOn(1)).singleElement().satisfies(packet -> assertThat(packet.pop(28))
                .hasToString("02020000" + V2_FAR + "0000000000000004"));
        assertThat(sentOn(0)).singleElement().satisfies(packet -> assertThat(packet.getInt(48))
                .isEqualTo(16));
    }

    @Test
    void aPoisonedOrLostRouteKeepsItsTag() {
        start(RIPDialect.RIPV2);
        network.packets.clear();
        String withdrawal = "02020000" + V2_FAR + "0000000000000010";

        hear("02020000" + V2_FAR + "00000000 00000003");
        assertThat(sentOn(0).get(0).pop(28)).hasToString(withdrawal);
        sentOn(1);

        hear(withdrawal);
        assertThat(sentOn(1).get(0).pop(28)).hasToString(withdrawal);
    }

    @Test
    void anEqualRouteTakesOverWhenTheOneInUseIsHalfwayToItsTimeout() {
        start(RIPDialect.RIPV2);
        String offer = "02020000" + V2_FAR + "00000000 00000003";
        hear(offer);

        network.time.advance(Duration.ofSeconds(85));
        hear("10.0.0.3", 520, offer);
        assertThat(network.route(0, FAR).orElseThrow().gateway()).hasToString("10.0.0.2");

        network.time.advance(Duration.ofSeconds(10));
        hear("10.0.0.3", 520, offer);
        hear(offer);
        assertThat(network.route(0, FAR).orElseThrow().gateway()).hasToString("10.0.0.3");
    }

    @Test
    void aGoodbyeStartsWithTheRoutesThatTheNeighborMayBeUsing() {
        start(RIPDialect.RIPV2);
        hear("02020000"
                + IntStream.range(0, 25)
                        .mapToObj("0002 0000 c0a8%02x00 ffffff00 00000000 00000001"::formatted)
                        .collect(Collectors.joining()));
        TestLink<NoAddress> late = new TestLink<>(NoAddress.TYPE).handle(Controls.PROTOCOL_NUMBER, type -> 0);
        router.stack().addInterface("late", InterfaceAddress.parse("172.16.0.1/16"), List.of(late));
        network.packets.clear();

        network.stop(0, true);

        List<Message> goodbye = sentOn(0);
        assertThat(goodbye).hasSize(2);
        assertThat(goodbye.get(0).toString()).contains("ac100000" + "ffff0000" + "00000000" + "00000010");
    }

    @Test
    void aMessageFitsOneFrameOfALinkThatWouldCutIt() {
        start(RIPDialect.RIPV2);
        hear("02020000"
                + IntStream.range(0, 25)
                        .mapToObj("0002 0000 c0a8%02x00 ffffff00 00000000 00000001"::formatted)
                        .collect(Collectors.joining()));
        TestLink<NoAddress> mesh = new TestLink<>(NoAddress.TYPE)
                .handle(Controls.PROTOCOL_NUMBER, type -> 0)
                .answer(Controls.FRAME_MTU, 186);
        router.stack().addInterface("mesh", InterfaceAddress.parse("172.16.0.1/16"), List.of(mesh));
        router.advance(Duration.ofSeconds(40));

        assertThat(mesh.takeSent().stream()
                        .mapToInt(sent -> sent.message().length())
                        .max())
                .hasValue(20 + 8 + 4 + 7 * 20);
    }

    @Test
    void worseNewsIsBelievedFromTheNextHop() {
        start(RIPDialect.RIPV2);

        hear("02020000" + V2_FAR + "00000000 00000003");
        hear("02020000" + V2_FAR + "00000000 00000009");

        assertThat(network.route(0, FAR).orElseThrow().metric()).isEqualTo(10);
    }

    @ParameterizedTest
    @CsvSource({
        "0a000007, 10.0.0.7",
        "0a090007, 10.0.0.2",
        "0a0000ff, 10.0.0.2",
        "0a000000, 10.0.0.2",
        "0a000101, 10.0.0.2"
    })
    void aNextHopIsUsedOnlyIfItIsAHostOnTheLink(String named, String gateway) {
        start(RIPDialect.RIPV2);

        hear("02020000" + V2_FAR + named + "00000001");

        assertThat(network.route(0, FAR).orElseThrow().gateway()).hasToString(gateway);
    }

    @Test
    void aQueryIsAnsweredToItsPortWithoutPoison() {
        start(RIPDialect.RIPV2);
        hear("02020000" + V2_FAR + "00000000 00000003");
        network.packets.clear();

        hear("10.0.0.2", 4000, "01020000" + V2_FAR + "00000000 00000000");

        assertThat(sentOn(0)).singleElement().satisfies(packet -> {
            assertThat(packet.getU16(22)).isEqualTo(4000);
            assertThat(packet.getInt(48)).isEqualTo(4);
        });
    }

    @Test
    void aFlappingRouteCausesAboutFiveUpdatesASecond() {
        start(RIPDialect.RIPV2);
        network.packets.clear();

        for (int i = 0; i < 200; i++) {
            hear("02020000" + V2_FAR + "00000000 0000000" + (1 + i % 2));
        }

        assertThat(sentOn(1).stream().filter(packet -> packet.getU8(28) == 2).count())
                .isBetween(100L, 122L);
    }

    @ParameterizedTest
    @CsvSource({
        "LNX4,  10.0.0.2, 520, 0002, truncated",
        "LNX4,  10.0.0.2, 520, 00020002 00000001 ac100000 ffff0000, bad-length",
        "LNX4,  10.0.0.2, 520, 00030001 00000001 ac100000 ffff0000, bad-command",
        "LNX4,  10.0.0.2, 520, 00020001 00000011 ac100000 ffff0000, bad-metric",
        "LNX4,  10.0.0.2, 520, 00020001 ffffffff ac100000 ffff0000, bad-metric",
        "LNX4,  10.0.0.2, 520, 00020001 00000001 ac100000 ff00ff00, bad-prefix",
        "LNX4,  10.7.0.2, 520, 00020001 00000001 ac100000 ffff0000, unknown-sender",
        "RIPV2, 10.0.0.2, 521, 02020000 00020000 ac100000 ffff0000 00000000 00000001, wrong-port",
        "RIPV2, 10.0.0.2, 520, 02010000 00020000 ac100000 00000000 00000000 00000001, bad-version",
        "RIPV2, 10.0.0.2, 520, 02020000 00020000 ac100000 ffff0000 00000000 00000000, bad-metric",
        "RIPV2, 10.0.0.2, 520, 02020000 00020000 7f000000 ff000000 00000000 00000001, bad-prefix",
        "RIPV2, 10.0.0.2, 520, 02020000 00030000 ac100000 ffff0000 00000000 00000001, bad-family",
        "RIPV2, 10.0.0.2, 520, 02020000 00020000 ac100000 ffff0000 00000000 000001, bad-length",
        "RIPV2, 10.0.0.2, 520, 02020000 ffff0002 00000000 00000000 00000000 00000000, bad-authentication"
    })
    void aBadMessageIsCountedAndTeachesNothing(RIPDialect spoken, String from, int port, String hex, String reason) {
        start(spoken);

        hear(from, port, hex);

        assertThat(router.drops()).isEqualTo(Map.of("rip." + reason, 1L));
        assertThat(router.stack().routes().all()).hasSize(2);
    }

    @Property(seed = "1")
    void anyBytesAreReadWithoutAnExceptionAndWrittenBackAlike(@ForAll RIPDialect spoken, @ForAll long seed) {
        Random random = new Random(seed);
        WireFormat format = spoken.format();
        Message bytes =
                format.write(RIPMessage.response(Collections.nCopies(3, new RIPEntry(FAR, 2, IPv4Address.ANY, 0))));
        bytes.setU8(random.nextInt(bytes.length()), random.nextInt(256))
                .truncate(random.nextBoolean() ? bytes.length() : random.nextInt(bytes.length()));
        List<Fault> faults = new ArrayList<>();

        RIPMessage read = format.read(bytes, faults::add);

        if (read == null) {
            assertThat(faults).hasSize(1);
        } else {
            assertThat(format.read(format.write(read), faults::add)).isEqualTo(read);
        }
    }

    private void start(RIPDialect spoken) {
        dialect = spoken;
        network = new Network(spoken, 1).line(0, 1).line(0, 2);
        router = network.start(0, Options.NONE);
        network.time.advance(Duration.ofMillis(100));
    }

    private List<Message> sentOn(int link) {
        List<Network.Packet> sent = network.packets.stream()
                .filter(packet -> packet.link().number == link)
                .toList();
        network.packets.removeAll(sent);
        return sent.stream().map(Network.Packet::bytes).toList();
    }

    private void hear(String hex) {
        hear("10.0.0.2", 520, hex);
    }

    /** Injects a message with a TTL of 1, and lets a tenth of a second pass. */
    private void hear(String from, int port, String hex) {
        Message packet = Message.of(HexFormat.of().parseHex(hex.replace(" ", "")));
        if (dialect == RIPDialect.RIPV2) {
            packet.push(8).setU16(0, port).setU16(2, 520).setU16(4, packet.length());
        }
        packet.push(20)
                .setU8(0, 0x45)
                .setU16(2, packet.length())
                .setU8(8, 1)
                .setU8(9, dialect == RIPDialect.RIPV2 ? 17 : 200);
        packet.setInt(12, IPv4Address.parse(from).bits())
                .setInt(16, network.links.get(0).address(0).bits());
        network.links.get(0).device(0).inject(Participants.NONE, packet.setU16(10, InternetChecksum.of(packet, 0, 20)));
        network.time.advance(Duration.ofMillis(100));
    }
}

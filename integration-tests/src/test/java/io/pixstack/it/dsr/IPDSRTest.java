package io.pixstack.it.dsr;

import static org.assertj.core.api.Assertions.assertThat;

import io.pixstack.api.InternetChecksum;
import io.pixstack.api.Message;
import io.pixstack.api.Participants;
import io.pixstack.api.Session;
import io.pixstack.api.address.IPv4Address;
import io.pixstack.api.config.Options;
import io.pixstack.dsr.DSROptions;
import io.pixstack.it.Child;
import io.pixstack.it.Peers;
import io.pixstack.it.Project;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.BiFunction;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class IPDSRTest extends AcknowledgementScenarios<IPv4Address> {
    private static final String SOURCE = "0a000065";
    private static final String RELAY = "0a000066";

    IPDSRTest() {
        super(new IPPlug());
    }

    @Test
    void aLongDatagramCrossesInFragments() {
        Mesh<IPv4Address> mesh = mesh().line(1, 2, 3);

        Mesh.Parcel parcel = mesh.send(1, plug.address(3), 5000);
        mesh.settle();

        assertThat(parcel.deliveredTo).containsExactly(3);
        assertThat(mesh.frames).allSatisfy(frame -> {
            assertThat(frame.message().length()).isLessThanOrEqualTo(1500);
            assertThat(frame.message().getU16(6))
                    .as("flags and fragment offset")
                    .isZero();
        });
    }

    @Test
    void aFullPacketCrossesMoreHopsThanTheMTULeavesRoomFor() {
        Mesh<IPv4Address> mesh = new Mesh<>(plug, Mesh.WIRE, Options.NONE, 1)
                .line(IntStream.rangeClosed(1, 41).toArray());
        int sixteenHops = new Mesh<>(plug, Mesh.WIRE, Options.NONE.with(DSROptions.MAX_HOPS, 16), 1)
                .line(1, 2)
                .mtu();

        Mesh.Parcel parcel = mesh.send(1, plug.address(41), mesh.mtu());
        mesh.settle();

        assertThat(mesh.mtu()).isEqualTo(sixteenHops);
        assertThat(parcel.deliveredTo).containsExactly(41);
    }

    @ParameterizedTest
    @CsvSource({
        // What the relay is sent, what it passes on (- for nothing), and the option that it complains of.
        "0502aabb, 0502aabb, ",
        "2502aabb, '', ",
        "45020abb, 45028abb, ",
        "6502aabb, -, ",
        "8502aabb, 8502aabb, 85",
        "e502aabb, -, e5"
    })
    void anUnknownOptionIsTreatedAsItsTypeSays(String option, String passedOn, String complaint) {
        Mesh<IPv4Address> mesh = mesh().line(1, 2, 3);

        mesh.inject(2, packet("0a000067", "3b00000c" + option + "60060001" + RELAY));
        mesh.settle();

        List<String> sent = sentBy(mesh, 2);
        assertThat(sent.stream()
                        .filter(hex -> hex.startsWith(SOURCE, 24))
                        .findFirst()
                        .map(hex -> hex.substring(48).replaceAll("(a002....)?60060000.*", ""))
                        .orElse("-"))
                .isEqualTo(passedOn);
        assertThat(sent.stream()
                        .anyMatch(hex -> hex.contains("030b0300" + RELAY + SOURCE + Objects.toString(complaint, ""))))
                .isEqualTo(complaint != null);
    }

    @ParameterizedTest
    @ValueSource(strings = {"whole front back", "front back whole", "front whole back"})
    void aDatagramThatComesByRoutesOfDifferentMTUsIsDeliveredOnce(String arrivals) {
        Mesh<IPv4Address> mesh = mesh().line(1, 2);
        List<String> delivered = new ArrayList<>();
        mesh.top(2).xOpenEnable(0xfd, (ends, payload) -> delivered.add(payload.toString()));
        String front = "11".repeat(8);
        String back = "22".repeat(8);
        Map<String, String> forms = Map.of(
                "whole", "fd000000" + front + back,
                "front", "04000000" + fragment("2000", front),
                "back", "04000000" + fragment("0001", back));

        Pattern.compile(" ").splitAsStream(arrivals).forEach(form -> mesh.inject(2, packet(RELAY, forms.get(form))));

        assertThat(delivered).containsExactly(front + back);
    }

    @Test
    void trafficToOthersDoesNotMakeARepeatedPayloadLookLikeADuplicate() {
        Mesh<IPv4Address> mesh = new Mesh<>(plug, Mesh.WIRE, Options.NONE, 1).line(2, 1, 3);
        List<String> delivered = new ArrayList<>();
        mesh.top(2).xOpenEnable(0xfd, (ends, payload) -> delivered.add(payload.toString()));
        Session keepAlive = mesh.top(1).xOpen(new Participants<>(plug.address(1), plug.address(2), 0xfd));
        Session bulk = mesh.top(1).xOpen(new Participants<>(plug.address(1), plug.address(3), Plug.NUMBER));
        mesh.sendAndSettle(1, 2);
        mesh.sendAndSettle(1, 3);

        for (int round = 0; round < 2; round++) {
            keepAlive.xPush(Message.allocate(1));
            for (int i = 1; i < 0x10000; i++) {
                bulk.xPush(Message.allocate(1));
                mesh.time.advance(Duration.ofMillis(1));
                mesh.frames.clear();
            }
        }

        assertThat(delivered).hasSize(2);
        assertThat(mesh.total("duplicate")).isZero();
    }

    @Test
    void twoRepliesThatShareANumberAreBothBelieved() {
        Mesh<IPv4Address> mesh = mesh().line(1, 2);

        mesh.inject(2, packet(RELAY, "3b00000b" + "020900" + SOURCE + "0a00006b"));
        mesh.inject(2, packet(RELAY, "3b00000b" + "020900" + SOURCE + "0a00006c"));

        assertThat(mesh.rows(2, "dsr-routes")).map(row -> row.get(0)).contains(plug.address(7), plug.address(8));
    }

    @ParameterizedTest
    @ValueSource(strings = {"7f000001", "0a0000ff"})
    void aPacketForAnAddressThatIsNoHostsIsNotRelayed(String destination) {
        Mesh<IPv4Address> mesh = mesh().line(1, 2);

        mesh.inject(2, packet(destination, "fd000008" + "60060001" + RELAY + "00"));
        mesh.settle();

        assertThat(mesh.frames).isEmpty();
    }

    @Test
    void flowStateIsAnsweredWithItsError() {
        Mesh<IPv4Address> mesh = mesh().line(1, 2);

        mesh.inject(2, packet(RELAY, "11831234" + "9c409c41000c000064617461"));
        mesh.settle();

        assertThat(mesh.count(2, "flow-state")).isEqualTo(1);
        assertThat(sentBy(mesh, 2)).anyMatch(hex -> hex.contains("030a0200" + RELAY + SOURCE));
    }

    @Test
    void aFloodOfRequestsIsCountedAndKeepsTheTablesBounded() {
        Mesh<IPv4Address> mesh = mesh().line(1, 2);

        for (int i = 0; i < 5000; i++) {
            mesh.inject(2, packet("ffffffff", "3b00000c010a%04x0b00%04x0c00%04x".formatted(i, i, i)));
        }
        mesh.settle();

        assertThat(mesh.count(2, "requests-relayed")).isEqualTo(32);
        assertThat(mesh.count(2, "request-rate-limit")).isEqualTo(5000 - 32);
        assertThat(mesh.rows(2, "dsr-forwarded-requests")).hasSize(16);
        assertThat(mesh.rows(2, "dsr-cache")).hasSizeLessThanOrEqualTo(256);
    }

    @Test
    void decodeReadsTwelveGoodSamplesAndRefusesThreeBadOnes() {
        List<String> lines = Child.run(
                        Duration.ofMinutes(1), Project.pixstack("decode", "src/test/resources/dsr-options.pcap"))
                .output()
                .lines()
                .toList();

        assertThat(lines).hasSize(15);
        assertThat(lines.subList(0, 12)).allMatch(line -> line.contains("DSR ") && !line.contains("refused"));
        assertThat(lines.get(3))
                .contains("route [10.0.0.2 10.0.0.3] 2 left salvage 9 first hop external", "UDP 40000 > 40001");
        assertThat(lines.get(11)).contains("flow state, hop count 3, flow 4660");
        assertThat(lines.get(12)).contains("refused: bad-option-length");
        assertThat(lines.get(13)).contains("refused: bad-segments-left");
        assertThat(lines.get(14)).contains("refused: truncated");
    }

    @Test
    void tsharkReadsEveryOptionWithTheRightValues(@TempDir Path folder) throws IOException {
        String tshark = Peers.require("tshark", "tshark").toString();
        Mesh<IPv4Address> mesh =
                mesh(Options.NONE.with(DSROptions.TRY_PASSIVE_ACKS, 0)).line(1, 2, 3, 4);
        mesh.sendAndSettle(1, 4);
        mesh.line(3, 5, 4).cut(3, 4);
        mesh.sendAndSettle(1, 4);
        // Unknown options of these lengths make the relay pad with Pad1 and with PadN.
        mesh.inject(2, packet("0a000067", "f000000b" + "0501aa" + "60060001" + RELAY + "00"));
        mesh.inject(2, packet("0a000067", "f000000a" + "8500" + "60060001" + RELAY + "01"));
        mesh.settle();
        Path capture = Files.write(folder.resolve("dsr.pcap"), pcap(mesh));
        BiFunction<String, String, List<String>> read = (filter, fields) -> {
            List<String> command = new ArrayList<>(
                    List.of(tshark, "-r", capture.toString(), "-Y", filter, "-T", "fields", "-E", "separator=/s"));
            Pattern.compile(" ")
                    .splitAsStream(fields)
                    .forEach(field -> command.addAll(List.of("-e", field.replace("@", "dsr.option."))));
            return Child.run(Duration.ofMinutes(1), command)
                    .output()
                    .replace("10.0.0.10", "")
                    .lines()
                    .filter(line -> !line.startsWith("Running as"))
                    .toList();
        };

        assertThat(read.apply("dsr.option.type == 1", "ip.src ip.dst ip.ttl @rreq.targetaddress @rreq.address"))
                .contains("1 255.255.255.255 1 4 ", "1 255.255.255.255 38 4 2,3");
        // tshark lists a source route's hops under the name of an acknowledgement's field.
        assertThat(read.apply("dsr.option.type == 2", "ip.src ip.dst @rrep.address @srcrt.segsleft @ack.address"))
                .contains("4 1 2,3,4 2 3,2");
        assertThat(read.apply(
                        "dsr.option.type == 3",
                        "@err.type @err.src @err.dest @err.unreachablenode @err.unsupportedoption"))
                .contains("1 3 1 4 ", "3 2 1  0x85");
        assertThat(read.apply("dsr.nexthdr == 240", "ip.src ip.dst ip.ttl @srcrt.salvage @srcrt.segsleft @ack.address"))
                .contains("1 4 64 0x00 2 2,3", "1 4 63 0x00 1 2,3", "1 4 62 0x01 1 3,5");
        List<String> asked = read.apply("dsr.nexthdr == 240 && ip.ttl == 64", "@ackreq.id");
        assertThat(read.apply("dsr.option.type == 32", "@ack.id @ack.source @ack.dest"))
                .contains(asked.get(0) + " 2 1");
        assertThat(read.apply("dsr.nexthdr == 240 && ip.dst == 10.0.0.103", "dsr.len"))
                .containsOnly("16");
    }

    private static List<String> sentBy(Mesh<IPv4Address> mesh, int node) {
        return mesh.frames.stream()
                .filter(frame -> frame.from() == node)
                .map(frame -> frame.message().toString())
                .toList();
    }

    /** Returns an IP packet of protocol 48 from node 1. */
    private static Message packet(String destination, String dsr) {
        Message packet =
                Message.of(HexFormat.of().parseHex("45000000" + "00010000" + "40300000" + SOURCE + destination + dsr));
        packet.setU16(2, packet.length());
        return packet.setU16(10, InternetChecksum.of(packet, 0, 20));
    }

    /** Returns a fragment of what {@link #packet} would carry to the relay, as protocol 253. */
    private static String fragment(String place, String data) {
        Message packet =
                Message.of(HexFormat.of().parseHex("45000000" + "0001" + place + "40fd0000" + SOURCE + RELAY + data));
        packet.setU16(2, packet.length());
        return HexFormat.of()
                .formatHex(packet.setU16(10, InternetChecksum.of(packet, 0, 20)).toBytes());
    }

    private static byte[] pcap(Mesh<IPv4Address> mesh) {
        Message file =
                Message.of(HexFormat.of().parseHex("a1b2c3d4" + "00020004" + "0".repeat(16) + "0000ffff" + "00000065"));
        for (Mesh.Frame frame : mesh.frames) {
            int length = frame.message().length();
            file.append(Message.allocate(16)
                            .setInt(8, length)
                            .setInt(12, length)
                            .toBytes())
                    .append(frame.message().toBytes());
        }
        return file.toBytes();
    }
}

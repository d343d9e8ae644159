package io.pixstack.it.dsr;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.entry;

import io.pixstack.api.InternetChecksum;
import io.pixstack.api.Message;
import io.pixstack.api.address.IPv4Packets;
import io.pixstack.api.config.Options;
import io.pixstack.ax25.Callsign;
import io.pixstack.ax25.internal.AX25Header;
import io.pixstack.ax25.internal.Segment;
import io.pixstack.dsr.CarrierHeader;
import io.pixstack.dsr.DSROptions;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HexFormat;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The pieces in which a long packet travels where it cannot go in a burst, as its destination takes them. */
class SegmentsTest {
    private static final int IP = AX25Header.PID_IP;

    private final AX25Plug plug = new AX25Plug(true);
    private final Mesh<Callsign> mesh = new Mesh<>(plug, Mesh.RADIO, Options.NONE, 1);
    private final Random random = new Random(1);
    private final List<byte[]> delivered = new ArrayList<>();

    SegmentsTest() {
        mesh.start(2);
        for (int pid : List.of(Plug.NUMBER, IP)) {
            mesh.top(2).xOpenEnable(pid, (ends, message) -> delivered.add(message.toBytes()));
        }
    }

    @Test
    void aSegmentStartsWithThePidItsPlaceAndThePacketsCrc() {
        Message packet = Message.of(HexFormat.of().parseHex("313233343536373839"));

        assertThat(Segment.cut(0xf0, packet, 12))
                .extracting(Message::toString)
                .containsExactly("f00002cbf43926" + "3132333435", "f00102cbf43926" + "36373839");
    }

    @Test
    void segmentsOfAnySizeMayComeInAnyOrder() {
        for (int number = 0; number < 200; number++) {
            Message packet = packet(187 + random.nextInt(1314));
            List<Message> segments = Segment.cut(Plug.NUMBER, packet, 20 + random.nextInt(167));
            Collections.shuffle(segments, random);

            arrive(number, Segment.PID, segments);

            assertThat(delivered).containsExactly(packet.toBytes());
            delivered.clear();
        }
        assertThat(mesh.drops(2)).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(
            strings = {"", "f00002000000", "f0000200000000", "f0020200000000aa", "f0000000000000aa", "f0000100000000aa"
            })
    void aBadSegmentIsCounted(String hex) {
        arrive(1, Segment.PID, List.of(Message.of(HexFormat.of().parseHex(hex))));

        assertThat(delivered).isEmpty();
        assertThat(mesh.drops(2)).containsExactly(entry("dsr.bad-segment", 1L));
    }

    @Test
    void thePiecesOfAnOverlongPacketAreNotKept() {
        List<Message> segments = Segment.cut(Plug.NUMBER, packet(179 * 255), 186);

        arrive(1, Segment.PID, segments);

        assertThat(mesh.drops(2)).containsExactly(entry("dsr.bad-segment", 255L));
    }

    @Test
    void endlessBeginningsDisplaceTheOldestAndAllAreCountedInTheEnd() {
        IntStream.range(0, 1000)
                .forEach(number -> arrive(number, Segment.PID, cut(packet(400)).subList(0, 1)));
        Message packet = packet(400);
        arrive(1000, Segment.PID, cut(packet));

        assertThat(delivered).containsExactly(packet.toBytes());
        assertThat(mesh.drops(2)).containsExactly(entry("dsr.incomplete", 1000L - 31));
        mesh.time.advance(Duration.ofMinutes(10));
        assertThat(mesh.drops(2)).containsExactly(entry("dsr.incomplete", 1000L));
    }

    @Test
    void closingCountsAnIncompletePacket() {
        arrive(1, Segment.PID, cut(packet(400)).subList(0, 2));

        mesh.stop(2);

        assertThat(mesh.drops(2)).containsExactly(entry("dsr.closed", 1L));
        assertThat(mesh.time.pendingTasks()).isZero();
    }

    @Test
    void twoPacketsWithOneNumberAreNotMixed() {
        Message second = packet(400);

        arrive(7, Segment.PID, cut(packet(400)).subList(1, 3));
        arrive(7, Segment.PID, cut(second));

        assertThat(delivered).containsExactly(second.toBytes());
    }

    @Test
    void aRelayWithShorterFramesCutsSegmentsAgain() {
        Options oneWay = Options.NONE.with(DSROptions.UNIDIRECTIONAL_LINKS, true);
        Mesh<Callsign> line =
                new Mesh<>(new AX25Plug(true, node -> node == 2 ? 140 : 256), Mesh.RADIO, oneWay, 1).line(1, 2, 3);

        Mesh.Parcel parcel = line.send(1, plug.address(3), 1000);
        line.settle();

        assertThat(parcel.deliveredTo).containsExactly(3);
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void aPacketThatComesWholeAndInSegmentsIsDeliveredOnce(boolean wholeFirst) {
        Message packet = packet(400);

        arrive(1, wholeFirst ? Plug.NUMBER : Segment.PID, wholeFirst ? List.of(packet) : cut(packet));
        arrive(1, wholeFirst ? Segment.PID : Plug.NUMBER, wholeFirst ? cut(packet) : List.of(packet));

        assertThat(delivered).containsExactly(packet.toBytes());
        assertThat(mesh.drops(2)).containsExactly(entry("dsr.duplicate", 1L));
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 1, 2, 3})
    void ipIsNotGivenAPacketBothWholeAndInAllItsFragments(int fragmentsFirst) {
        Message packet = packet(400).setInt(0, 0x45000000 | 400).setU16(6, 0).setU16(10, 0);
        packet.setU16(10, InternetChecksum.of(packet, 0, 20));
        List<Message> fragments = IPv4Packets.cut(packet, 186);

        arrive(1, IP, fragments.subList(0, fragmentsFirst));
        arrive(1, IP, List.of(packet));
        arrive(1, IP, fragments.subList(fragmentsFirst, 3));

        List<Message> expected = new ArrayList<>(fragments.subList(0, fragmentsFirst));
        if (fragmentsFirst < 3) {
            expected.add(packet);
        }
        assertThat(delivered)
                .containsExactlyElementsOf(
                        expected.stream().map(Message::toBytes).toList());
    }

    private Message packet(int length) {
        byte[] bytes = new byte[length];
        random.nextBytes(bytes);
        return Message.of(bytes);
    }

    private static List<Message> cut(Message packet) {
        return Segment.cut(Plug.NUMBER, packet, 186);
    }

    private void arrive(int packetNumber, int pid, List<Message> payloads) {
        CarrierHeader<Callsign> header = new CarrierHeader<>(plug.address(1), plug.address(2), 64, packetNumber, 0);
        payloads.forEach(payload ->
                mesh.dsr(2).processDSROptions(header, payload.copy().push(4).setInt(0, pid << 24)));
    }
}

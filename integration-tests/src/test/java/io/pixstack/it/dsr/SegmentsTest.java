package io.pixstack.it.dsr;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.entry;

import io.pixstack.api.InternetChecksum;
import io.pixstack.api.Message;
import io.pixstack.api.address.IPv4Packets;
import io.pixstack.api.config.Options;
import io.pixstack.ax25.Callsign;
import io.pixstack.dsr.CarrierHeader;
import io.pixstack.dsr.DSROptions;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HexFormat;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.zip.CRC32;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The pieces in which a long packet travels where it cannot go in a burst, as its destination takes them. */
class SegmentsTest {
    private static final int IP = 0xcc;
    private static final int SEGMENT = 0xc7;
    private static final int HEADER = 7;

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
    void segmentsOfAnySizeMayComeInAnyOrder() {
        for (int number = 0; number < 200; number++) {
            Message packet = packet(187 + random.nextInt(1314));
            List<Message> segments = cut(packet, 20 + random.nextInt(167));
            Collections.shuffle(segments, random);

            arrive(number, SEGMENT, segments);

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
        arrive(1, SEGMENT, List.of(Message.of(HexFormat.of().parseHex(hex))));

        assertThat(delivered).isEmpty();
        assertThat(mesh.drops(2)).containsExactly(entry("dsr.bad-segment", 1L));
    }

    @Test
    void thePiecesOfAnOverlongPacketAreNotKept() {
        List<Message> segments = cut(packet(179 * 255), 186);

        arrive(1, SEGMENT, segments);

        assertThat(mesh.drops(2)).containsExactly(entry("dsr.bad-segment", 255L));
    }

    @Test
    void endlessBeginningsDisplaceTheOldestAndAllAreCountedInTheEnd() {
        IntStream.range(0, 1000)
                .forEach(number -> arrive(number, SEGMENT, cut(packet(400)).subList(0, 1)));
        Message packet = packet(400);
        arrive(1000, SEGMENT, cut(packet));

        assertThat(delivered).containsExactly(packet.toBytes());
        assertThat(mesh.drops(2)).containsExactly(entry("dsr.incomplete", 1000L - 31));
        mesh.time.advance(Duration.ofMinutes(10));
        assertThat(mesh.drops(2)).containsExactly(entry("dsr.incomplete", 1000L));
    }

    @Test
    void closingCountsAnIncompletePacket() {
        arrive(1, SEGMENT, cut(packet(400)).subList(0, 2));

        mesh.stop(2);

        assertThat(mesh.drops(2)).containsExactly(entry("dsr.closed", 1L));
        assertThat(mesh.time.pendingTasks()).isZero();
    }

    @Test
    void twoPacketsWithOneNumberAreNotMixed() {
        Message second = packet(400);

        arrive(7, SEGMENT, cut(packet(400)).subList(1, 3));
        arrive(7, SEGMENT, cut(second));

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

        arrive(1, wholeFirst ? Plug.NUMBER : SEGMENT, wholeFirst ? List.of(packet) : cut(packet));
        arrive(1, wholeFirst ? SEGMENT : Plug.NUMBER, wholeFirst ? cut(packet) : List.of(packet));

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
        return cut(packet, 186);
    }

    /** Each segment starts with the packet's PID, its own index, the count of segments and the packet's CRC-32. */
    private static List<Message> cut(Message packet, int room) {
        CRC32 crc = new CRC32();
        crc.update(packet.toBytes());
        int size = room - HEADER;
        int count = (packet.length() + size - 1) / size;
        List<Message> segments = new ArrayList<>();
        for (int index = 0; index < count; index++) {
            segments.add(packet.copy(index * size, Math.min(size, packet.length() - index * size))
                    .push(HEADER)
                    .setU8(0, Plug.NUMBER)
                    .setU8(1, index)
                    .setU8(2, count)
                    .setInt(3, (int) crc.getValue()));
        }
        return segments;
    }

    private void arrive(int packetNumber, int pid, List<Message> payloads) {
        CarrierHeader<Callsign> header = new CarrierHeader<>(plug.address(1), plug.address(2), 64, packetNumber, 0);
        payloads.forEach(payload ->
                mesh.dsr(2).processDSROptions(header, payload.copy().push(4).setInt(0, pid << 24)));
    }
}

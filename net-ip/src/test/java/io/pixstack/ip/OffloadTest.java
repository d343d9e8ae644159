package io.pixstack.ip;

import static org.assertj.core.api.Assertions.assertThat;

import io.pixstack.api.Controls;
import io.pixstack.api.InternetChecksum;
import io.pixstack.api.Message;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;

class OffloadTest {
    private static final int TCP = 6;
    private static final int UDP = 17;
    private static final int DONT_FRAGMENT = 0x4000;
    private static final int FIRST_SEQUENCE = -3000;
    private static final String TIMESTAMPS = "0101080a 00000001 00000002";

    @Property(seed = "1", tries = 200)
    void segmentsAreWhatTheSenderWouldHaveSent(
            @ForAll boolean tcp,
            @ForAll boolean ipOptions,
            @ForAll @IntRange(max = 65_000) int length,
            @ForAll @IntRange(min = 48, max = 940) int size) {
        Router router = new Router();
        String options = ipOptions ? "94040000" : "";
        byte[] data = Packets.randomBytes(length);

        router.receive(unfinished(build(tcp, "10.2.0.2", options, FIRST_SEQUENCE, 0x99, data), size));

        List<String> expected = new ArrayList<>();
        for (int at = 0; at == 0 || at < length; at += size) {
            int flags = 0x10 | (at == 0 ? 0x80 : 0) | (at + size >= length ? 0x09 : 0);
            byte[] part = Arrays.copyOfRange(data, at, Math.min(length, at + size));
            Message segment = build(tcp, "10.2.0.2", options, FIRST_SEQUENCE + at, flags, part);
            segment.setU16(4, 0xfffe + at / size).setU8(8, 63);
            expected.add(Packets.sealed(unfinished(segment, 0).finishChecksum()).toString());
        }
        List<Message> sent = Router.takePackets(router.far);
        assertThat(sent).map(Message::toString).isEqualTo(expected);
        assertThat(sent).noneMatch(each -> each.isChecksumUnfinished() || each.segmentSize() != 0);
    }

    @Test
    void synAndTheUrgentPointerKeepTheirPlacesInTheStream() {
        Router router = new Router();

        router.receive(
                unfinished(build(true, "10.2.0.2", "", 0, 0x22, new byte[300]).setU16(38, 150), 100));

        assertThat(Router.takePackets(router.far))
                .map(each -> String.format("%d %02x %d", each.getInt(24), each.getU8(33), each.getU16(38)))
                .containsExactly("0 22 150", "101 20 49", "201 00 0");
    }

    @Test
    void aLinkWithOffloadsTakesThePacketAsItIs() {
        Router router = offloading();

        router.receive(bulk(948, DONT_FRAGMENT));

        assertThat(Router.takePackets(router.far))
                .map(each -> List.of(each.length(), each.segmentSize(), each.checksumStart(), each.getU8(8)))
                .containsExactly(List.of(3052, 948, 20, 63));
    }

    @Test
    void segmentsThatAreTooLongAndMayNotBeFragmentedGetOneErrorThatQuotesTheFirst() {
        Router router = offloading();

        router.receive(bulk(949, DONT_FRAGMENT));

        assertThat(router.far.takeSent()).isEmpty();
        assertThat(Router.takePackets(router.near))
                .map(error -> List.of(error.getU16(20), error.getInt(24), error.getU16(28 + 2), error.getInt(28 + 24)))
                .containsExactly(List.of(0x0304, 1000, 1001, FIRST_SEQUENCE));
    }

    @Test
    void segmentsThatAreTooLongAreFragmentedEachUnderItsOwnIdentification() {
        Router router = offloading();

        router.receive(bulk(1448, 0));

        assertThat(Router.takePackets(router.far))
                .map(each -> String.format("%d %08x %d", each.length(), each.getInt(4), each.segmentSize()))
                .containsExactly(
                        "996 fffe2000 0", "524 fffe007a 0", "996 ffff2000 0", "524 ffff007a 0", "156 00000000 0");
    }

    @Test
    void datagramsForThisNodeArriveOneByOne() {
        Router router = new Router();
        List<String> received = new ArrayList<>();
        router.host.ip.udp().xOpenEnable(9, (ends, payload) -> received.add(payload.toString()));

        router.receive(unfinished(build(false, "10.1.0.2", "", 0, 0, Packets.hex("0102030405")), 2));

        assertThat(received).containsExactly("0102", "0304", "05");
    }

    @Test
    void marksThatContradictTheHeadersAreCountedDrops() {
        List<Message> hostile = List.of(
                bulk(0, 0).markChecksumUnfinished(0, 0),
                bulk(500, 0).markChecksumUnfinished(28, 16),
                bulk(500, 0).markChecksumUnfinished(20, 12),
                bulk(-1, 0),
                bulk(1, 0),
                bulk(500, 1),
                bulk(0, 1),
                bulk(500, 0).setU8(32, 0x40),
                Packets.sealed(bulk(500, 0).setU16(2, 44)),
                Packets.sealed(bulk(500, 0).setU16(2, 24)),
                Packets.sealed(bulk(500, 0).setU8(9, Packets.EXPERIMENT)));
        Router router = offloading();

        hostile.forEach(router::receive);

        assertThat(router.drops()).isEqualTo(Map.of("ip.bad-offload", (long) hostile.size()));
        assertThat(router.far.takeSent()).isEmpty();
    }

    @Property(seed = "1", tries = 500)
    void anyMarksOnAnyHeadersGiveSoundPacketsOrACountedDrop(
            @ForAll boolean tcp,
            @ForAll @IntRange(min = 22, max = 120) int length,
            @ForAll @IntRange(max = 15) int dataOffset,
            @ForAll @IntRange(max = 24) int checksumStart,
            @ForAll int size) {
        Router router = new Router();
        Message packet = build(tcp, "10.2.0.2", "", 0, 0x10, new byte[100]).setU8(32, dataOffset << 4);
        packet.markChecksumUnfinished(checksumStart, tcp ? 16 : 6).setSegmentSize(size);

        router.receive(Packets.sealed(packet.setU16(2, length)));

        List<Message> sent = Router.takePackets(router.far);
        assertThat(sent.isEmpty()).isEqualTo(router.drops().containsKey("ip.bad-offload"));
        assertThat(sent).allMatch(each -> each.getU16(2) == each.length() && InternetChecksum.of(each, 0, 20) == 0);
    }

    private static Router offloading() {
        Router router = new Router();
        router.far.answer(Controls.OFFLOADS, true);
        router.host.named("far").setEnabled(false);
        router.host.named("far").setEnabled(true);
        router.introduceNeighbors();
        router.far.takeSent();
        return router;
    }

    private static Message bulk(int segmentSize, int fragmentField) {
        Message packet = build(true, "10.2.0.2", "", FIRST_SEQUENCE, 0x10, new byte[3000]);
        return unfinished(Packets.sealed(packet.setU16(6, fragmentField)), segmentSize);
    }

    private static Message build(boolean tcp, String to, String options, int sequence, int flags, byte[] data) {
        String header = tcp
                ? String.format("1234 0009 %08x 00000007 80%02x ffff 0000 0000 %s", sequence, flags, TIMESTAMPS)
                : String.format("1234 0009 %04x 0000", 8 + data.length);
        byte[] payload = Message.of(Packets.hex(header)).append(data).toBytes();
        return Packets.sealed(Packets.packet("10.1.0.1", to, tcp ? TCP : UDP, options, payload)
                .setU16(4, 0xfffe));
    }

    /** Leaves the sum of the pseudo-header in the checksum's place, as Linux does. */
    private static Message unfinished(Message packet, int segmentSize) {
        int transport = (packet.getU8(0) & 15) * 4;
        int field = packet.getU8(9) == TCP ? 16 : 6;
        int sum = ~InternetChecksum.of(packet, 12, 8, (long) packet.getU8(9) + packet.length() - transport);
        return packet.setU16(transport + field, sum)
                .markChecksumUnfinished(transport, field)
                .setSegmentSize(segmentSize);
    }
}

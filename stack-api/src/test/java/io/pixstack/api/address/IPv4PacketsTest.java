package io.pixstack.api.address;

import static org.assertj.core.api.Assertions.assertThat;

import io.pixstack.api.InternetChecksum;
import io.pixstack.api.Message;
import io.pixstack.api.TransmitFeedback;
import java.util.HexFormat;
import java.util.List;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;

class IPv4PacketsTest {
    /** No operation, a record route, which stays in the first fragment, and a source route, which is copied. */
    private static final String OPTIONS = "01" + "07070400000000" + "8307040a000009" + "00";

    private final SplittableRandom random = new SplittableRandom(1);

    @Test
    void fragmentsOfFragmentsFitAndJoinToThePacket() {
        for (int run = 0; run < 300; run++) {
            Message packet = udp(random.nextBoolean() ? OPTIONS : "", 1 + random.nextInt(2000));
            int mtu = 44 + random.nextInt(300);
            List<Message> fragments = IPv4Packets.cut(packet, mtu + random.nextInt(1000)).stream()
                    .flatMap(fragment -> IPv4Packets.cut(fragment, mtu).stream())
                    .toList();

            Message joined = Message.allocate(0);
            for (Message fragment : fragments) {
                int header = (fragment.getU8(0) & 0xf) * 4;
                int offset = joined.length();
                joined.append(fragment.getBytes(header, fragment.length() - header));
                int more = joined.length() < IPv4Packets.dataLength(packet) ? 0x2000 : 0;
                assertThat(fragment.getU16(2)).isEqualTo(fragment.length()).isLessThanOrEqualTo(mtu);
                assertThat(fragment.getU16(6)).isEqualTo(more | (offset / 8));
                assertThat(InternetChecksum.of(fragment, 0, header)).isZero();
                assertThat(IPv4Packets.identification(fragment)).isEqualTo(0x1234);
                assertThat(IPv4Packets.isFragment(fragment)).isEqualTo(fragments.size() > 1);
            }
            assertThat(joined.toBytes())
                    .isEqualTo(packet.pop((packet.getU8(0) & 0xf) * 4).toBytes());
        }
    }

    @Test
    void laterFragmentsKeepOnlyCopiedOptionsAndOnlyTheLastReports() {
        TransmitFeedback feedback = outcome -> {};
        List<Message> fragments = IPv4Packets.cut(udp(OPTIONS, 100).setFeedback(feedback), 100);

        assertThat(fragments).extracting(Message::feedback).containsExactly(null, feedback);
        assertThat(fragments.get(0).getBytes(20, 16)).asHexString().isEqualToIgnoringCase(OPTIONS);
        assertThat(fragments.get(1).getU8(0)).isEqualTo(0x47);
        assertThat(fragments.get(1).getBytes(20, 8)).asHexString().isEqualToIgnoringCase("8307040a00000900");
    }

    @Test
    void whatIsNoSoundPacketOrCannotFitIsNotCut() {
        assertThat(IPv4Packets.cut(udp("", 100), 27)).isEmpty();
        assertThat(IPv4Packets.cut(udp("", 100).truncate(119), 68)).isEmpty();
        assertThat(IPv4Packets.cut(udp("", 100).setU8(0, 0x65), 68)).isEmpty();
        assertThat(IPv4Packets.cut(udp("", 100).setU8(0, 0x44), 68)).isEmpty();
        assertThat(IPv4Packets.cut(udp("", 100).setU16(6, 0x1fff), 68)).isEmpty();
    }

    @Test
    void damagedHeadersGiveNoFragmentBeyondTheMTU() {
        for (int run = 0; run < 2000; run++) {
            Message packet = udp(OPTIONS, random.nextInt(100));
            packet.setU8(random.nextInt(36), random.nextInt(256)).setU8(20 + random.nextInt(16), random.nextInt(256));

            assertThat(IPv4Packets.cut(packet, 68)).allMatch(fragment -> fragment.length() <= 68);
        }
    }

    @Test
    void aFlowIsItsAddressesProtocolAndPorts() {
        Message packet = udp("", 50);
        long flow = IPv4Packets.flow(packet, 0);

        for (int at = 1; at < packet.length(); at++) {
            boolean names = at == 9 || (at >= 12 && at < 24);
            long changed = IPv4Packets.flow(packet.copy().setU8(at, packet.getU8(at) ^ 1), 0);
            // Byte 6 and byte 7 make it a fragment, whose ports are unknown.
            assertThat(changed != flow).as("byte %d", at).isEqualTo(names || at == 6 || at == 7);
        }
        assertThat(IPv4Packets.flow(packet.copy().push(5), 5)).isEqualTo(flow);
        assertThat(IPv4Packets.flow(packet.copy(0, 19), 0)).isZero();
        assertThat(IPv4Packets.cut(packet, 28).stream()
                        .map(part -> IPv4Packets.flow(part, 0))
                        .distinct())
                .hasSize(1);
    }

    private Message udp(String options, int length) {
        byte[] data = new byte[length];
        random.nextBytes(data);
        Message packet = Message.of(HexFormat.of().parseHex("4500000012344000401100000a0000010a000002" + options));
        return packet.setU8(0, 0x40 | (packet.length() / 4)).append(data).setU16(2, packet.length());
    }
}

package io.pixstack.ethernet.internal;

import static org.assertj.core.api.Assertions.assertThat;

import io.pixstack.api.Message;
import java.nio.ByteBuffer;
import java.util.HexFormat;
import java.util.List;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import org.pcap4j.packet.EthernetPacket;
import org.pcap4j.packet.IllegalRawDataException;
import org.pcap4j.packet.IpV4Packet;
import org.pcap4j.packet.UdpPacket;

class OffloadsTest {
    private static final int CHECKSUM = 40;

    /** "hi" by UDP from 10.0.0.1 to 10.0.0.2, with only the pseudo-header summed, and padding that is not zero. */
    private static Message unfinished() {
        return Message.of(HexFormat.of()
                .parseHex("0200000000020200000000010800" + "4500001e00000000401100000a0000010a000002"
                        + "1b581b59000a141e" + "6869" + "a5".repeat(16)));
    }

    @Test
    void finishesAChecksumThatHoldsOnlyThePseudoHeader() throws IllegalRawDataException {
        Message frame = unfinished();

        assertThat(Offloads.finishChecksumIfUnfinished(frame)).isTrue();

        EthernetPacket read = EthernetPacket.newPacket(frame.toBytes(), 0, frame.length());
        IpV4Packet.IpV4Header ip = read.get(IpV4Packet.class).getHeader();
        assertThat(read.get(UdpPacket.class).hasValidChecksum(ip.getSrcAddr(), ip.getDstAddr(), false))
                .isTrue();
    }

    @Test
    void doesNotMendADamagedChecksumOrTouchAFragment() {
        for (Message frame :
                List.of(unfinished().setU16(CHECKSUM, 0x141f), unfinished().setU16(Offloads.FRAGMENT, 0x2000))) {
            byte[] before = frame.toBytes();
            Offloads.finishChecksumIfUnfinished(frame);
            assertThat(frame.toBytes()).isEqualTo(before);
        }
    }

    @Property(seed = "1")
    void neverReadsPastAFrame(
            @ForAll @IntRange(max = 60) int length, @ForAll @IntRange(min = 12, max = 23) int at, @ForAll byte value) {
        Message frame = unfinished().setU8(at, value).truncate(length);

        assertThat(Offloads.finishChecksumIfUnfinished(frame) && length < CHECKSUM + 2)
                .isFalse();
    }

    @Test
    void marksSurviveTheVirtioHeader() {
        ByteBuffer header = ByteBuffer.allocate(VirtioHeader.LENGTH);
        VirtioHeader.write(header, 0, unfinished().markChecksumUnfinished(34, 6).setSegmentSize(1));
        Message frame = unfinished();

        assertThat(VirtioHeader.read(header, 0, frame)).isTrue();
        assertThat(List.of(frame.checksumStart(), frame.checksumFieldOffset(), frame.segmentSize()))
                .containsExactly(34, 6, 1);
        assertThat(VirtioHeader.read(header, 0, unfinished().truncate(CHECKSUM + 1)))
                .isFalse();
    }
}

package io.pixstack.linkstate.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.fail;

import io.pixstack.api.Message;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class PacketFormatTest {
    @ParameterizedTest
    @ValueSource(strings = {"ospf-broadcast-bird.pcap", "ospf-ptp-frr-bird.pcap"})
    void realRoutersPacketsAreReadAndWrittenBackToTheByte(String capture) throws IOException {
        Set<Class<?>> kinds = new HashSet<>();
        for (Message packet : packetsOf(capture)) {
            assertThat(PacketFormat.check(packet)).isNull();
            OSPFPacket body = PacketFormat.read(packet, fault -> fail(fault.name()));
            Message written = PacketFormat.write(body, PacketFormat.routerId(packet), PacketFormat.area(packet));

            assertThat(Signature.sign(written, List.of(), () -> 0).toBytes()).isEqualTo(packet.toBytes());
            kinds.add(body.getClass());
        }
        assertThat(kinds).hasSize(5);
    }

    @Property(tries = 2000, seed = "1")
    void anLSASurvivesTheWireAndNoChangeOfOneBitDoes(
            @ForAll int id, @ForAll int sequence, @ForAll int mask, @ForAll long seed) {
        LSABody body = new LSABody.External(mask, true, id & LSA.INFINITY, sequence, 7);
        LSA lsa = LSA.of(new LSAKey(LSAKey.EXTERNAL, id, 1), sequence | 1, body);
        Message packet = PacketFormat.write(new OSPFPacket.Update(List.of(lsa)), 1, 0);
        List<Fault> faults = new ArrayList<>();

        assertThat(((OSPFPacket.Update) PacketFormat.read(packet, faults::add)).lsas())
                .singleElement()
                .extracting(LSA::body)
                .isEqualTo(body);
        Random random = new Random(seed);
        int at = PacketFormat.HEADER + 6 + random.nextInt(lsa.header().length() - 2);
        PacketFormat.read(packet.setU8(at, packet.getU8(at) ^ 1 << random.nextInt(8)), faults::add);
        assertThat(faults).hasSize(1);
    }

    private static List<Message> packetsOf(String capture) throws IOException {
        ByteBuffer file = ByteBuffer.wrap(Files.readAllBytes(Path.of("src/test/resources", capture)))
                .order(ByteOrder.LITTLE_ENDIAN)
                .position(24);
        List<Message> packets = new ArrayList<>();
        while (file.hasRemaining()) {
            byte[] frame = new byte[file.getInt(file.position() + 8)];
            file.position(file.position() + 16).get(frame);
            Message datagram = Message.of(frame).pop(14);
            if (datagram.getU8(9) == PacketFormat.IP_PROTOCOL) {
                packets.add(datagram.truncate(datagram.getU16(2)).pop(20));
            }
        }
        return packets;
    }
}

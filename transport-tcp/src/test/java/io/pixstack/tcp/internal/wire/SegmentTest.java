package io.pixstack.tcp.internal.wire;

import static org.assertj.core.api.Assertions.assertThat;

import io.pixstack.api.Message;
import io.pixstack.api.address.IPv4Address;
import io.pixstack.api.plugin.Decoder;
import io.pixstack.api.plugin.Dissection;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.Size;
import org.junit.jupiter.api.Test;

class SegmentTest {
    private static final IPv4Address FROM = IPv4Address.parse("10.0.0.1");
    private static final IPv4Address TO = IPv4Address.parse("10.0.0.2");

    @Property(seed = "1")
    void readsWhatItWrites(@ForAll long seed, @ForAll @Size(max = 40) byte[] data) {
        SplittableRandom random = new SplittableRandom(seed);
        boolean syn = random.nextBoolean();
        TCPOptions options = new TCPOptions(
                syn ? random.nextInt(-1, 0x10000) : TCPOptions.ABSENT,
                syn ? random.nextInt(-1, 15) : TCPOptions.ABSENT,
                syn && random.nextBoolean(),
                random.nextBoolean() ? new TCPOptions.Timestamp(random.nextInt(), random.nextInt()) : null,
                Stream.generate(() -> new TCPOptions.Block(random.nextInt(), random.nextInt()))
                        .limit(syn ? 0 : random.nextInt(4))
                        .toList());
        Segment sent = new Segment(
                random.nextInt(0x10000),
                random.nextInt(0x10000),
                random.nextInt(),
                random.nextInt(),
                random.nextInt(256),
                random.nextInt(0x10000),
                options,
                Message.of(data));
        Message bytes = Message.of(sent.write(FROM, TO).finishChecksum().toBytes());

        assertThat(Segment.hasGoodChecksum(bytes, FROM, TO)).isTrue();
        assertThat(Segment.hasGoodChecksum(bytes, FROM, FROM)).isFalse();
        Segment read = Segment.read(bytes);
        assertThat(read).usingRecursiveComparison().ignoringFields("data").isEqualTo(sent);
        assertThat(read.data().toBytes()).isEqualTo(data);
    }

    @Test
    void describesASegmentAndItsOptions() {
        assertThat(decode("c0000050ffffffff00000002a012040000000000" + "020405b40402080a000000070000000901030307"
                        + "6869"))
                .containsExactly(
                        "TCP 49152 > 80 SYN seq 4294967295 ack 2 window 1024 mss 1460 scale 7 sack-permitted timestamp 7 echo 9",
                        "6869");
        assertThat(decode("c00000500000000100000002801104000000" + "00000101050a0000000a00000014"))
                .containsExactly("TCP 49152 > 80 FIN seq 1 ack 2 window 1024 sack 10-20", "");
        assertThat(decode("c000005000000001")).startsWith("TCP 49152 > 80 seq 1, bad header");
    }

    @Property(seed = "1")
    void describesAnyBytes(@ForAll @Size(max = 80) byte[] bytes) {
        assertThat(decode(HexFormat.of().formatHex(bytes)))
                .hasSize(2)
                .first()
                .asString()
                .startsWith("TCP ");
    }

    private static List<String> decode(String hex) {
        List<String> lines = new ArrayList<>();
        new TCPDecoder()
                .decode(
                        Decoder.Key.ipProtocol(Segment.PROTOCOL),
                        Message.of(HexFormat.of().parseHex(hex)),
                        new Dissection() {
                            @Override
                            public void describe(String text) {
                                lines.add(text);
                            }

                            @Override
                            public boolean knows(Decoder.Key key) {
                                return false;
                            }

                            @Override
                            public void next(Decoder.Key key, Message rest) {
                                throw new AssertionError("nothing follows TCP");
                            }

                            @Override
                            public void data(Message rest) {
                                lines.add(rest.toString());
                            }
                        });
        return lines;
    }
}

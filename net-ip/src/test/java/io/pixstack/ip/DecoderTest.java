package io.pixstack.ip;

import static org.assertj.core.api.Assertions.assertThat;

import io.pixstack.api.Message;
import io.pixstack.api.plugin.Decoder;
import io.pixstack.api.plugin.Dissection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.ServiceLoader;
import java.util.StringJoiner;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import net.jqwik.api.constraints.Size;
import org.junit.jupiter.api.Test;

class DecoderTest {
    @Test
    void describesLinuxsErrors() {
        assertThat(Packets.captured("icmp-errors"))
                .map(DecoderTest::decode)
                .contains(
                        "IPv4 10.1.0.1 > 10.2.0.2 ttl 1 length 84 DF | ICMP echo request id 11297 seq 1",
                        "IPv4 10.1.0.2 > 10.1.0.1 ttl 64 length 112 | ICMP time to live exceeded, for 10.1.0.1 > 10.2.0.2 protocol 1",
                        "IPv4 10.1.0.2 > 10.1.0.1 ttl 64 length 576 | ICMP fragmentation needed, MTU 1000, for 10.1.0.1 > 10.2.0.2 protocol 1",
                        "IPv4 10.1.0.1 > 10.1.0.2 ttl 64 length 30 DF | UDP 33622 > 9 length 2 | port 9 780a");
    }

    @Test
    void looksInsideOnlyTheFirstFragment() {
        assertThat(Packets.captured("icmp-fragmented-ping"))
                .map(DecoderTest::decode)
                .startsWith(
                        "IPv4 10.1.0.1 > 10.1.0.2 ttl 64 length 1500, fragment of 48250 at 0 | ICMP echo request id 11213 seq 1",
                        "IPv4 10.1.0.1 > 10.1.0.2 ttl 64 length 1500 protocol 1, fragment of 48250 at 1480 | 1480 bytes",
                        "IPv4 10.1.0.1 > 10.1.0.2 ttl 64 length 1068 protocol 1, last fragment of 48250 at 2960 | 1048 bytes");
    }

    @Test
    void saysWhatIsWrongAndHandsOnNoPartOfADatagram() {
        Message cut = Packets.captured("icmp-errors").get(6).setU8(8, 3).truncate(29);

        assertThat(decode(cut)).endsWith("bad checksum, truncated | UDP 33622 > 9 length 2, partial | 1 bytes");
    }

    @Property(seed = "1")
    void describesAnyBytes(
            @ForAll @IntRange(max = 7) int index,
            @ForAll @IntRange(max = 70) int length,
            @ForAll @Size(max = 5) List<@IntRange(max = 0x3fff) Integer> changes) {
        Message packet = Packets.captured("icmp-errors").get(index);
        changes.forEach(change -> packet.setU8((change >> 8) % packet.length(), change));

        assertThat(decode(packet.truncate(Math.min(length, packet.length())))).startsWith("IPv4 ");
    }

    private static String decode(Message packet) {
        Map<Decoder.Key, Decoder> decoders = new HashMap<>();
        ServiceLoader.load(Decoder.class).forEach(decoder -> decoder.keys().forEach(key -> decoders.put(key, decoder)));
        StringJoiner text = new StringJoiner(" | ");
        new Dissection() {
            @Override
            public void describe(String header) {
                text.add(header);
            }

            @Override
            public boolean knows(Decoder.Key key) {
                return decoders.containsKey(key) || key.equals(Decoder.Key.udpPort(9));
            }

            @Override
            public void next(Decoder.Key key, Message rest) {
                if (decoders.containsKey(key)) {
                    decoders.get(key).decode(key, rest, this);
                } else {
                    text.add("port " + key.number() + " " + rest);
                }
            }

            @Override
            public void data(Message rest) {
                text.add(rest.length() + " bytes");
            }
        }.next(Decoder.Key.linkType(101), packet);
        return text.toString();
    }
}

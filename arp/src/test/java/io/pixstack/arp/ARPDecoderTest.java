package io.pixstack.arp;

import static org.assertj.core.api.Assertions.assertThat;

import io.pixstack.api.Message;
import io.pixstack.api.plugin.Decoder;
import io.pixstack.api.plugin.Dissection;
import io.pixstack.arp.internal.ARPDecoder;
import java.util.ArrayList;
import java.util.List;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.Size;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ARPDecoderTest {
    @ParameterizedTest
    @CsvSource({
        "000108000604000172c9ade6c9600a0100010000000000000a010002, ARP who has 10.1.0.2? tell 10.1.0.1 at 72:c9:ad:e6:c9:60",
        "0001080006040002726adaee11800a01000272c9ade6c9600a010001, ARP 10.1.0.2 is at 72:6a:da:ee:11:80",
        "000300cc070400019c6082828240620a000001000000000000000a000002, ARP who has 10.0.0.2? tell 10.0.0.1 at N0AAA-1",
        "000300cc070400029c6084848440600a0000029c6082828240620a000001, ARP 10.0.0.2 is at N0BBB",
        "009988b501020007aa0102bb0304, ARP operation 7 from 0102 at aa to 0304",
        "000300cc070400019c60828282406200000000000000000000000a0000024100, 'ARP probe for 10.0.0.2 from N0AAA-1 (automatic, new)'",
        "000300cc070400089c6082828240620a0000019c60848484406000000000, Inverse ARP what address has N0BBB? tell 10.0.0.1 at N0AAA-1",
        "000300cc070400099c6084848440600a0000029c6082828240620a000001, Inverse ARP N0BBB has 10.0.0.2",
        "000108000604000172, ARP truncated"
    })
    void describesAnyHardware(String packet, String description) {
        assertThat(decode(Bench.hex(packet))).containsExactly(description);
    }

    @Property(seed = "1")
    void describesAnyBytes(@ForAll @Size(max = 60) byte[] bytes) {
        for (int i = 4; i < Math.min(6, bytes.length); i++) {
            bytes[i] = (byte) (bytes[i] & 0xf);
        }

        assertThat(decode(Message.of(bytes))).singleElement().asString().contains("ARP ");
    }

    private static List<String> decode(Message packet) {
        List<String> lines = new ArrayList<>();
        new ARPDecoder().decode(Decoder.Key.etherType(0x0806), packet, new Dissection() {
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
                throw new AssertionError("nothing follows ARP");
            }

            @Override
            public void data(Message rest) {}
        });
        return lines;
    }
}

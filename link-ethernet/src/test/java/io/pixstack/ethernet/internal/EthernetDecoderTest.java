package io.pixstack.ethernet.internal;

import static org.assertj.core.api.Assertions.assertThat;

import io.pixstack.api.Message;
import io.pixstack.api.plugin.Decoder;
import io.pixstack.api.plugin.Dissection;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.Size;
import org.junit.jupiter.api.Test;

class EthernetDecoderTest {
    private static final String ADDRESSES = "020000000002020000000001";
    private static final String ETHERNET = "Ethernet 02:00:00:00:00:01 > 02:00:00:00:00:02";
    private static final String IPV6_ADDRESSES = "fe800000000000000000000000000001ff020000000000000000000000000016";

    @Test
    void readsIPv6InAVLAN() {
        assertThat(decode(ADDRESSES + "8100a00786dd" + "6000000000160640" + IPV6_ADDRESSES
                        + "c0000050ffffffff000000025012040000000000" + "6869" + "0000"))
                .containsExactly(
                        ETHERNET,
                        "VLAN 7",
                        "IPv6 fe80::1 > ff02::16 hop limit 64 protocol 6 (TCP)",
                        "c0000050ffffffff0000000250120400000000006869");
    }

    @Test
    void readsICMPv6BehindOptions() {
        assertThat(decode(ADDRESSES + "86dd" + "60000000000d0001" + IPV6_ADDRESSES + "3a00050200000100" + "8000000007"))
                .endsWith("IPv6 options", "ICMPv6 type 128 (Echo Request) code 0", "07");
    }

    @Test
    void namesWhatItCannotRead() {
        assertThat(decode(ADDRESSES + "88b501")).containsExactly(ETHERNET + " type 0x88b5 (unknown)", "01");
        assertThat(decode(ADDRESSES + "0003424203")).containsExactly(ETHERNET + " 802.3 length 3", "424203");
        assertThat(decode(ADDRESSES)).containsExactly("Ethernet bad header", ADDRESSES);
    }

    @Property(seed = "1")
    void describesAnyBytesUnderAnyKey(@ForAll @Size(max = 80) byte[] bytes) {
        for (Decoder.Key key : new EthernetDecoder().keys()) {
            Lines out = new Lines();
            out.next(key, Message.of(bytes));
            assertThat(out.lines).hasSizeGreaterThan(1);
        }
    }

    private static List<String> decode(String hex) {
        Lines out = new Lines();
        out.next(Decoder.Key.linkType(1), Message.of(HexFormat.of().parseHex(hex)));
        return out.lines;
    }

    private static final class Lines implements Dissection {
        private final Decoder decoder = new EthernetDecoder();
        private final List<String> lines = new ArrayList<>();

        @Override
        public void describe(String text) {
            lines.add(text);
        }

        @Override
        public boolean knows(Decoder.Key key) {
            return decoder.keys().contains(key);
        }

        @Override
        public void next(Decoder.Key key, Message rest) {
            if (knows(key)) {
                decoder.decode(key, rest, this);
            } else {
                data(rest);
            }
        }

        @Override
        public void data(Message rest) {
            lines.add(rest.toString());
        }
    }
}

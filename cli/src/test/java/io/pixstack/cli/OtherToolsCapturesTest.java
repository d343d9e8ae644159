package io.pixstack.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.pixstack.node.observe.Dissector;
import java.util.HexFormat;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Packets as tcpdump and Wireshark write them on other links and systems. */
class OtherToolsCapturesTest {
    private static final String UDP = "00090009000a00006869";
    private static final String IPV4 = "4500001e0000000010115659c6336407c6336408" + UDP;
    private static final String ADDRESSES6 = "20010db800000000000000000000000720010db8000000000000000000000008";
    private static final String IPV6 = "60000000000a1140" + ADDRESSES6 + UDP;

    @ParameterizedTest
    @CsvSource(
            delimiter = ';',
            value = {
                "276; 0800000000000002000104060200000000010000" + IPV4
                        + "; sent | IPv4 198.51.100.7 > 198.51.100.8 ttl 16 length 30 | UDP",
                "113; 0000000300000000000000000000000200"
                        + "82a0a4a64040e0dc60c4c4c4406103f041; received | AX.25 n0bbb>APRS UI",
                "0; 02000000" + IPV4 + "; loopback | IPv4",
                "0; 0000001e" + IPV6 + "; loopback | IPv6",
                "108; 00000002" + IPV4 + "; loopback | IPv4",
                "101; " + IPV6 + "; IPv6 2001:db8::7 > 2001:db8::8 hop limit 64 | UDP 9 > 9",
                "12; " + IPV6 + "; UDP 9 > 9",
                "229; 60000000001a0040" + ADDRESSES6 + "2c000104000000001100000100000007" + UDP
                        + "; IPv6 options | IPv6 fragment | UDP",
                "229; 6000000000122c40" + ADDRESSES6 + "110005a800000007" + UDP + "; IPv6 fragment at 1448 | 10 bytes",
                "229; 6000000000001140" + ADDRESSES6 + UDP + "; UDP 9 > 9 length 2 | 2 bytes",
                "101; 450000000000000010110000c6336407c6336408" + UDP + "; length 30, offloaded | UDP 9 > 9",
                "101; 450000160000000010000000c6336407c63364086869; test packet | 2 bytes \"hi\"",
                "101; 450000340000000010110000c6336407c6336408020802080020000002010000"
                        + "00020000c0000200000000000000000000000003; RIPv1 response, 192.0.2.0 metric 3"
            })
    void isDescribed(int linkType, String hex, String description) {
        assertThat(Dissector.load().describe(linkType, HexFormat.of().parseHex(hex)))
                .contains(description);
    }
}

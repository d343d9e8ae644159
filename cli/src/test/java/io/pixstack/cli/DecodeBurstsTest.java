package io.pixstack.cli;

import static io.pixstack.cli.Invoked.pixstack;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class DecodeBurstsTest {
    @ParameterizedTest
    @ValueSource(
            strings = {
                "kiss: {tcp: 'h:800#'}, ax25: {callsign: N0CALL-#, dsr: true}",
                "kiss: {tcp: 'h:800#'}, ax25: {callsign: N0CALL-#}, arq: {}",
                "ethernet: {device: eth0}, arq: {compress: true}",
                "udp: {listen: '127.0.0.1:500#', neighbors: ['127.0.0.1:5001', '127.0.0.1:5002']}, arq: {compress: true}"
            })
    void aDeflatedPacketIsShownWithTheFrameThatCompletesIt(String layers, @TempDir Path folder) throws IOException {
        String node = "  n#: {interfaces: {l: {address: 10.0.0.#/24, layers: [" + layers + "]}}}\n";
        Path lab = Files.writeString(
                folder.resolve("lab.yaml"), "nodes:\n" + node.replace("#", "1") + node.replace("#", "2") + """
                links: [[n1, n2]]
                events: [{at: 10s, node: n1, run: ping n2 --count 2 --size 1400, expect: success}]
                """);
        String capture = folder.resolve("lab.pcapng").toString();
        assertThat(pixstack("lab", lab.toString(), "--pcap", capture).status()).isZero();

        assertThat(pixstack("decode", capture).out())
                .containsPattern(
                        "ARQ .*last.* deflated to .*IPv4 10.0.0.1 > 10.0.0.2 ttl 64 length 1428 .*echo request")
                .containsPattern("ARQ .*ack \\d+")
                .doesNotContain("malformed");
    }
}

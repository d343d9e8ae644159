package io.pixstack.it.plugin;

import static org.assertj.core.api.Assertions.assertThat;

import io.pixstack.api.Message;
import io.pixstack.api.file.Pcapng;
import io.pixstack.api.plugin.Decoder;
import io.pixstack.api.plugin.Dissection;
import io.pixstack.node.NodeSpec;
import io.pixstack.node.Plugins;
import io.pixstack.node.file.YAML;
import io.pixstack.node.lab.Lab;
import io.pixstack.node.lab.file.LabFiles;
import io.pixstack.node.observe.Dissector;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import org.example.beam.StampLayer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A filter that brings no decoder does not make {@code monitor}, or {@code decode}, misread what follows it. */
class FilterDecodingTest {
    @Test
    void aUDPLinkThatUsesARPLeavesAFiltersHeaderAlone() {
        Plugins plugins = Plugins.load().with(new StampLayer());
        String node =
                "{interfaces: {x: {address: 10.0.0.%d/24, layers: [udp: {listen: '127.0.0.1:%d', neighbors: ['127.0.0.1:%d']}, stamp]}}}";
        String file = "{nodes: {a: " + node.formatted(1, 5001, 5002) + ", b: " + node.formatted(2, 5002, 5001)
                + "}, links: [[a, b]]}";
        try (Lab lab = Lab.of(LabFiles.parse(YAML.parse(file, ""), plugins), plugins)) {
            List<String> frames = new ArrayList<>();
            var unused = lab.console("a").run("monitor", frames::add);

            assertThat(lab.reaches("a", "b")).isTrue();
            assertThat(frames)
                    .allMatch(line -> line.matches(".*UDP link .* stamp header .... . (ARP|IPv4 10).*"))
                    .hasSizeGreaterThan(3);
        }
    }

    @Test
    void onALinkOfRawIPAHeaderMayStartWithAnyNibble() {
        String packet = "4500001400000000400100000a0000010a000002";
        for (int nibble = 0; nibble < 16; nibble++) {
            byte[] frame = HexFormat.of().parseHex(Integer.toHexString(nibble) + "000" + packet);

            assertThat(Dissector.load().describe(Pcapng.LINKTYPE_RAW, "pixstack layers: slip stamp+2", frame))
                    .contains("| IPv4 10.0.0.1 > 10.0.0.2");
        }
    }

    @Test
    void aLayerWithADecoderOfItsOwnIsFoundAboveALinkOfRawIP() {
        Decoder mesh = new Decoder() {
            @Override
            public List<Key> keys() {
                return List.of(Key.layer("mesh"));
            }

            @Override
            public void decode(Key key, Message packet, Dissection out) {
                out.describe("mesh " + packet.getU8(0));
            }
        };

        assertThat(new Dissector(List.of(mesh))
                        .describe(Pcapng.LINKTYPE_RAW, "pixstack layers: slip mesh", new byte[] {8}))
                .isEqualTo("mesh 8");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "ethernet: {device: eth0}, stamp",
                "ethernet: {device: eth0}, stamp, arq, stamp",
                "ethernet: {device: eth0}, auth: {key: a long phrase that the club knows}, stamp",
                "ethernet: {device: eth0}, arq, stamp",
                "kiss: {serial: /dev/null}, ax25: {callsign: N0CALL-1}, arq, stamp",
                "kiss: {serial: /dev/null}, stamp, ax25: {callsign: N0CALL-1}",
                "kiss: {serial: /dev/null}, ax25: {callsign: N0CALL-1, dsr: true}, stamp"
            })
    void itsHeaderIsPassedOver(String layers) {
        Plugins plugins = Plugins.load().with(new StampLayer());
        NodeSpec node = NodeSpec.parse(
                YAML.parse("{interfaces: {x: {address: 10.0.0.1/24, layers: [" + layers + "]}}}", ""), "any", plugins);
        List<String> frames = new ArrayList<>();
        try (Lab lab = Lab.builder(plugins).nodes(node, 2).link("n0", "n1").build()) {
            var unused = lab.console("n0").run("monitor", frames::add);

            assertThat(lab.command("n0", "ping n1 --count 2").succeeded()).isTrue();
        }
        assertThat(frames)
                .anyMatch(line -> line.matches(".*stamp header [0-9a-f]{4} .*IPv4 10.0.0.1 > 10.0.0.2.*ICMP echo.*"))
                .noneMatch(line -> line.matches(".*(bad|malformed|cut short|ARP operation|truncated).*"));
    }
}

package io.pixstack.cli;

import io.pixstack.api.config.ConfigValue;
import io.pixstack.node.file.YAML;
import java.util.Collections;
import java.util.List;

/** Makes whole files of the parts that the docs show. */
final class Fragments {
    private static final String KISS = "- kiss: {tcp: \"127.0.0.1:8001\"}\n";
    private static final String AX25 = "- ax25: {callsign: N0CALL-1}\n";

    private static final String NODE = """
            interfaces:
              radio: {address: 10.44.0.1/24, layers: [kiss: {tcp: "127.0.0.1:8001"}, ax25: {callsign: N0CALL-1}]}
              lan: {address: 192.0.2.1/24, layers: [ethernet: {device: eth0}]}
              wire: {address: 10.9.0.1/30, layers: [udp: {listen: "127.0.0.1:5000", neighbors: {10.9.0.2: "127.0.0.1:5001"}}]}
            """;

    private static final String LAB = "nodes: {a: a.yaml, b: b.yaml, c: c.yaml, d: d.yaml}\n";
    private static final String LINKS = "links: [[a, b], [b, c], [a, d], [d, c]]\n";

    private Fragments() {}

    /** Returns the files that a block might be part of, the likeliest first. A whole file is its own only completion. */
    static List<String> completions(String block) {
        String text = block.stripTrailing().stripIndent() + "\n";
        if (!(YAML.parse(text, "") instanceof ConfigValue.Mapping mapping)) {
            return List.of(
                    withLayers(text),
                    withLayers(KISS + text),
                    withLayers(text + AX25),
                    withLayers(KISS + text + AX25),
                    NODE + "protocols:\n" + text,
                    NODE + "routes:\n" + text,
                    LAB + "links:\n" + text,
                    LAB + LINKS + "events:\n" + text,
                    LAB + LINKS + "traffic:\n" + text);
        }
        List<String> keys =
                mapping.entries().stream().map(entry -> entry.key().text()).toList();
        if (!Collections.disjoint(keys, List.of("interfaces", "nodes", "field"))) {
            return List.of(text);
        }
        if (keys.contains("layers")) {
            return List.of("interfaces:\n  radio:\n" + text.indent(4));
        }
        return List.of(
                NODE + text, LAB + (keys.contains("links") ? "" : LINKS) + text, "interfaces:\n" + text.indent(2));
    }

    private static String withLayers(String layers) {
        return "interfaces:\n  radio:\n    address: 10.44.0.1/24\n    layers:\n" + layers.indent(6);
    }
}

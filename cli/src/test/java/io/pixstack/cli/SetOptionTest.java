package io.pixstack.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.pixstack.node.Plugins;
import io.pixstack.node.file.OptionText;
import io.pixstack.node.lab.spec.LabSpec;
import io.pixstack.node.lab.workload.Datagrams;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import picocli.CommandLine;

class SetOptionTest {
    private static final String MESH = "../examples/radio-mesh.yaml";
    private static final List<String> ONE_HOP = List.of(
            "--movement", "../examples/manet/calibration/one-hop-move.tcl",
            "--traffic", "../examples/manet/calibration/one-hop-cbr.tcl");

    @TempDir
    Path folder;

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "kiss.air-rate=9600     | air-rate: 1200     | air-rate: 9600",
                "AIR-RATE=9600          | air-rate: 1200     | air-rate: 9600",
                "dsr.max-hops=1         | dsr: {cache: link} | dsr: {cache: link, max-hops: 1}",
                "ax25.dsr.max-hops=1    | dsr: {cache: link} | dsr: {cache: link, max-hops: 1}",
                "ax25.dsr=false         | dsr: {cache: link} | dsr: false",
                "ax25.dsr={max-hops: 1} | dsr: {cache: link} | dsr: {max-hops: 1}",
                "traffic.1.every=7s     | every: 40s         | every: 7s",
                "traffic.size=20        | size: 64           | size: 20",
                "links.loss=30%         | - [a, b]\\n  - {loss: 0,  | - {endpoints: [a, b], loss: 30%}\\n  - {loss: 30%,",
                "seed=9                 | seed: 1            | seed: 9",
                "expect.delivered=1     | seed: 1            | expect: {delivered: 1}"
            })
    void doesWhatEditingTheFileDoes(String setting, String before, String after) throws IOException {
        String node =
                "  %s: {interfaces: {r: {address: 10.0.0.%d/24, layers: [kiss: {tcp: 'localhost:1', air-rate: 1200},"
                        + " ax25: {callsign: N0CALL-%2$d, dsr: {cache: link}}]}}}\n";
        String lab = "nodes:\n" + node.formatted("a", 1) + node.formatted("b", 2) + node.formatted("c", 3) + """
                seed: 1
                duration: 3m
                links:
                  - [a, b]
                  - {loss: 0, endpoints: [b, c]}
                traffic:
                  - {from: a, to: c, size: 64, every: 30s}
                  - {from: b, to: a, size: 64, every: 40s, start: 9s}
                """;
        Path original = Files.writeString(folder.resolve("original.yaml"), lab);
        Path edited = Files.writeString(
                folder.resolve("edited.yaml"), lab.replace(before.translateEscapes(), after.translateEscapes()));
        assertThat(Invoked.pixstack("lab", original.toString(), "--json", "--set", setting)
                        .out())
                .contains("delivered")
                .isEqualTo(Invoked.pixstack("lab", edited.toString(), "--json").out())
                .isNotEqualTo(
                        Invoked.pixstack("lab", original.toString(), "--json").out());
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            quoteCharacter = '"',
            value = {
                "dsr.cach=link        | did you mean 'cache'?",
                "dsrr.cache=link      | did you mean 'dsr'?",
                "salvagin=false       | did you mean 'salvaging'?",
                "trafic.size=1        | did you mean 'traffic'?",
                "dsr.cache=lnk        | did you mean 'link'?",
                "rip.interfaces=radio | nothing in this lab is named 'rip.interfaces'",
                "links.los=1%         | did you mean 'loss'?",
                "links.loss=7         | 0% to 100%",
                "traffic.1.size=1     | numbered from 0 to 0",
                "field.range=200m     | this lab has no 'field'",
                "nodes.a.name=x       | single value",
                "dsr..cache=link      | single dots",
                "dsr.cache=           | the value is missing",
                "dsr.cache            | is not KEY=VALUE",
                "ax25.dsr={cach: x}   | did you mean 'cache'?"
            })
    void refusesWithTheCure(String setting, String cure) {
        Invoked lab = Invoked.pixstack("lab", MESH, "--set", setting);
        assertThat(lab.status()).isEqualTo(Main.BAD_INPUT);
        assertThat(lab.err()).startsWith("--set").contains(cure).hasLineCount(1);
    }

    @Test
    void reachesTheProtocolAndTheFlowsOfNS2Files() {
        LabSource source = CommandLine.populateCommand(
                new LabSource(),
                Stream.concat(
                                ONE_HOP.stream(),
                                Stream.of("--set=dsr.max-hops=7", "--set=traffic.every=2s", "--set=traffic.size=9"))
                        .toArray(String[]::new));
        LabSpec spec = source.read(Plugins.load());
        assertThat(spec.flows()).singleElement().satisfies(flow -> {
            assertThat(flow.workload().usualGap()).hasSeconds(2);
            assertThat(((Datagrams) flow.workload()).size()).isEqualTo(9);
        });
        assertThat(spec.nodes()).hasSize(2).allSatisfy(node -> {
            var dsr = node.protocols().get(0);
            assertThat(OptionText.given(dsr.options(), dsr.provider().options()))
                    .isEqualTo("max-hops: 7");
        });
    }
}

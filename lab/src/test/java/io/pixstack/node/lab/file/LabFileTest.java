package io.pixstack.node.lab.file;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.pixstack.api.config.BadInputException;
import io.pixstack.node.lab.Lab;
import io.pixstack.node.lab.Toys;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class LabFileTest {
    private static final String RADIOS = """
            nodes:
              a: {interfaces: {radio: {address: 10.0.0.1/24, layers: modem}}}
              b: {interfaces: {radio: {address: 10.0.0.1/24, layers: fast-modem}}}
              c: {interfaces: {wire: {layers: cable}}}
            """;

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', ignoreLeadingAndTrailingWhitespace = false, textBlock = """
              - [a, cc]|unknown node 'cc'; did you mean 'c'?
              - [a, c:wets]|c has no interface 'wets'; did you mean 'west'?
              - [c, b]|'b' has several interfaces; write one of b:west, b:east
              - [a, a]|a link needs two or more endpoints, all different
              - [a, b:west]|a:east is already linked to b:west
              - [a]|'[a]' is not allowed here; write two or more endpoints
              - [a: east, c]|write an endpoint as node:interface, with no space
              - {endpoints: [a, c], los: 5%}|unknown key 'los'; did you mean 'loss'?
              - {endpoints: [a, c], loss: 5}|'5' is not a share
            seed: one|'one' cannot be a seed
            duration: 10|'10' is not a time
            traffic: [{from: a, to: d, every: 1s}]|unknown node 'd'
            traffic: [{from: a, to: a, every: 1s}]|this flow is from a to itself
            traffic: [{from: a, to: c}]|'every' is missing
            traffic: [{from: a, to: c, every: 0s}]|'every' must be longer than zero
            traffic: [{from: a, to: c, every: 1s, jitter: 2s}]|'jitter' must be from zero to 'every'
            traffic: [{from: a, to: c, every: 1s, start: 5s, stop: 2s}]|'stop' must be later than 'start'
            traffic: [{from: a, to: c, every: 1s, size: 1001}]|udp carries at most 1000 bytes
            traffic: [{from: a, to: c, every: 1s, over: upd}]|a cannot carry traffic over 'upd'; set 'over': did you mean 'udp'?
            events: [{at: 1s}]|this event does nothing
            events: [{stop: a}]|'at' is missing
            events: [{at: 1s, stop: a, start: b}]|an event does one thing
            events: [{at: 1s, run: li}]|'node' is missing
            events: [{at: 1s, node: a, stop: true}]|'node' goes only with 'run'
            events: [{at: 1s, node: a, run: pokr c}]|a has no command 'pokr'; did you mean 'poke'?
            events: [{at: 1s, node: a, run: poke cc}]|'cc' is neither an address nor a node; did you mean 'c'?
            events: [{at: 1s, cut: [a, c]}]|no link joins a and c; a is linked to b:west
            expect: {delivery_ratio: 1}|unknown value 'delivery_ratio'; did you mean 'delivery-ratio'?
            """)
    void aMistakeIsRefusedWithItsLineAndCure(String line, String message) {
        assertThatThrownBy(() -> Toys.lab(Toys.row() + line).run())
                .isInstanceOf(BadInputException.class)
                .hasMessageStartingWith("lab.yaml:8: " + message);
    }

    @Test
    void aRadioIsLinkedNeitherToAWireNorAtARate() {
        assertThatThrownBy(() -> Toys.lab(RADIOS + "links: [[a, c]]"))
                .hasMessageStartingWith("lab.yaml:5: a:radio is a radio and c:wire is a wire");
        assertThatThrownBy(() -> Toys.lab(RADIOS + "links: [{endpoints: [a, b], rate: 9600}]"))
                .hasMessageContaining("set air-rate");
    }

    @Test
    void warnsOfWhatIsAllowedButProbablyNotMeant() {
        Lab lab = Toys.lab(RADIOS + "links: [[a, b]]\nduration: 1m\nevents: [{at: 2m, stop: a}]");

        assertThat(lab.warnings())
                .extracting(warning -> warning.split(";", 2)[0])
                .containsExactly(
                        "lab.yaml:3: a and b both have the address 10.0.0.1",
                        "lab.yaml:5: a:radio runs at 1200 bit/s and b:radio at 9600, so neither decodes the other",
                        "lab.yaml:4: c is in no link, so it reaches nobody",
                        "lab.yaml:7: this comes too late for a lab of 1m");
    }

    @Test
    void nodeFilesAreFoundBesideTheLabFileAndTakeItsNames(@TempDir Path folder) throws IOException {
        Files.writeString(folder.resolve("hill.yaml"), "name: hilltop\ninterfaces: {w: {layers: cable}}");
        Path file = Files.writeString(folder.resolve("lab.yaml"), "nodes: {a: hill.yaml}");
        assertThat(LabFiles.read(file, Toys.PLUGINS).nodes().get(0).name()).isEqualTo("a");

        Files.writeString(file, "nodes: [hill.yaml]");
        assertThat(LabFiles.read(file, Toys.PLUGINS).nodes().get(0).name()).isEqualTo("hilltop");

        Files.writeString(file, "nodes:\n  a: hil.yaml");
        assertThatThrownBy(() -> LabFiles.read(file, Toys.PLUGINS))
                .hasMessageStartingWith(file + ":2: ")
                .hasMessageContaining("hill.yaml");
        assertThatThrownBy(() -> LabFiles.read(folder.resolve("hill.yaml"), Toys.PLUGINS))
                .hasMessageContaining("this is a node file");
    }
}

package io.pixstack.node.lab;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.pixstack.api.config.BadInputException;
import io.pixstack.node.Plugins;
import io.pixstack.node.file.YAML;
import io.pixstack.node.lab.file.LabFiles;
import io.pixstack.node.lab.report.ResultsJSON;
import io.pixstack.node.lab.report.Summary;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Flows over a protocol that is not TCP. Connecting takes a second, and each further second carries 100 bytes. */
class StreamFlowTest {
    private final List<String> story = new ArrayList<>();

    @Test
    void aTransferIsTimedFromItsOwnStart() {
        Lab lab = run("traffic: {from: a, to: b, over: courier, bytes: 900, start: 20s}");

        assertThat(ResultsJSON.of(lab)).contains("""
                      "bytes_delivered": 900,
                      "goodput_bytes_per_s": 90.0,
                      "completed_s": 10.0,
                """, "\"failure\": null");
        assertThat(Summary.of(lab)).contains("  streams    900 bytes at 90.0 bytes/s, completed in 10s");
        assertThat(story).containsExactly("b: stream from a to b: 900 bytes at 90.0 bytes/s, completed in 10s");
    }

    @Test
    void withoutBytesAFlowSendsUntilItsStopAndNeverCompletes() {
        Transfer flow = total(run("traffic: {from: a, to: b, over: courier, stop: 20s}"));

        assertThat(flow).hasToString("1900 bytes at 95.0 bytes/s");
        assertThat(flow.completedIn()).isEmpty();
        assertThat(flow.completedRatio()).isEmpty();
        assertThat(story).isEmpty();
    }

    @Test
    void aStopLeavesATransferUnfinished() {
        Lab lab = run("traffic: {from: a, to: b, over: courier, bytes: 900, stop: 5s}");

        assertThat(total(lab)).hasToString("400 bytes at 80.0 bytes/s, unfinished");
        assertThat(ResultsJSON.of(lab)).contains("\"completed_s\": null", "\"completed_ratio\": 0.0");
    }

    @Test
    void exchangesAreTimedWithoutTheirPauses() {
        Transfer flow = total(
                run("traffic: {from: a, to: b, over: courier, request: 50, response: 300, count: 3, pause: 9.5s}"));

        assertThat(flow.exchanges()).isEqualTo(3);
        assertThat(flow.bytesDelivered()).isEqualTo(1050);
        assertThat(flow.p95Exchange()).contains(Duration.ofSeconds(4));
        assertThat(flow.meanExchange()).contains(Duration.ofSeconds(3));
        assertThat(flow.completedIn()).contains(Duration.ofSeconds(28));
    }

    @Test
    void theTotalLeavesOutTheTimeInWhichNoFlowIsUnderWay() {
        Lab lab = run("""
                traffic:
                  - {from: a, to: b, over: courier, bytes: 900}
                  - {from: a, to: b, every: 1m}
                  - {from: b, to: a, over: courier, bytes: 400, start: 2s}
                  - {from: a, to: b, over: courier, bytes: 900, start: 50s}
                expect: {goodput: 110, completion: 9s}
                """);

        assertThat(lab.streamResults().flows()).containsOnlyKeys(0, 2, 3);
        assertThat(total(lab)).hasToString("2200 bytes at 110 bytes/s, 3 of 3 flows completed, the slowest in 10s");
        assertThat(lab.results().verdicts())
                .extracting(verdict -> verdict.met() + " " + verdict.text())
                .containsExactly(
                        "true goodput at least 110 bytes/s: it is 110 bytes/s",
                        "false completion at most 9s: it is 10s");
    }

    @Test
    void oneUnfinishedFlowFailsAnExpectationOfCompletion() {
        Lab lab = run("""
                traffic: [{from: a, to: b, over: courier, bytes: 100}, {from: b, to: a, over: courier, bytes: 99999}]
                expect: {completion: 1h}
                """);

        assertThat(lab.results().passed()).isFalse();
        assertThat(lab.results().verdicts().get(0).text()).endsWith("1 of 2 flows completed");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            spoil: 250||200|what arrived after 250 bytes is not what was sent
            end-at: 250||250|the stream ended early, after 250 bytes
            ''|{at: 0s, stop: a}|0|a is stopped
            ''|{at: 0s, stop: b}|0|10.0.1.2 is \\x1b out
            ''|{at: 3.5s, stop: a}, {at: 4s, start: a}|200|a was stopped
            ''|{at: 3.5s, stop: b}, {at: 4s, start: b}|200|b was stopped
            """)
    void aFailureIsToldOnceWithItsReason(String options, String events, long bytes, String reason) {
        Lab lab = run(
                options,
                "traffic: {from: a, to: b, over: courier, bytes: 900}\nevents: [" + (events == null ? "" : events)
                        + "]");

        assertThat(total(lab).bytesDelivered()).isEqualTo(bytes);
        assertThat(Summary.of(lab).get(1)).endsWith("unfinished; failed: " + reason);
        assertThat(story).singleElement().asString().endsWith("stream from a to b failed: " + reason);
    }

    @Test
    void restartedNodesCarryLaterFlows() {
        Lab lab = run("""
                traffic: {from: a, to: b, over: courier, bytes: 900, start: 10s}
                events: [{at: 1s, stop: a}, {at: 1s, stop: b}, {at: 2s, start: a}, {at: 2s, start: b}]
                """);

        assertThat(total(lab).completedIn()).contains(Duration.ofSeconds(10));
    }

    @Test
    void closingTheLabIsNoFailure() {
        Lab lab = run("traffic: {from: a, to: b, over: courier}");
        lab.close();

        assertThat(total(lab).failure()).isEmpty();
        assertThat(story).isEmpty();
    }

    @Test
    void anEndlessFlowThatTakesNoTimeIsRefusedRatherThanRunForEver() {
        assertThatThrownBy(() -> run("step: 0s", "traffic: {from: a, to: b, over: courier}"))
                .isInstanceOf(BadInputException.class)
                .hasMessageStartingWith("lab.yaml:6: this flow's links take no time");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            bytes: 10|udp carries datagrams, and this flow is a stream; set 'over' to courier, or give it 'every'
            request: 10|udp carries datagrams
            over: courier, every: 1s|courier carries streams, and this flow is of datagrams; give it 'bytes'
            over: courier, size: 10|'every' is missing
            over: curier|a cannot carry traffic over 'curier'; set 'over': did you mean 'courier'?
            over: courier, bytes: 10, every: 1s|the keys {every, bytes} do not go together
            over: courier, bytes: 10, count: 2|the keys {count, bytes} do not go together
            over: courier, bytes: 10, workload: bulk|'bytes' does not go with 'workload'
            over: courier, bytes: 0|'0'
            """)
    void keysThatDoNotSuitAreRefusedWithTheCure(String keys, String message) {
        assertThatThrownBy(() -> run("traffic: {from: a, to: b, " + keys + "}"))
                .isInstanceOf(BadInputException.class)
                .hasMessageStartingWith("lab.yaml:6: ")
                .hasMessageContaining(message);
    }

    private static Transfer total(Lab lab) {
        return lab.streamResults().total();
    }

    private Lab run(String rest) {
        return run("", rest);
    }

    private Lab run(String options, String rest) {
        Plugins plugins = Toys.PLUGINS.with(new Courier());
        String text = """
                duration: 100s
                nodes:
                  a: {interfaces: {x: {address: 10.0.1.1/24, layers: cable}}, protocols: [flood, {courier: {%s}}]}
                  b: {interfaces: {x: {address: 10.0.1.2/24, layers: cable}}, protocols: [flood, courier]}
                links: [[a, b]]
                """.formatted(options) + rest;
        Lab lab = Lab.of(LabFiles.parse(YAML.parse(text, "lab.yaml"), plugins), plugins);
        lab.addListener(happening -> {
            if (happening.text().startsWith("stream")) {
                story.add(happening.node() + ": " + happening.text());
            }
        });
        lab.run();
        return lab;
    }
}

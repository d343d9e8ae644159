package io.pixstack.node.lab;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.entry;

import io.pixstack.api.config.Location;
import io.pixstack.node.lab.spec.LabSpec;
import io.pixstack.node.lab.workload.DatagramFlow;
import io.pixstack.node.lab.workload.DatagramWorkload;
import io.pixstack.node.lab.workload.Workload;
import io.pixstack.node.observe.NodeObserver;
import io.pixstack.node.observe.NodeView;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class LabTest {
    private final List<String> story = new ArrayList<>();

    private Lab lab(String text) {
        return Lab.of(Toys.spec(text), Toys.PLUGINS, List.of(new LabObserver() {
            @Override
            public void happened(Happening each) {
                story.add(each.at().toSeconds() + " " + each.node() + " " + each.text());
            }
        }));
    }

    @Test
    void tellsOfEventsOutputNotesAndPathsWithNamesForAddresses() {
        lab(Toys.row() + """
                traffic: [{from: a, to: 10.0.1.3, every: 10s, start: 2s}]
                events:
                  - {at: 1s, node: a, run: poke c}
                  - {at: 1m, cut: [b:east, c]}
                """).run();

        assertThat(story)
                .containsExactly(
                        "1 a poke c",
                        "1 a poking 10.0.1.3",
                        "1 c poked along a > c",
                        "2 c traffic from a first arrives, by a > b > c",
                        "60  link between b:east and c cut");
    }

    @Test
    void aFlowSendsFromItsStartUntilItsStopOrItsCountOrTheEnd() {
        LabResults results = lab(Toys.row() + """
                duration: 100s
                traffic:
                  - {from: a, to: c, every: 10s}
                  - {from: a, to: c, every: 10s, start: 5s, stop: 35s}
                  - {from: c, to: b, every: 1s, count: 7}
                """).run();

        assertThat(results.flows())
                .extracting(flow -> flow.traffic().delivered())
                .containsExactly(10L, 3L, 7L);
        assertThat(results.total().sent()).isEqualTo(20);
    }

    @Test
    void aRestartedNodeReceivesAgainAndAStoppedOneSendsNothing() {
        LabResults results = lab(Toys.row() + """
                duration: 100s
                traffic: [{from: a, to: c, every: 10s}, {from: c, to: b, every: 10s}]
                events: [{at: 15s, stop: c}, {at: 45s, start: c}]
                """).run();

        assertThat(results.flows().get(0).traffic().drops()).containsExactly(entry("wire.stopped", 3L));
        assertThat(results.flows().get(0).traffic().delivered()).isEqualTo(7);
        assertThat(results.flows().get(1).traffic().sent()).isEqualTo(7);
    }

    @Test
    void aStoppedNodeKeepsItsNameButRunsNoCommand() {
        Lab lab = lab(Toys.row());
        assertThat(lab.command("a", "poke c").succeeded()).isTrue();
        lab.stop("c");

        assertThat(lab.command("a", "poke c")).isEqualTo(new Lab.Reply(false, List.of("poking 10.0.1.3")));
        assertThatThrownBy(() -> lab.command("c", "li")).hasMessage("c is stopped; start it first");
    }

    @Test
    void aCommandFailsWhenItsNodeIsStoppedUnderIt() {
        Lab lab = lab(Toys.row("", "relay: false", "") + """
                events: [{at: 0s, node: a, run: poke c, expect: success}, {at: 500ms, stop: a}]
                """);

        assertThat(lab.command("a", "poke c").succeeded()).isFalse();
        assertThat(lab.run().verdicts().get(0).text()).endsWith("the node was stopped");
    }

    @Test
    void judgesEachExpectation() {
        LabResults results = lab(Toys.row() + """
                duration: 100s
                traffic: [{from: a, to: c, every: 10s}]
                events:
                  - {at: 45s, cut: [b, c]}
                  - {at: 50s, node: a, run: poke c, expect: failure}
                  - {at: 60s, node: a, run: poke c, expect: success}
                expect: {delivery-ratio: 50%, delivered: 6, latency-p95: 15ms, mean-hops: 1.5}
                """).run();

        assertThat(results.passed()).isFalse();
        assertThat(results.verdicts())
                .extracting(verdict -> verdict.met() + " " + verdict.text())
                .containsExactly(
                        "true 'poke c' on a at 50s to fail: it failed",
                        "false 'poke c' on a at 1m to succeed: it failed",
                        "true delivery-ratio at least 0.5: it is 0.5",
                        "false delivered at least 6: it is 5",
                        "true latency-p95 at most 15ms: it is 15ms",
                        "false mean-hops at most 1.5: it is 2");
    }

    @Test
    void anObserverThatFailsAtTheEndLeavesNoNodeRunning() {
        Lab lab = lab(Toys.row());
        lab.observe(new NodeObserver() {
            @Override
            public void stopping(NodeView node) {
                throw new IllegalStateException(node.name());
            }

            @Override
            public void finished() {
                story.add("finished");
            }
        });

        assertThatThrownBy(lab::close).hasMessage("a");
        assertThat(List.of("a", "b", "c")).noneMatch(lab::isRunning);
        assertThat(story).containsExactly("finished");
    }

    @Test
    void aWorkloadSendsOnlyBetweenItsFlowsStartAndStop() {
        Workload everySecond = new DatagramWorkload() {
            @Override
            public void start(DatagramFlow flow) {
                for (int second = 0; second < 10; second++) {
                    flow.schedule(Duration.ofSeconds(second), () -> flow.send(new byte[1]));
                }
            }

            @Override
            public int size() {
                return 1;
            }
        };
        LabSpec.Flow flow = new LabSpec.Flow(
                "a", "c", "udp", everySecond, Duration.ofSeconds(5), Duration.ofSeconds(7), Location.NOWHERE);

        assertThat(Lab.of(Toys.spec(Toys.row()).withTraffic(List.of(flow)), Toys.PLUGINS)
                        .run()
                        .total()
                        .sent())
                .isEqualTo(2);
    }

    @Test
    void aRatioIsNotMetWhenNothingWasSent() {
        assertThat(lab(Toys.row() + "expect: {delivery-ratio: 0}").run().passed())
                .isFalse();
    }

    @Test
    void withNoDurationALabOutlastsItsEvents() {
        assertThat(Toys.spec(Toys.row()).duration()).isEqualTo(Duration.ofMinutes(10));
        assertThat(Toys.spec(Toys.row() + "events: [{at: 1h, stop: a}]").duration())
                .isEqualTo(Duration.ofMinutes(61));
    }
}

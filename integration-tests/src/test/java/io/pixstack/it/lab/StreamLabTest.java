package io.pixstack.it.lab;

import static org.assertj.core.api.Assertions.assertThat;

import io.pixstack.it.Project;
import io.pixstack.node.Plugins;
import io.pixstack.node.lab.Lab;
import io.pixstack.node.lab.LabResults;
import io.pixstack.node.lab.Transfer;
import io.pixstack.node.lab.file.LabOverrides;
import io.pixstack.node.lab.report.ResultsJSON;
import io.pixstack.node.lab.spec.LabSpec;
import io.pixstack.node.lab.workload.Connection;
import io.pixstack.node.lab.workload.StreamFlow;
import io.pixstack.node.lab.workload.StreamWorkload;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The lab's flows over TCP. */
class StreamLabTest {
    private static final Plugins PLUGINS = Plugins.load();
    private static final Path EXAMPLES = Project.ROOT.resolve("examples");

    @ParameterizedTest
    @ValueSource(longs = {1, 2, 3, 4, 5})
    void aFileCrossesThreeLossyHopsAtElevenPercentOfTheAirRate(long seed) {
        try (Lab lab = run(example("radio-line.yaml").withSeed(seed))) {
            Transfer file = lab.streamResults().total();

            assertThat(file.bytesDelivered()).isEqualTo(40_960);
            assertThat(file.goodput().orElseThrow()).isGreaterThanOrEqualTo(0.11 * 9600 / 8);
            assertThat(lab.results().flows().get(0).path()).containsExactly("a", "b", "c", "d");
        }
    }

    @ParameterizedTest
    @ValueSource(longs = {1, 2, 3, 4, 5})
    void aTransferSurvivesTheDeathOfItsRelay(long seed) {
        try (Lab lab = Lab.of(example("radio-transfer.yaml").withSeed(seed), PLUGINS)) {
            lab.runFor(Duration.ofMinutes(4));
            assertThat(lab.results().flows().get(0).path()).containsExactly("a", "b", "c");
            assertThat(lab.streamResults().total().bytesDelivered()).isBetween(1L, 20_479L);

            assertThat(lab.run().flows().get(0).path()).containsExactly("a", "d", "c");
            assertThat(lab.streamResults().total().completedRatio()).hasValue(1);
        }
    }

    @ParameterizedTest
    @ValueSource(longs = {2, 3})
    void everyFlowInACrowdCompletes(long seed) {
        try (Lab lab = run(example("crowded-transfers.yaml").withSeed(seed))) {
            assertThat(lab.streamResults().flows().values())
                    .hasSize(40)
                    .allSatisfy(flow -> assertThat(flow.bytesDelivered()).isEqualTo(50_000));
        }
    }

    @Test
    void flowsBetweenOnePairAreKeptApartAndRepeatWithTheSeed() {
        LabSpec spec = example("radio-line.yaml", """
                traffic=[{from: a, to: b, over: tcp, bytes: 3000}, {from: a, to: b, over: tcp, bytes: 5000},
                  {from: b, to: a, over: tcp, request: 10, response: 2000, count: 3}]""");
        try (Lab lab = run(spec);
                Lab again = run(spec)) {
            assertThat(lab.streamResults().flows().values())
                    .extracting(Transfer::bytesDelivered)
                    .containsExactly(3000L, 5000L, 6030L);
            LabResults.Flow exchanges = lab.results().flows().get(2);
            assertThat(exchanges.path()).containsExactly("b", "a");
            assertThat(exchanges.traffic().delivered())
                    .as("the packets of both directions")
                    .isGreaterThanOrEqualTo(9);
            assertThat(ResultsJSON.of(again)).isEqualTo(ResultsJSON.of(lab));
        }
    }

    @Test
    void theChannelFallsQuietSoonAfterAFlowsStop() {
        try (Lab lab = Lab.of(example("radio-line.yaml", "traffic={from: a, to: b, over: tcp, stop: 1m}"), PLUGINS)) {
            lab.runFor(Duration.ofMinutes(1));
            long bytes = lab.streamResults().total().bytesDelivered();
            lab.runFor(Duration.ofMinutes(1));
            long frames = lab.results().transmissions();

            assertThat(lab.run().transmissions()).isEqualTo(frames);
            assertThat(lab.streamResults().total().goodput()).hasValue(bytes / 60.0);
            assertThat(lab.streamResults().total().failure()).isEmpty();
        }
    }

    @Test
    void aWorkloadOfOnesOwnCanMakeAConnectionForEachPage() {
        StreamWorkload pages = new StreamWorkload() {
            @Override
            public void start(StreamFlow flow) {
                fetch(flow, 3);
            }

            @Override
            public boolean isFinite() {
                return true;
            }

            private void fetch(StreamFlow flow, int left) {
                Duration asked = flow.now();
                Connection connection = flow.connect();
                connection.destination().send(2000);
                connection.source().onArrival(arrived -> {
                    if (arrived == 2000) {
                        flow.exchanged(flow.now().minus(asked));
                        connection.close();
                        if (left == 1) {
                            flow.complete();
                        } else {
                            fetch(flow, left - 1);
                        }
                    }
                });
            }
        };
        LabSpec line = example("radio-line.yaml");
        try (Lab lab = Lab.builder(PLUGINS)
                .node(line.nodes().get(0))
                .node(line.nodes().get(1))
                .link("a", "b")
                .flow("a", "b", "tcp", pages, Duration.ZERO)
                .build()) {
            lab.run();

            assertThat(lab.streamResults().total().exchanges()).isEqualTo(3);
            assertThat(lab.streamResults().total().bytesDelivered()).isEqualTo(6000);
            assertThat(lab.streamResults().total().completedIn()).isPresent();
        }
    }

    @Test
    void anNS2FilesPacketSizeWindowAndSinkShapeWhatIsSent(@TempDir Path folder) throws IOException {
        Files.writeString(folder.resolve("ftp.tcl"), """
                set tcp [$ns_ create-connection TCP $node_(0) TCPSink $node_(1) 0]
                $tcp set packetSize_ 300
                set ftp [$tcp attach-app FTP]
                $ns_ at 1 "$ftp produce 100"
                $ns_ at 5 "$ftp producemore 100"
                """);
        Path file = Files.writeString(folder.resolve("lab.yaml"), "field: {nodes: 2, line: {}}\ntraffic: ftp.tcl");
        try (Lab usual = run(LabOverrides.NONE.read(file, PLUGINS));
                Lab narrow = run(LabOverrides.parse(List.of("traffic.window=1")).read(file, PLUGINS))) {
            assertThat(usual.streamResults().total().bytesDelivered()).isEqualTo(60_000);
            assertThat(usual.results().total().sent()).isEqualTo(200);
            assertThat(usual.results().transmissions())
                    .as("an acknowledgement for each")
                    .isGreaterThan(400);
            assertThat(usual.results().total().p95Latency().orElseThrow()).isGreaterThan(Duration.ofMillis(20));
            assertThat(narrow.results().total().p95Latency().orElseThrow()).isLessThan(Duration.ofMillis(5));
        }
    }

    private static LabSpec example(String name, String... settings) {
        return LabOverrides.parse(List.of(settings)).read(EXAMPLES.resolve(name), PLUGINS);
    }

    private static Lab run(LabSpec spec) {
        Lab lab = Lab.of(spec, PLUGINS);
        lab.run();
        return lab;
    }
}

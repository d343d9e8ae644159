package io.pixstack.cli.internal.sweep;

import static org.assertj.core.api.Assertions.assertThat;

import io.pixstack.node.Plugins;
import io.pixstack.node.lab.internal.LabSpec;
import io.pixstack.node.lab.internal.Simulation;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;

class WorkersTest {
    private static final Plugins PLUGINS = Plugins.load();
    private static final LabSpec MESH = LabSpec.read(Path.of("../examples/radio-mesh.yaml"), PLUGINS);
    private static final List<Plan.Trial> TRIALS = new Plan(List.of(), List.of(1L, 2L, 3L)).trials();

    private final List<Row> rows = new ArrayList<>();

    @Test
    void aRunThatFailsLosesNoOther() {
        new Workers(
                        TRIALS,
                        trial -> new Simulation(MESH, PLUGINS, happening -> {
                            if (trial.seed() == 2) {
                                throw new StackOverflowError("a\nlayer");
                            }
                        }),
                        2)
                .run(rows::add);
        assertThat(rows).extracting(Row::status).containsExactly(Row.Status.OK, Row.Status.FAILED, Row.Status.OK);
        assertThat(rows.get(1).problem()).isEqualTo("java.lang.StackOverflowError: a\\x0alayer");
        assertThat(SweepCSV.means(new Heading(List.of(), 3, "", ""), rows).get(1))
                .startsWith("2,0,1,");
    }

    @Test
    void stoppingKeepsTheFinishedRunsAndNoHalfOfOne() {
        CompletableFuture<Workers> workers = new CompletableFuture<>();
        workers.complete(new Workers(
                TRIALS,
                trial -> new Simulation(MESH, PLUGINS, happening -> {
                    if (trial.seed() == 2) {
                        workers.join().stop();
                    }
                }),
                1));
        workers.join().run(rows::add);
        assertThat(rows).extracting(Row::seed).containsExactly(1L);
    }
}

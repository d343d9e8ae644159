package io.pixstack.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.pixstack.node.Plugins;
import io.pixstack.node.lab.Happening;
import io.pixstack.node.lab.Lab;
import io.pixstack.node.lab.file.LabFiles;
import io.pixstack.node.lab.spec.LabSpec;
import io.pixstack.node.lab.sweep.Plan;
import io.pixstack.node.lab.sweep.Row;
import io.pixstack.node.lab.sweep.Sweep;
import io.pixstack.node.lab.sweep.SweepResults;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;

class SweepTest {
    private static final Plugins PLUGINS = Plugins.load();
    private static final LabSpec MESH = LabFiles.read(Path.of("../examples/radio-mesh.yaml"), PLUGINS);
    private static final Plan PLAN = new Plan(List.of(), List.of(1L, 2L, 3L));

    private final List<Row> rows = new ArrayList<>();

    private static Lab listened(Consumer<Happening> listener) {
        Lab lab = Lab.of(MESH, PLUGINS);
        lab.addListener(listener);
        return lab;
    }

    @Test
    void aRunThatFailsLosesNoOther() {
        new Sweep(
                        PLAN.trials(),
                        trial -> listened(happening -> {
                            if (trial.seed() == 2) {
                                throw new StackOverflowError("a\nlayer");
                            }
                        }),
                        2)
                .run(rows::add);
        assertThat(rows).extracting(Row::status).containsExactly(Row.Status.OK, Row.Status.FAILED, Row.Status.OK);
        assertThat(rows.get(1).problem()).isEqualTo("java.lang.StackOverflowError: a\\x0alayer");
        SweepResults results = SweepResults.of(PLAN, "", List.of(), false);
        rows.forEach(results::add);
        assertThat(results.means().get(1)).startsWith("2,0,1,");
    }

    @Test
    void stoppingKeepsTheFinishedRunsAndNoHalfOfOne() {
        CompletableFuture<Sweep> workers = new CompletableFuture<>();
        workers.complete(new Sweep(
                PLAN.trials(),
                trial -> listened(happening -> {
                    if (trial.seed() == 2) {
                        workers.join().stop();
                    }
                }),
                1));
        workers.join().run(rows::add);
        assertThat(rows).extracting(Row::seed).containsExactly(1L);
    }
}

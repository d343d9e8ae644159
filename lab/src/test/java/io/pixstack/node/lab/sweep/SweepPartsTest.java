package io.pixstack.node.lab.sweep;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.pixstack.node.lab.Lab;
import java.math.BigDecimal;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

/** What a program that builds its own sweep can get wrong. */
class SweepPartsTest {
    private final Plan plan = new Plan(List.of(new Dimension("loss", List.of("0", "1"))), List.of(1L));

    @Test
    void aSweepWithNoJobsIsRefusedSinceItWouldNeverEnd() {
        assertThatThrownBy(() -> new Sweep(plan.trials(), trial -> Lab.builder().build(), 0))
                .hasMessageContaining("at least one job");
    }

    @Test
    void aShardThatDoesNotExistIsRefused() {
        assertThatThrownBy(() -> new Shard(0, 4)).hasMessageContaining("no shard 0");
        assertThatThrownBy(() -> new Shard(5, 4)).hasMessageContaining("no shard 5");
    }

    @Test
    void neitherARowNorATrialCanBeChanged() {
        Map<Figure, BigDecimal> figures = new EnumMap<>(Map.of(Figure.SENT, BigDecimal.TEN));
        Row row = new Row(1, List.of(), 1, Row.Status.OK, figures, Map.of(), "");
        figures.clear();

        assertThat(row.figures()).containsOnlyKeys(Figure.SENT).isUnmodifiable();
        assertThat(plan.trials().get(0).values()).isUnmodifiable();
    }
}

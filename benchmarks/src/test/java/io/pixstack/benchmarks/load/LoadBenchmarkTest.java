package io.pixstack.benchmarks.load;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.pixstack.benchmarks.Findings;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class LoadBenchmarkTest {
    @Test
    void eachShapeGetsATableAndACurve(@TempDir Path folder) throws IOException {
        List<String> lines = new ArrayList<>();

        LoadBenchmark.run(
                Settings.parse("--stations", "4", "--loads", "20,5", "--seeds", "1", "--minutes", "5"),
                folder,
                new Findings(lines::add));

        assertThat(lines)
                .filteredOn(line -> line.matches("\\| 20% \\| [12]\\d\\.\\d% .*"))
                .hasSize(3);
        assertThat(folder.resolve("load.svg")).content().contains("<polyline", "shared", "star", "grid");
    }

    @Test
    void aCollapseOnOneSeedIsNotAveragedAway() {
        Curve curve = new Curve(
                Shape.STAR,
                List.of(
                        new Curve.Point(50, List.of(new Trial(40, 1), new Trial(40, 1))),
                        new Curve.Point(200, List.of(new Trial(50, 1), new Trial(10, 1)))));

        assertThat(curve.leastKept()).isEqualTo(0.25);
    }

    @Test
    void aWrongValueIsRefusedWithItsRange() {
        assertThatThrownBy(() -> Settings.parse("--loads", "5,")).hasMessageContaining("from 1 to 1000");
    }
}

package io.pixstack.node.lab.sweep;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class AxisTest {
    @Test
    void aLongNameKeepsWhatSetsItApart() {
        List<String> names = List.of("scen/move-p0-a.tcl", "scen/move-p30-a.tcl");
        assertThat(names).map(Axis.of("", names)::label).containsExactly("p0", "p30");
    }

    @Test
    void placesQuantitiesToScaleAndNamesEvenly() {
        assertThat(Axis.of("", List.of("40%", "0", "10%")).places().values()).containsExactly(0.0, 0.25, 1.0);
        assertThat(Axis.of("", List.of("500ms", "1s", "2.5s")).places().values())
                .containsExactly(0.0, 0.25, 1.0);
        assertThat(Axis.of("", List.of("path", "link")).places())
                .containsExactly(Map.entry("path", 0.25), Map.entry("link", 0.75));
    }
}

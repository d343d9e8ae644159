package io.pixstack.node.lab;

import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.pixstack.api.config.BadInputException;
import io.pixstack.api.config.Location;
import io.pixstack.node.Plugins;
import io.pixstack.node.lab.spec.LabSpec;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;

class LabSpecTest {
    private record Dance() implements LabSpec.Action {}

    @Test
    void anActionOfAProgramsOwnIsRefusedAtItsPlace() {
        LabSpec.Step step = new LabSpec.Step(Duration.ZERO, new Dance(), new Location("mine", 3));

        assertThatThrownBy(() -> Lab.of(LabSpec.EMPTY.withEvents(List.of(step)), Plugins.load()))
                .isInstanceOf(BadInputException.class)
                .hasMessageContainingAll("mine:3", "Dance");
    }
}

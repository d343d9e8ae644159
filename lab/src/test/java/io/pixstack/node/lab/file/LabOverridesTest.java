package io.pixstack.node.lab.file;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertThrows;

import io.pixstack.api.config.BadInputException;
import io.pixstack.node.Plugins;
import io.pixstack.node.file.YAML;
import org.junit.jupiter.api.Test;

class LabOverridesTest {
    @Test
    void knowsEveryKeyOfALabFile() {
        String refusal = String.valueOf(assertThrows(
                        BadInputException.class, () -> LabFiles.parse(YAML.parse("zzzzzzzzzz: 1", ""), Plugins.of()))
                .getMessage());
        assertThat(refusal.replaceFirst(".*the choices are ", "").split(", ", -1))
                .containsExactlyInAnyOrderElementsOf(LabOverrides.LAB_KEYS);
    }
}

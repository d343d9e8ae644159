package io.pixstack.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.pixstack.node.NodeSpec;
import io.pixstack.node.Plugins;
import io.pixstack.node.lab.Lab;
import io.pixstack.node.lab.file.LabOverrides;
import io.pixstack.node.lab.spec.LabSpec;
import io.pixstack.node.observe.NodeView;
import java.io.ByteArrayOutputStream;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The live page reads a node's tables every second, which is harmless only if reading them changes nothing. */
class WatchingTest {
    @ParameterizedTest
    @CsvSource({
        "club.yaml, 1800, seed=1",
        "radio-grid.yaml, 300, dsr.cache=path",
        "fading-mesh.yaml, 120, seed=1",
        "moving-mesh.yaml, 40, protocols=aodv",
        "keynet-radio.yaml, 600, seed=1",
        "seven-cities.yaml, 100, seed=1"
    })
    void readingEveryTableChangesNoFrame(String example, int seconds, String setting) {
        Plugins plugins = Plugins.load();
        LabSpec spec = LabOverrides.parse(List.of(setting)).read(Path.of("..", "examples", example), plugins);

        byte[] unwatched = capture(spec, plugins, seconds, node -> {});
        byte[] watched = capture(spec, plugins, seconds, node -> node.tables().forEach(node::read));

        assertThat(unwatched).hasSizeGreaterThan(2000);
        assertThat(Arrays.mismatch(watched, unwatched))
                .as("the first byte that differs")
                .isEqualTo(-1);
    }

    private static byte[] capture(LabSpec spec, Plugins plugins, int seconds, Consumer<NodeView> watch) {
        ByteArrayOutputStream frames = new ByteArrayOutputStream();
        try (Lab lab = Lab.of(spec, plugins)) {
            lab.captureTo(frames);
            for (int look = 0; look < 100; look++) {
                lab.runFor(Duration.ofSeconds(seconds).dividedBy(100));
                spec.nodes().stream()
                        .map(NodeSpec::name)
                        .filter(lab::isRunning)
                        .forEach(name -> watch.accept(lab.view(name)));
            }
        }
        return frames.toByteArray();
    }
}

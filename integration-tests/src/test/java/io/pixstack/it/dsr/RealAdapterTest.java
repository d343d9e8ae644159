package io.pixstack.it.dsr;

import static org.assertj.core.api.Assertions.assertThat;

import io.pixstack.api.Controls;
import io.pixstack.api.LinkTiming;
import io.pixstack.it.Project;
import io.pixstack.node.lab.Lab;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The classic moving field, on adapters that tell their hosts only what real ones do. */
class RealAdapterTest {
    @Test
    void theClassicLoadArrives(@TempDir Path folder) {
        // All flows have started after three minutes.
        String field = """
                duration: 4m
                field:
                  movement: '%1$s/move-p0-a.tcl'
                  wifi: {reports-delivery: false, overhears: false}
                traffic: '%1$s/cbr-a.tcl'
                """.formatted(Project.ROOT.resolve("examples/manet"));
        try (Lab lab = Lab.load(Project.write(folder.resolve("lab.yaml"), field))) {
            LinkTiming claimed = lab.stack("n0")
                    .interfaces()
                    .get(0)
                    .link()
                    .xControl(Controls.TIMING)
                    .orElseThrow();
            assertThat(claimed.bitRate()).isEqualTo(LinkTiming.FAST_WIRE.bitRate());

            assertThat(lab.run().total().deliveryRatio().orElseThrow()).isGreaterThan(0.95);
        }
    }
}

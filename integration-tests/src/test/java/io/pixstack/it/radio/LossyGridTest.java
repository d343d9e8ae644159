package io.pixstack.it.radio;

import static org.assertj.core.api.Assertions.assertThat;

import io.pixstack.it.Project;
import io.pixstack.node.lab.Lab;
import io.pixstack.node.lab.LabResults;
import java.time.Duration;
import org.junit.jupiter.api.Test;

/** Two flows across nine stations at 1200 bit/s, with a tenth of all frames lost and hidden stations everywhere. */
class LossyGridTest {
    @Test
    void nearlyEverythingArrivesAndNothingTwice() {
        long sent = 0;
        long delivered = 0;
        Duration airtime = Duration.ZERO;
        for (int seed = 1; seed <= 10; seed++) {
            try (Lab lab = Lab.load(Project.ROOT.resolve("examples/radio-grid.yaml"), seed)) {
                LabResults results = lab.run();
                assertThat(results.total().duplicates()).isZero();
                sent += results.total().sent();
                delivered += results.total().delivered();
                airtime = airtime.plus(results.airtime());
            }
        }

        System.out.printf(
                "grid: %d of %d delivered, %d ms of airtime each%n", delivered, sent, airtime.toMillis() / delivered);
        assertThat(sent).isEqualTo(2400);
        assertThat((double) delivered / sent).isGreaterThanOrEqualTo(0.95);
    }
}

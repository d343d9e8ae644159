package io.pixstack.tncserver;

import static org.assertj.core.api.Assertions.assertThat;

import io.pixstack.api.LinkTiming;
import java.time.Duration;
import org.junit.jupiter.api.Test;

class FlushBudgetTest {
    private static final long SECOND = 1_000_000_000;
    private static final LinkTiming SLOW = new LinkTiming(1200, 19, Duration.ofMillis(400), Duration.ofMillis(400), 8);

    private final FlushBudget budget = new FlushBudget(SLOW);

    @Test
    void maxFrameIsWhatOneHopCarriesInThirtySeconds() {
        assertThat(FlushBudget.maxFrame(SLOW)).isEqualTo(14);
        assertThat(FlushBudget.maxFrame(LinkTiming.FAST_WIRE)).isEqualTo(63);
    }

    @Test
    void aLongPathIsHeldToItsShareUntilItHasCarriedMore() {
        assertThat(budget.report(3, 3, false, 0, 0)).isEqualTo(3);
        assertThat(budget.report(4, 3, false, 0, 0)).isEqualTo(15);
        assertThat(budget.report(6, 3, false, 6 * 256, 10 * SECOND)).isEqualTo(6);
        assertThat(budget.report(6, 3, true, 6 * 256, 10 * SECOND)).isEqualTo(15);
        assertThat(budget.report(6, 3, false, 6 * 256, 31 * SECOND)).isEqualTo(15);
    }
}

package io.pixstack.sim;

import static org.assertj.core.api.Assertions.assertThat;

import io.pixstack.api.util.RateLimit;
import io.pixstack.sim.kit.TestStack;
import java.time.Duration;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class RateLimitTest {
    private final TestStack test = new TestStack();
    private final RateLimit limit = new RateLimit(test.context(), Duration.ofSeconds(2), 3);

    private long allowedOfTen() {
        return IntStream.range(0, 10).filter(i -> limit.tryAcquire()).count();
    }

    @Test
    void allowsABurstAndThenOneInEachInterval() {
        assertThat(allowedOfTen()).isEqualTo(3);

        test.advance(Duration.ofMillis(1999));
        assertThat(allowedOfTen()).isZero();
        test.advance(Duration.ofMillis(1));
        assertThat(allowedOfTen()).isEqualTo(1);
    }

    @Test
    void aLongSilenceEarnsOnlyOneBurst() {
        test.advance(Duration.ofDays(100));

        assertThat(allowedOfTen()).isEqualTo(3);
    }

    @Test
    void saysHowLongItIsUntilTheNextToken() {
        assertThat(limit.delay()).isZero();
        assertThat(allowedOfTen()).isEqualTo(3);

        test.advance(Duration.ofMillis(500));

        assertThat(limit.delay()).hasMillis(1500);
    }
}

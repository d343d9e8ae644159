package io.pixstack.arq.internal.wire;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;

class TimeCodeTest {
    @Test
    void oneIsTenMillisecondsAndSixteenMoreDoubleIt() {
        assertThat(TimeCode.read(0)).isZero();
        assertThat(TimeCode.read(1)).isEqualTo(Duration.ofMillis(10));
        assertThat(TimeCode.read(17)).isEqualTo(Duration.ofMillis(20));
        assertThat(TimeCode.read(161)).isEqualTo(Duration.ofMillis(10_240));
        assertThat(TimeCode.read(255).toSeconds()).isEqualTo(600);
    }

    @Test
    void eachCodeIsItsOwnTimeRoundedEitherWay() {
        for (int code = 0; code < 256; code++) {
            assertThat(TimeCode.atLeast(TimeCode.read(code))).isEqualTo(code);
            assertThat(TimeCode.atMost(TimeCode.read(code))).isEqualTo(code);
        }
    }

    @Test
    void aTimeLiesBetweenTwoNeighboringCodes() {
        SplittableRandom random = new SplittableRandom(1);
        for (int i = 0; i < 2000; i++) {
            Duration time = Duration.ofNanos(random.nextLong(600_000_000_000L) >> random.nextInt(20));
            int below = TimeCode.atMost(time);
            int above = TimeCode.atLeast(time);

            assertThat(time).isBetween(TimeCode.read(below), TimeCode.read(above));
            assertThat(above - below).isBetween(0, 1);
        }
    }

    @Test
    void timesOutOfRangeGetTheNearestCode() {
        assertThat(TimeCode.atLeast(Duration.ofDays(400))).isEqualTo(255);
        assertThat(TimeCode.atMost(Duration.ofDays(400))).isEqualTo(255);
        assertThat(TimeCode.atLeast(Duration.ofSeconds(-1))).isZero();
        assertThat(TimeCode.atMost(Duration.ofSeconds(-1))).isZero();
    }
}

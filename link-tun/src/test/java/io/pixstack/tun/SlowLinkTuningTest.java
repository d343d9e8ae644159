package io.pixstack.tun;

import static io.pixstack.tun.TrackedHost.mesh;
import static java.util.Objects.requireNonNull;
import static org.assertj.core.api.Assertions.assertThat;

import io.pixstack.tun.internal.TCPTuning;
import java.time.Duration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SlowLinkTuningTest {
    @ParameterizedTest
    @CsvSource({"9600, 4096, 14, 19, 15", "1200, 2800, 30, 83, 10", "1200, 1024, 30, 48, 6", "300, 1024, 30, 90, 6"})
    void theWindowAndTheTimeoutFollowTheBurst(int rate, int burst, long opening, long minRTO, int window) {
        TCPTuning tuning = requireNonNull(SlowLinkTuning.tuning(mesh(rate, burst, 1500)));
        assertThat(tuning.synTimeout().toSeconds()).isEqualTo(opening);
        assertThat(tuning.minRTO().toSeconds()).isEqualTo(minRTO);
        assertThat(tuning.window()).isEqualTo(window);
        assertThat(tuning.bursts()).isTrue();
    }

    @Test
    void aLinkWithSmallPacketsGetsASmallWindow() {
        Duration roundTrip = Duration.ofMillis(14_400);
        assertThat(SlowLinkTuning.tuning(mesh(9600, 4096, 186)))
                .isEqualTo(new TCPTuning(roundTrip, roundTrip, 4, false));
    }
}

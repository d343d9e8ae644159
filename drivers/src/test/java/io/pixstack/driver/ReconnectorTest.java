package io.pixstack.driver;

import static org.assertj.core.api.Assertions.assertThat;

import io.pixstack.api.Event;
import io.pixstack.sim.kit.TestStack;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class ReconnectorTest {
    private final TestStack test = new TestStack();
    private final List<Long> attempts = new ArrayList<>();
    private final Reconnector reconnector =
            new Reconnector(test.context(), Duration.ofSeconds(1), Duration.ofSeconds(3), this::fail);

    private void fail() {
        attempts.add(test.time().elapsed().toSeconds());
        reconnector.tryLater();
    }

    @Test
    void theWaitDoublesUpToTheLongestAndStartsAfreshAfterAReset() {
        reconnector.tryNow();
        test.advance(Duration.ofSeconds(10));
        reconnector.reset();
        test.advance(Duration.ofSeconds(10));
        reconnector.tryLater();
        test.advance(Duration.ofSeconds(1));

        assertThat(attempts).containsExactly(0L, 1L, 3L, 6L, 9L, 21L);
    }

    @Test
    void aWarningIsRepeatedOnlyAfterAnotherOrOnceCleared() {
        List.of("down", "down", "gone", "down").forEach(state -> reconnector.warn("it is {}", state));
        reconnector.clearWarning();
        reconnector.warn("it is {}", "down");

        assertThat(test.events())
                .map(Event::text)
                .containsExactly("it is down", "it is gone", "it is down", "it is down");
    }
}

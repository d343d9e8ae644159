package io.pixstack.sim;

import static org.assertj.core.api.Assertions.assertThat;

import io.pixstack.api.Timer;
import io.pixstack.sim.kit.TestStack;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;

class VirtualTimeTest {
    private final TestStack test = new TestStack();
    private final VirtualTime time = test.time();
    private final List<String> log = new ArrayList<>();

    private Runnable logging(String name) {
        return () -> log.add(name + "@" + time.elapsed().toSeconds());
    }

    @Property(seed = "1", tries = 200)
    void tasksRunInOrderOfTimeAndThenOfScheduling(@ForAll List<@IntRange(max = 5) Integer> delays) {
        VirtualTime clock = new VirtualTime();
        List<Integer> order = new ArrayList<>();
        IntStream.range(0, delays.size())
                .forEach(i -> clock.schedule(Duration.ofSeconds(delays.get(i)), () -> order.add(i)));

        clock.advance(Duration.ofSeconds(5));

        assertThat(order)
                .hasSameSizeAs(delays)
                .isSortedAccordingTo(
                        Comparator.<Integer, Integer>comparing(delays::get).thenComparing(i -> i));
    }

    @Test
    void aPostedTaskFollowsThePresentOneAndThoseAlreadyDue() {
        test.context().post(() -> {
            test.context().post(logging("posted"));
            logging("first").run();
        });
        test.context().post(logging("second"));

        time.advance(Duration.ZERO);

        assertThat(log).containsExactly("first@0", "second@0", "posted@0");
    }

    @Test
    void advancingStopsAtTheConditionOrAtTheLimit() {
        time.schedule(Duration.ofSeconds(3), logging("a"));
        time.schedule(Duration.ofSeconds(60), logging("b"));

        assertThat(time.advanceUntil(() -> log.size() == 1, Duration.ofSeconds(10)))
                .isTrue();
        assertThat(time.elapsed()).hasSeconds(3);
        assertThat(time.advanceUntil(() -> log.size() == 2, Duration.ofSeconds(10)))
                .isFalse();
        assertThat(time.elapsed()).hasSeconds(13);
    }

    @Test
    void restartingATimerReplacesItsRun() {
        Timer timer = test.context().schedule(Duration.ofSeconds(1), logging("timer"));

        timer.start(Duration.ofSeconds(5));
        assertThat(timer.isRunning()).isTrue();
        time.advance(Duration.ofSeconds(10));

        assertThat(log).containsExactly("timer@5");
        assertThat(timer.isRunning()).isFalse();
    }

    @Test
    void aTimerCancelledInTheSameInstantDoesNotRun() {
        Timer victim = test.context().timer(logging("victim"));
        test.context().schedule(Duration.ofSeconds(1), victim::cancel);
        victim.start(Duration.ofSeconds(1));

        time.advance(Duration.ofSeconds(10));

        assertThat(log).isEmpty();
        assertThat(time.pendingTasks()).isZero();
    }

    @Test
    void aTimerMayRestartItselfAndANegativeDelayIsNone() {
        AtomicReference<Timer> timer = new AtomicReference<>();
        timer.set(test.context().schedule(Duration.ofSeconds(-1), () -> {
            logging("tick").run();
            timer.get().start(Duration.ofSeconds(2));
        }));

        time.advance(Duration.ofSeconds(4));

        assertThat(log).containsExactly("tick@0", "tick@2", "tick@4");
        assertThat(timer.get().isRunning()).isTrue();
    }
}

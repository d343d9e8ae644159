package io.pixstack.node.lab;

import static org.assertj.core.api.Assertions.assertThat;

import io.pixstack.api.config.Location;
import io.pixstack.node.NodeSpec;
import io.pixstack.node.Plugins;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

/** The real clock here is a number, which pauses and the lab's own events move. */
class PacerTest {
    private final Lab lab = Lab.builder(Plugins.of())
            .node(new NodeSpec("a", List.of(), List.of(), List.of(), Location.NOWHERE))
            .build();
    private long real = -12_345;
    private int pauses;
    private final Pacer pacer = new Pacer(lab, () -> real, nanos -> {
        pauses++;
        real += nanos;
    });

    @Test
    void anIdleLabKeepsPaceWithoutSpinning() {
        long start = real;

        assertThat(pacer.runFor(Duration.ofMinutes(1))).isTrue();

        assertThat(lab.elapsed()).hasMinutes(1);
        assertThat(Duration.ofNanos(real - start)).hasMinutes(1);
        assertThat(pauses).isEqualTo(Duration.ofMinutes(1).dividedBy(Pacer.STEP));
        assertThat(pacer.isBehind()).isFalse();
    }

    @Test
    void aLabThatIsTooHeavyStillRunsTasksAndSaysThatItIsBehind() {
        List<Duration> waits = new ArrayList<>();
        for (int i = 0; i < 1000; i++) {
            var unused = lab.stack("a").context().schedule(Duration.ofMillis(i / 100), () -> {
                long asked = real;
                pacer.execute(() -> waits.add(Duration.ofNanos(real - asked)));
                real += Duration.ofMillis(10).toNanos();
            });
        }

        pacer.runFor(Duration.ofSeconds(1));

        assertThat(waits).hasSizeGreaterThan(990).allMatch(wait -> wait.compareTo(Pacer.STEP.multipliedBy(2)) < 0);
        assertThat(pacer.isBehind()).isTrue();
        pacer.runFor(Duration.ofSeconds(5));
        assertThat(pacer.isBehind()).isFalse();
    }

    @Test
    void aLabDoesNotRaceAfterAStall() {
        long start = real;
        pacer.execute(() -> real += Duration.ofHours(1).toNanos());

        pacer.runFor(Duration.ofMinutes(1));

        assertThat(Duration.ofNanos(real - start))
                .isEqualTo(Duration.ofMinutes(61).minus(Pacer.MOST_LAG));
    }

    @Test
    void stoppingEndsThisRunAndTheNext() {
        var unused = lab.stack("a").context().schedule(Duration.ofSeconds(1), pacer::stop);

        assertThat(pacer.runFor(Duration.ofDays(1))).isFalse();
        assertThat(pacer.runFor(Duration.ofDays(1))).isFalse();
        assertThat(lab.elapsed()).hasSeconds(1);
    }
}

package io.pixstack.sim.internal.media;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.pixstack.api.Message;
import io.pixstack.sim.LinkQuality;
import io.pixstack.sim.internal.media.Bench.Station;
import java.time.Duration;
import org.junit.jupiter.api.Test;

class WireTest {
    private final Bench bench = new Bench();
    private final Station a = bench.wire("a");
    private final Station b = bench.wire("b");

    @Test
    void everyOtherEndGetsItsOwnViewOfAFrame() {
        Station c = bench.wire("c");
        bench.link(a, b, c);
        a.write("0102");
        assertThat(b.arrivals).isEmpty();
        bench.run(0);

        assertThat(a.arrivals).isEmpty();
        assertThat(b.received()).containsExactly("0102");
        assertThat(c.received()).containsExactly("0102");
    }

    @Test
    void framesLeaveAtTheRateFromABoundedQueue() {
        bench.link(LinkQuality.PERFECT.withRate(8000).withDelay(Duration.ofMillis(5), Duration.ZERO), a, b);
        for (int i = 0; i < WirePort.QUEUE_FRAMES + 2; i++) {
            a.write(Message.allocate(100));
        }
        bench.run(250);

        assertThat(b.arrivals).extracting(arrival -> arrival.at().toMillis()).containsExactly(105L, 205L);
        assertThat(bench.losses).containsExactly("a buffer-full");
    }

    @Test
    void lossAndJitterAreDrawnForEachFrame() {
        bench.link(LinkQuality.PERFECT.withLoss(0.1).withDelay(Duration.ofMillis(10), Duration.ofMillis(5)), a, b);
        for (int i = 0; i < 10_000; i++) {
            a.write("00");
        }
        bench.run(100);

        assertThat(bench.losses).hasSizeBetween(900, 1100).hasSize(10_000 - b.arrivals.size());
        assertThat(b.arrivals.stream().map(arrival -> arrival.at().toMillis()).distinct())
                .containsExactly(10L, 11L, 12L, 13L, 14L);
    }

    @Test
    void aOneWayLinkCarriesNothingBack() {
        bench.link(LinkQuality.PERFECT.withOneWay(true), a, b);
        a.write("01");
        b.write("02");
        bench.run(1);

        assertThat(b.received()).containsExactly("01");
        assertThat(bench.losses).containsExactly("b unlinked");
    }

    @Test
    void aCutLosesWhatIsOnTheWire() {
        bench.link(LinkQuality.PERFECT.withDelay(Duration.ofMillis(10), Duration.ZERO), a, b);
        a.write("01");
        bench.media.setCut(b.port, a.port, true);
        bench.run(100);

        assertThat(bench.losses).containsExactly("b cut");
    }

    @Test
    void refusesToJoinARadioOrToJoinTwice() {
        bench.link(a, b);

        assertThatThrownBy(() -> bench.link(a, bench.radio("r")))
                .hasMessageContaining("a:x is a wire and r:x is a radio");
        assertThatThrownBy(() -> bench.link(b, a)).hasMessageContaining("already linked");
    }
}

package io.pixstack.node.lab.report;

import static org.assertj.core.api.Assertions.assertThat;

import io.pixstack.node.lab.internal.traffic.PacketStep;
import io.pixstack.node.lab.trace.PacketEvent;
import io.pixstack.sim.motion.Position;
import io.pixstack.sim.motion.Track;
import java.time.Duration;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class ThinningTest {
    @Test
    void aSampleWithRoomKeepsEverything() {
        Sample<Integer> sample = new Sample<>(100);
        IntStream.range(0, 100).forEach(i -> sample.add(i, 1));
        assertThat(sample.items()).isEqualTo(IntStream.range(0, 100).boxed().toList());
    }

    @Test
    void aFullSampleFavoursNoPartOfTheRunAndNoSenderInARound() {
        Sample<Integer> sample = new Sample<>(30_000);
        IntStream.range(0, 1_000_000).forEach(i -> sample.add(i, 3));
        List<Integer> kept = sample.items();
        assertThat(kept).hasSizeBetween(5_000, 10_000).isSorted().startsWith(0);
        for (Function<Integer, Integer> eighth : List.<Function<Integer, Integer>>of(i -> i / 125_000, i -> i % 8)) {
            assertThat(kept.stream()
                            .collect(Collectors.groupingBy(eighth, Collectors.counting()))
                            .values())
                    .hasSize(8)
                    .allSatisfy(count -> assertThat(count).isBetween(kept.size() / 9L, kept.size() / 7L));
        }
    }

    @Test
    void aRareDropOutlivesAMillionCommonOnesAndOneThatIsTakenBackIsGone() {
        DropSample sample = new DropSample(1000);
        sample.add(loss(1, "rare"));
        sample.add(loss(2, "repaired"));
        IntStream.range(3, 1_000_000).forEach(packet -> sample.add(loss(packet, "common")));
        sample.remove(loss(2, "repaired"));
        assertThat(sample.inOrderOfTime())
                .hasSizeBetween(400, 1000)
                .startsWith(loss(1, "rare"))
                .doesNotContain(loss(2, "repaired"))
                .anyMatch(loss -> loss.packet() > 900_000);
    }

    private static PacketEvent loss(long packet, String reason) {
        return new PacketStep(
                packet, Duration.ofSeconds(packet), PacketEvent.Kind.LOSS, packet, 0, "a", "", 0, 8, reason);
    }

    @Test
    void aTimelineOfAYearIsShortAndCountsEachPacketWhenItWasSent() {
        long hour = Recorder.micros(Duration.ofHours(1));
        Timeline timeline = new Timeline(2000);
        for (long at = 0; at < 8760 * hour; at += hour) {
            timeline.sent(at);
            timeline.transmitted(at + hour / 2, true);
            timeline.delivered(at, hour / 2);
        }
        assertThat(timeline.slices()).hasSizeBetween(400, 2000).allSatisfy(slice -> {
            assertThat(slice.delivered).isEqualTo(slice.sent);
            assertThat(slice.latencies).isEqualTo(slice.sent * hour / 2);
            assertThat(slice.slowest).isEqualTo(hour / 2);
        });
        assertThat(timeline.slices().stream().mapToLong(slice -> slice.sent).sum())
                .isEqualTo(8760);
        assertThat(timeline.slices().stream()
                        .mapToLong(slice -> slice.routingFrames)
                        .sum())
                .isEqualTo(8760);
    }

    @Test
    void aTrackEndsWithTheRunAndKeepsBothEndsWhenThinned() {
        Track track = new Track(IntStream.range(0, 100)
                .mapToObj(i -> new Track.Waypoint(Duration.ofSeconds(i), new Position(i, 0)))
                .toList());
        assertThat(ReportTracks.thinned(ReportTracks.until(track, Duration.ofMillis(39_500)), 5))
                .extracting(waypoint -> waypoint.position().x())
                .containsExactly(0.0, 10.0, 20.0, 30.0, 39.5);
    }
}

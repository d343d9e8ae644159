package io.pixstack.sim.motion;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.pixstack.api.config.BadInputException;
import java.time.Duration;
import java.util.List;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

class RandomWaypointTest {
    private static final Duration PAUSE = Duration.ofSeconds(3);
    private static final Duration RUN = Duration.ofMinutes(10);

    @Property(tries = 30, seed = "1")
    void nodesPauseAndThenGoAtALawfulSpeedWithinTheRectangle(@ForAll long seed) {
        for (Track track : nodes(3).tracks(seed, RUN)) {
            List<Track.Waypoint> points = track.waypoints();
            assertThat(points.get(points.size() - 1).at().plus(PAUSE)).isGreaterThanOrEqualTo(RUN);
            for (int i = 1; i < points.size(); i++) {
                Position here = points.get(i).position();
                Duration took = points.get(i).at().minus(points.get(i - 1).at());
                double speed = points.get(i - 1).position().distanceTo(here) / ((double) took.toNanos() / 1e9);
                assertThat(here.x()).isBetween(0.0, 500.0);
                assertThat(here.y()).isBetween(0.0, 100.0);
                if (i % 2 == 1) {
                    assertThat(took).isEqualTo(PAUSE);
                    assertThat(speed).isZero();
                } else {
                    assertThat(speed).isBetween(1.999, 20.001);
                }
            }
        }
    }

    @Property(tries = 30, seed = "1")
    void moreTimeOrMoreNodesOnlyExtendTheMovement(@ForAll long seed) {
        List<Track> few = nodes(3).tracks(seed, RUN);
        List<Track> many = nodes(5).tracks(seed, RUN.multipliedBy(2));

        for (int i = 0; i < few.size(); i++) {
            List<Track.Waypoint> first = few.get(i).waypoints();
            assertThat(many.get(i).waypoints().subList(0, first.size())).isEqualTo(first);
        }
        assertThat(few).doesNotHaveDuplicates().isNotEqualTo(nodes(3).tracks(seed + 1, RUN));
    }

    @Test
    void aCrawlDoesNotOverflowTheClock() {
        Track track = new RandomWaypoint(1, 1e8, 1e8, 1e-9, 1e-9, PAUSE)
                .tracks(1, RUN)
                .get(0);

        assertThat(track.positionAt(RUN).distanceTo(track.positionAt(Duration.ZERO)))
                .isLessThan(1e-5);
    }

    @Test
    void tooManyLegsAreRefused() {
        assertThatThrownBy(() -> new RandomWaypoint(1, 0, 0, 1, 1, Duration.ZERO).tracks(1, RUN))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining("limit of 1000000 moves");
    }

    private static RandomWaypoint nodes(int count) {
        return new RandomWaypoint(count, 500, 100, 2, 20, PAUSE);
    }
}

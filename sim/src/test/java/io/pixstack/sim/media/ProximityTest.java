package io.pixstack.sim.media;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.pixstack.sim.motion.Position;
import io.pixstack.sim.motion.Track;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;

class ProximityTest {
    @Property(tries = 100, seed = "1")
    void itMissesNobodyWhoIsInRangeHoweverNodesMoveOrJump(@ForAll long seed) {
        Random random = new Random(seed);
        List<Track> tracks =
                Stream.generate(() -> randomTrack(random)).limit(30).toList();
        Mover[] movers = tracks.stream().map(Mover::new).toArray(Mover[]::new);
        Proximity proximity = new Proximity(movers, 300);

        for (long now = 0; now < 20_000_000_000L; now += random.nextLong(400_000_000)) {
            int node = random.nextInt(movers.length);
            List<Integer> candidates =
                    IntStream.of(proximity.candidates(node, now)).boxed().toList();
            Position here = tracks.get(node).positionAt(Duration.ofNanos(now));
            assertEquals(candidates.stream().distinct().sorted().toList(), candidates);
            for (int other = 0; other < movers.length; other++) {
                Position there = tracks.get(other).positionAt(Duration.ofNanos(now));
                movers[other].moveTo(now);
                assertEquals(0, there.distanceTo(new Position(movers[other].x, movers[other].y)), 1e-6);
                assertTrue(other == node || here.distanceTo(there) > 300 || candidates.contains(other));
            }
        }
    }

    private static Track randomTrack(Random random) {
        List<Track.Waypoint> waypoints = new ArrayList<>();
        long millis = random.nextInt(2000);
        for (int left = 1 + random.nextInt(8); left > 0; left--) {
            waypoints.add(new Track.Waypoint(
                    Duration.ofMillis(millis), new Position(random.nextInt(2000) - 1000, random.nextInt(2000) - 1000)));
            millis += List.of(0, 300, 5000, 60_000).get(random.nextInt(4));
        }
        return new Track(waypoints);
    }
}

package io.pixstack.sim.motion;

import io.pixstack.api.config.BadInputException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.random.RandomGenerator;

/**
 * Nodes that start at random places in a rectangle. Each waits, goes straight to another random place at a speed drawn
 * evenly from a range, and begins again. A node's track does not depend on how many nodes there are.
 *
 * @param width metres along X, from the origin
 * @param height metres along Y
 * @param minSpeed metres a second; it must be above zero, or ever more nodes would be stuck on legs that never end
 * @param maxSpeed metres a second
 */
public record RandomWaypoint(int nodes, double width, double height, double minSpeed, double maxSpeed, Duration pause)
        implements Movement {
    /** Keeps these draws apart from the others that one seed decides. */
    private static final long STREAM = 0x6d6f_7665_7321L;

    /** A century, at which a very slow leg is cut short so that its end fits in a long of nanoseconds. */
    private static final double LONGEST_LEG = 36_500 * 86_400.0;

    public RandomWaypoint {
        if (nodes < 0
                || !(width >= 0 && height >= 0)
                || !(minSpeed > 0 && maxSpeed >= minSpeed)
                || pause.isNegative()) {
            throw new IllegalArgumentException(
                    "nothing may be negative, and the speeds must be above zero and in order");
        }
    }

    /** Returns nodes that stay where those of a random waypoint of the same size would start. */
    public static Movement standing(int nodes, double width, double height) {
        RandomWaypoint moving = new RandomWaypoint(nodes, width, height, 1, 1, Duration.ZERO);
        return (seed, duration) -> moving.tracks(seed, Duration.ZERO);
    }

    /**
     * {@inheritDoc}
     *
     * @throws BadInputException if they would have too many legs to hold
     */
    @Override
    public List<Track> tracks(long seed, Duration duration) {
        SplittableRandom seeds = new SplittableRandom(seed ^ STREAM);
        List<Track> tracks = new ArrayList<>();
        int legs = 0;
        while (tracks.size() < nodes) {
            RandomGenerator random = seeds.split();
            Track.Waypoint last = new Track.Waypoint(Duration.ZERO, anywhere(random));
            List<Track.Waypoint> waypoints = new ArrayList<>(List.of(last));
            while (last.at().plus(pause).compareTo(duration) < 0) {
                if (++legs > Movement.MOST_MOVES) {
                    throw new BadInputException("the nodes would pass the limit of " + Movement.MOST_MOVES
                            + " moves; shorten the duration, or give them a pause or more room");
                }
                if (!pause.isZero()) {
                    last = new Track.Waypoint(last.at().plus(pause), last.position());
                    waypoints.add(last);
                }
                last = leg(last, random);
                waypoints.add(last);
            }
            tracks.add(new Track(waypoints));
        }
        return tracks;
    }

    private Track.Waypoint leg(Track.Waypoint from, RandomGenerator random) {
        Position goal = anywhere(random);
        double seconds = from.position().distanceTo(goal) / (minSpeed + (maxSpeed - minSpeed) * random.nextDouble());
        return new Track.Waypoint(
                from.at().plusNanos(Math.round(Math.min(seconds, LONGEST_LEG) * 1e9)),
                seconds > LONGEST_LEG ? from.position().towards(goal, LONGEST_LEG / seconds) : goal);
    }

    private Position anywhere(RandomGenerator random) {
        return new Position(width * random.nextDouble(), height * random.nextDouble());
    }
}

package io.pixstack.node.lab.report;

import io.pixstack.node.lab.internal.network.Wiring;
import io.pixstack.node.lab.spec.LabSpec;
import io.pixstack.sim.media.Propagation;
import io.pixstack.sim.media.PropagationProvider;
import io.pixstack.sim.motion.Position;
import io.pixstack.sim.motion.Track;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** When each pair of nodes had a link, on a field where the range alone does not say, as with shadowing. Fading is left out. */
final class FieldLinks {
    static final int MOST_SPANS = 30_000;

    /** How often one pass may ask the propagation about a pair. It takes some tenths of a second. */
    private static final long MOST_QUESTIONS = 2_000_000;

    private static final Duration SHORTEST_STEP = Duration.ofMillis(250);

    private final Propagation propagation;
    private final double range;
    private final List<Track> tracks;
    private final int[] numbers;
    private final Duration end;
    private boolean differsFromRange;

    private FieldLinks(LabSpec spec, LabSpec.Field field, int[] numbers, Duration end) {
        propagation = Wiring.propagation(field, spec.seed());
        range = field.range();
        tracks = field.movement().tracks(spec.seed(), spec.duration()).subList(0, numbers.length);
        this.numbers = numbers;
        this.end = end;
    }

    /**
     * Returns the links until a time, looked at as often as the bounds allow. It is empty if the range says it all, or if
     * even one moment has too many.
     *
     * @param numbers the report's number for each of the field's endpoints
     */
    static Optional<List<Span>> of(LabSpec spec, LabSpec.Field field, int[] numbers, Duration end) {
        return field.propagation().provider().name().equals(PropagationProvider.DEFAULT)
                ? Optional.empty()
                : new FieldLinks(spec, field, numbers, end).find();
    }

    private Optional<List<Span>> find() {
        long pairs = Math.max(1, (long) numbers.length * (numbers.length - 1) / 2);
        boolean moves = tracks.stream().anyMatch(track -> track.waypoints().size() > 1);
        long looks = Math.min(MOST_QUESTIONS / pairs, moves ? 1 + end.dividedBy(SHORTEST_STEP) : 1);
        for (; looks > 0; looks /= 2) {
            List<Span> spans = look(looks, (int) pairs);
            if (spans.size() <= MOST_SPANS) {
                return differsFromRange ? Optional.of(spans) : Optional.empty();
            }
        }
        return Optional.empty();
    }

    /** Cuts the run into steps and looks in the middle of each. It stops early if there are too many spans. */
    private List<Span> look(long looks, int pairs) {
        List<Span> spans = new ArrayList<>();
        @Nullable Span[] open = new Span[pairs];
        Duration step = end.dividedBy(looks);
        for (long look = 0; look < looks && spans.size() <= MOST_SPANS; look++) {
            long start = Recorder.micros(step.multipliedBy(look));
            Duration middle = step.multipliedBy(look).plus(step.dividedBy(2));
            List<Position> places =
                    tracks.stream().map(track -> track.positionAt(middle)).toList();
            int pair = 0;
            for (int one = 0; one < numbers.length; one++) {
                for (int other = one + 1; other < numbers.length; other++, pair++) {
                    boolean joined = propagation.joins(places.get(one), places.get(other));
                    differsFromRange |= joined != (places.get(one).distanceTo(places.get(other)) <= range);
                    Span span = open[pair];
                    if (joined && span == null) {
                        span = new Span(start, numbers[one], numbers[other]);
                        spans.add(span);
                        open[pair] = span;
                    } else if (!joined && span != null) {
                        span.until = start;
                        open[pair] = null;
                    }
                }
            }
        }
        return spans;
    }
}

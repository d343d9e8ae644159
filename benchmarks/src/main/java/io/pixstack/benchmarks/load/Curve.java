package io.pixstack.benchmarks.load;

import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.stream.IntStream;

/** The trials of one shape, by rising load. */
record Curve(Shape shape, List<Point> points) {
    /** The trials at one load, by seed. */
    record Point(int load, List<Trial> trials) {
        DoubleSummaryStatistics goodput() {
            return trials.stream().mapToDouble(Trial::goodput).summaryStatistics();
        }

        DoubleSummaryStatistics leastShare() {
            return trials.stream().mapToDouble(Trial::leastShare).summaryStatistics();
        }
    }

    Point heaviest() {
        return points.get(points.size() - 1);
    }

    /** Returns the goodput at the heaviest load over the best at any load, for the seed where that is least. */
    double leastKept() {
        return IntStream.range(0, heaviest().trials().size())
                .mapToDouble(seed -> heaviest().trials().get(seed).goodput()
                        / points.stream()
                                .mapToDouble(point -> point.trials().get(seed).goodput())
                                .max()
                                .orElseThrow())
                .min()
                .orElseThrow();
    }
}

package io.pixstack.benchmarks.radio;

import io.pixstack.benchmarks.Findings;
import java.util.List;
import java.util.stream.Collectors;

/** Times in seconds, in ascending order. */
record Samples(List<Double> seconds) {
    /** What did not end within its limit. It ranks as the slowest. */
    static final double UNFINISHED = Double.POSITIVE_INFINITY;

    /** A trial that went wrong, as by delivering the wrong bytes. It spoils the median, so no target is met. */
    static final double FAILED = Double.NaN;

    Samples {
        seconds = seconds.stream().sorted().toList();
    }

    double median() {
        return seconds.contains(FAILED)
                ? FAILED
                : (seconds.get((seconds.size() - 1) / 2) + seconds.get(seconds.size() / 2)) / 2;
    }

    /** The median, with the range if there is one. */
    String summary() {
        return text(median())
                + (seconds.size() == 1
                        ? ""
                        : " (" + text(seconds.get(0)) + " to " + text(seconds.get(seconds.size() - 1)) + ")");
    }

    String all() {
        return seconds.stream().map(Samples::text).collect(Collectors.joining(", "));
    }

    static String text(double value) {
        if (Double.isFinite(value)) {
            return Findings.number(value, value < 10 ? 2 : 1);
        }
        return Double.isNaN(value) ? "failed" : "unfinished";
    }

    static double since(long nanos) {
        return (double) (System.nanoTime() - nanos) / 1e9;
    }
}

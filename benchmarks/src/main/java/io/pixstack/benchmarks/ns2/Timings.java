package io.pixstack.benchmarks.ns2;

import io.pixstack.benchmarks.Findings;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;

/** The wall times of one thing, repeated. */
final class Timings {
    private final List<Double> seconds = new ArrayList<>();

    void add(Program.Ended run) {
        seconds.add(run.seconds());
        Collections.sort(seconds);
    }

    double median() {
        return (seconds.get((seconds.size() - 1) / 2) + seconds.get(seconds.size() / 2)) / 2;
    }

    String range() {
        return Findings.number(seconds.get(0), 2) + " to " + Findings.number(seconds.get(seconds.size() - 1), 2);
    }
}

package io.pixstack.benchmarks;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;

/** Measures how soon delivery resumes on a {@link LoopNetwork} after {@code down} on the short path's router. */
public final class Rerouting {
    private static final Duration TARGET = Duration.ofMillis(200);
    /** Trials take turns: both of the router's interfaces, the one towards src, the one towards dst. */
    private static final List<List<Integer>> DOWNED = List.of(List.of(0, 1), List.of(0), List.of(1));

    private Rerouting() {}

    /** Takes the path of the {@code pixstack} command, and optionally the number of trials. */
    public static void main(String[] arguments) throws InterruptedException {
        String trials = arguments.length == 2 ? arguments[1] : "9";
        if (arguments.length < 1 || arguments.length > 2 || !trials.matches("[1-9][0-9]{0,2}")) {
            System.err.println("reroute takes a number of trials from 1 to 999, or nothing for 9");
            System.exit(2);
        }
        try {
            Duration median = measure(Path.of(arguments[0]), Integer.parseInt(trials));
            System.exit(median.compareTo(TARGET) < 0 ? 0 : 1);
        } catch (IOException e) {
            System.err.println("a trial failed: " + e.getMessage());
            System.exit(1);
        }
    }

    private static Duration measure(Path pixstack, int trials) throws IOException, InterruptedException {
        List<Duration> times = new ArrayList<>();
        for (int trial = 0; trial < trials; trial++) {
            List<Integer> downed = DOWNED.get(trial % DOWNED.size());
            try (LoopNetwork network = new LoopNetwork()) {
                network.start(pixstack);
                ReroutingTrial.Result result = new ReroutingTrial(network).run(downed);
                times.add(result.resumed());
                System.out.printf(
                        Locale.ROOT,
                        "down %-6s  resumed after %4d ms, %d lost%n",
                        downed,
                        result.resumed().toMillis(),
                        result.lost());
            }
        }
        Collections.sort(times);
        Duration median =
                times.get((trials - 1) / 2).plus(times.get(trials / 2)).dividedBy(2);
        System.out.printf(
                Locale.ROOT,
                "median %d ms, least %d ms, most %d ms over %d trials, with a packet every %d ms; the target is under %d ms%n",
                median.toMillis(),
                times.get(0).toMillis(),
                times.get(trials - 1).toMillis(),
                trials,
                ReroutingTrial.INTERVAL.toMillis(),
                TARGET.toMillis());
        return median;
    }
}

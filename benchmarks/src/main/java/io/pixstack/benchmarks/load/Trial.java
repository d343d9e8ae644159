package io.pixstack.benchmarks.load;

import io.pixstack.node.lab.Lab;
import io.pixstack.node.lab.LabResults;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.LongSummaryStatistics;
import java.util.SplittableRandom;

/**
 * The result of one lab.
 *
 * @param goodput the payload that arrived, in percent of the air rate
 * @param leastShare what the worst-served station got, where 1 is an equal share of all that arrived
 */
record Trial(double goodput, double leastShare) {
    /** Writes the lab file into a folder, where it stays for {@code pixstack lab}, and runs it. */
    static Trial run(Settings settings, Shape shape, int load, int seed, Path folder) {
        Path file = folder.resolve(shape.label() + "-" + load + "-" + seed + ".yaml");
        try {
            Files.writeString(file, labFile(settings, shape, load, seed));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        try (Lab lab = Lab.load(file)) {
            LabResults results = lab.run();
            LongSummaryStatistics delivered = results.flows().stream()
                    .mapToLong(flow -> flow.traffic().delivered())
                    .summaryStatistics();
            double bits = 8.0 * delivered.getSum() * settings.size();
            return new Trial(
                    100 * bits / settings.airRate() / (60 * settings.minutes()),
                    delivered.getSum() == 0 ? 0 : (double) delivered.getMin() / delivered.getAverage());
        }
    }

    private static String labFile(Settings settings, Shape shape, int load, int seed) {
        StringBuilder lab = new StringBuilder("seed: " + seed + "\nduration: " + settings.minutes() + "m\nnodes:\n");
        for (int i = 0; i < settings.stations(); i++) {
            lab.append(String.format(Locale.ROOT, """
                      n%d:
                        interfaces:
                          radio:
                            address: 10.44.0.%d/24
                            layers:
                              - kiss: {tcp: '127.0.0.1:8001', air-rate: %d}
                              - ax25: {callsign: N0T%c%c, dsr: true}
                    """, i, i + 1, settings.airRate(), 'A' + i / 26, 'A' + i % 26));
        }
        lab.append("links:\n");
        for (List<Integer> link : shape.links(settings.stations())) {
            lab.append("  - " + link.stream().map(station -> "n" + station).toList() + "\n");
        }
        lab.append("traffic:\n");
        long every = Math.max(1, 800_000L * (settings.stations() - 1) * settings.size() / settings.airRate() / load);
        SplittableRandom random = new SplittableRandom(seed);
        for (int i = 1; i < settings.stations(); i++) {
            lab.append(String.format(
                    Locale.ROOT,
                    "  - {from: n%d, to: n0, size: %d, every: %dms, jitter: %dms, start: %dms}\n",
                    i,
                    settings.size(),
                    every,
                    every / 2,
                    random.nextLong(every)));
        }
        return lab.toString();
    }
}

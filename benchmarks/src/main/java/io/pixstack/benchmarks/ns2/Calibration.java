package io.pixstack.benchmarks.ns2;

import static io.pixstack.benchmarks.Findings.number;

import io.pixstack.benchmarks.Findings;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;

/** Whether the lab's 802.11 carries as much as ns-2's when it is saturated. */
final class Calibration {
    private static final List<String> SCENARIOS =
            List.of("one-hop", "two-hops", "three-hops", "pairs-sharing", "pairs-apart");
    private static final int SECONDS = 61;
    private static final double TOLERANCE = 0.10;

    private Calibration() {}

    static void run(Settings settings, Findings findings) throws IOException, InterruptedException {
        int seconds = Math.min(SECONDS, settings.seconds());
        Path folder = Settings.EXAMPLES.resolve("calibration");
        findings.table(
                "Calibration: packets delivered in " + seconds + " s", "Scenario", "ns-2", "PixStack", "Difference");
        double worst = 0;
        for (String name : SCENARIOS) {
            Scenario scenario =
                    new Scenario(folder.resolve(name + "-move.tcl"), folder.resolve(name + "-cbr.tcl"), seconds, 1);
            double theirs = Simulators.theirs(scenario).delivered();
            double ours = Simulators.ours(scenario, settings).delivered();
            double difference = ours / theirs - 1;
            worst = Math.max(worst, Math.abs(difference));
            findings.row(name, number(theirs, 0), number(ours, 0), number(100 * difference, 1) + "%");
        }
        findings.judge(
                worst <= TOLERANCE, "each within 10% of ns-2 (the furthest is " + number(100 * worst, 1) + "% off)");
    }
}

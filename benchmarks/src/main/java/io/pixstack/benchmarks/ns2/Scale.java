package io.pixstack.benchmarks.ns2;

import static io.pixstack.benchmarks.Findings.number;

import io.pixstack.benchmarks.Findings;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;

/** What a transmission costs the lab with ten times the nodes on ten times the area. */
final class Scale {
    private static final double MOST = 2;

    /** By then every flow has started. The large moving field is saturated, and takes a minute for each round. */
    private static final int MOVING_SECONDS = 200;

    /** One size of field. Its start-up is a run of the same files that ends after one virtual second. */
    private static final class Size {
        final int nodes;
        final Path movement;
        final Timings whole = new Timings();
        final Timings startUp = new Timings();
        double transmissions;
        double percentDelivered;

        Size(int times, boolean moving) throws IOException {
            nodes = ScenarioFiles.NODES * times;
            movement = ScenarioFiles.waypoints(nodes, Math.sqrt(times), moving);
        }

        void measure(Settings settings, int seconds) throws IOException, InterruptedException {
            List<String> arguments = settings.overrides();
            Path flows = Settings.EXAMPLES.resolve(Scenario.FLOWS);
            startUp.add(Simulators.lab(new Scenario(movement, flows, 1, 1), arguments, ""));
            Program.Ended run = Simulators.lab(new Scenario(movement, flows, seconds, 1), arguments, "");
            whole.add(run);
            Outcome outcome = Outcome.ofLab(run.output());
            transmissions = outcome.transmissions();
            percentDelivered = outcome.percentDelivered();
        }

        double grossMicros() {
            return 1e6 * whole.median() / transmissions;
        }

        /** A run that is lost in the noise of starting gives NaN, which meets no target. */
        double netMicros() {
            double net = whole.median() - startUp.median();
            return net > 0 ? 1e6 * net / transmissions : Double.NaN;
        }
    }

    private Scale() {}

    static void run(Settings settings, Findings findings) throws IOException, InterruptedException {
        compare(settings, findings, false, settings.seconds());
        compare(settings, findings, true, Math.min(MOVING_SECONDS, settings.seconds()));
    }

    private static void compare(Settings settings, Findings findings, boolean moving, int seconds)
            throws IOException, InterruptedException {
        int rounds = settings.rounds();
        Size small = new Size(1, moving);
        Size large = new Size(10, moving);
        for (int round = 1; round <= rounds; round++) {
            System.err.println("scale: round " + round + " of " + rounds);
            small.measure(settings, seconds);
            large.measure(settings, seconds);
        }
        findings.table(
                "Scale, " + (moving ? "always moving" : "standing still") + ": " + seconds + " s, medians, rounds: "
                        + rounds,
                "Nodes",
                "Delivered",
                "Transmissions",
                "Process (s)",
                "Start-up (s)",
                "Each transmission (µs)",
                "Net of start-up (µs)");
        for (Size size : List.of(small, large)) {
            findings.row(
                    Integer.toString(size.nodes),
                    number(size.percentDelivered, 2) + "%",
                    number(size.transmissions, 0),
                    number(size.whole.median(), 2),
                    number(size.startUp.median(), 2),
                    number(size.grossMicros(), 2),
                    number(size.netMicros(), 2));
        }
        double gross = large.grossMicros() / small.grossMicros();
        double net = large.netMicros() / small.netMicros();
        findings.judge(gross <= MOST, "a transmission's time at most doubles (" + number(gross, 2) + " times)");
        findings.judge(net <= MOST, "the same, net of start-up (" + number(net, 2) + " times)");
    }
}

package io.pixstack.benchmarks.ns2;

import static io.pixstack.benchmarks.Findings.number;

import io.pixstack.benchmarks.Findings;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;

/** Whether one TCP flow along a still chain carries as much in the lab as in ns-2. */
final class Goodput {
    private static final List<String> CHAINS = List.of("one-hop", "two-hops", "three-hops");
    private static final int START = 1;
    private static final int SECONDS = START + 60;
    private static final int SEEDS = 5;
    private static final double TOLERANCE = 0.15;

    private record Case(String agent, String sink, int packetSize, int window) {
        String traffic(int hops) {
            return String.format(Locale.ROOT, """
                    set tcp_(0) [$ns_ create-connection %s $node_(0) %s $node_(%d) 0]
                    $tcp_(0) set window_ %d
                    $tcp_(0) set packetSize_ %d
                    set ftp_(0) [$tcp_(0) attach-source FTP]
                    $ns_ at %d "$ftp_(0) start"
                    """, agent, sink, hops, window, packetSize, START);
        }
    }

    /** The first is what {@code cbrgen.tcl} writes, and the second has ns-2's defaults. */
    private static final List<Case> CASES = List.of(
            new Case("TCP", "TCPSink", 512, 32),
            new Case("TCP/Newreno", "TCPSink", 1000, 20),
            new Case("TCP/Sack1", "TCPSink/Sack1/DelAck", 1000, 20),
            new Case("TCP/Sack1", "TCPSink/Sack1", 1400, 8),
            new Case("TCP/Reno", "TCPSink", 128, 4),
            new Case("TCP/Newreno", "TCPSink", 512, 1),
            new Case("TCP/Sack1", "TCPSink/Sack1", 1000, 200));

    private Goodput() {}

    static void run(Settings settings, Findings findings) throws IOException, InterruptedException {
        int seconds = Math.max(START + 1, Math.min(SECONDS, settings.seconds()));
        findings.table(
                "TCP: goodput in kbit/s over " + (seconds - START) + " s, as the mean of " + SEEDS + " seeds",
                "Agents",
                "Packet",
                "Window",
                "Hops",
                "ns-2",
                "PixStack",
                "Difference");
        Path traffic = Files.createDirectories(Settings.WORK).resolve("ftp.tcl");
        double toKilobits = 8.0 / 1000 / (seconds - START);
        double worst = 0;
        for (Case each : CASES) {
            for (int hops = 1; hops <= CHAINS.size(); hops++) {
                Files.writeString(traffic, each.traffic(hops));
                Path movement = Settings.EXAMPLES.resolve("calibration").resolve(CHAINS.get(hops - 1) + "-move.tcl");
                double theirs = 0;
                for (int seed = 1; seed <= SEEDS; seed++) {
                    Program.Ended run = Simulators.untracedNS2(new Scenario(movement, traffic, seconds, seed));
                    theirs += Outcome.bytesDelivered(run.output()) / SEEDS;
                }
                double ours = Simulators.ourMean(
                        "bytes_delivered", new Scenario(movement, traffic, seconds, SEEDS), settings);
                double difference = ours / theirs - 1;
                worst = Math.max(worst, Math.abs(difference));
                findings.row(
                        each.agent() + ", " + each.sink(),
                        Integer.toString(each.packetSize()),
                        Integer.toString(each.window()),
                        Integer.toString(hops),
                        number(theirs * toKilobits, 0),
                        number(ours * toKilobits, 0),
                        number(100 * difference, 1) + "%");
            }
        }
        findings.judge(
                worst <= TOLERANCE, "each within 15% of ns-2 (the furthest is " + number(100 * worst, 1) + "% off)");
    }
}

package io.pixstack.benchmarks.ns2;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.SplittableRandom;

/** Makes scenario files like the classic ones: 50 nodes on 1500 m by 300 m, at up to 20 m/s, with 20 flows. */
final class ScenarioFiles {
    static final int NODES = 50;

    private static final int WIDTH = 1500;
    private static final int HEIGHT = 300;
    private static final int TOP_SPEED = 20;
    private static final int FLOWS = 20;
    private static final int LATEST_START = 180;

    private ScenarioFiles() {}

    /** Makes a folder of files that nobody has tuned for. Debian has {@code setdest}, but not {@code cbrgen.tcl}. */
    static Path fresh(int seconds) throws IOException, InterruptedException {
        Path folder = Files.createTempDirectory(Files.createDirectories(Settings.WORK), "fresh-" + seconds + "s-");
        System.err.println("setdest makes new files; to use them again, give --scenarios " + folder);
        for (int pause : Delivery.PAUSES) {
            String arguments = "-v 1 -n " + NODES + " -p " + pause + " -M " + TOP_SPEED + " -t " + seconds + " -x "
                    + WIDTH + " -y " + HEIGHT;
            ProcessBuilder setdest =
                    new ProcessBuilder(Simulators.installed("setdest").toString());
            setdest.command().addAll(List.of(arguments.split(" ", -1)));
            Files.writeString(
                    Scenario.movementAt(folder, pause),
                    Program.run(setdest.directory(folder.toFile())).output());
        }
        Files.writeString(folder.resolve(Scenario.FLOWS), flows(new SplittableRandom()));
        return folder;
    }

    /**
     * Writes random waypoints without pauses, the same every time. {@code setdest} is not used, since it works out all
     * shortest paths at every change of a link.
     *
     * @param stretch by how much both sides of the field are longer than usual
     */
    static Path waypoints(int nodes, double stretch, boolean moving) throws IOException {
        SplittableRandom random = new SplittableRandom(1);
        List<String> lines = new ArrayList<>();
        for (int node = 0; node < nodes; node++) {
            double x = random.nextDouble(WIDTH * stretch);
            double y = random.nextDouble(HEIGHT * stretch);
            lines.add(String.format(Locale.ROOT, "$node_(%d) set X_ %.6f", node, x));
            lines.add(String.format(Locale.ROOT, "$node_(%d) set Y_ %.6f", node, y));
            double time = 0;
            while (moving && time < Settings.FULL_SECONDS) {
                double toX = random.nextDouble(WIDTH * stretch);
                double toY = random.nextDouble(HEIGHT * stretch);
                double speed = random.nextDouble(0.001, TOP_SPEED);
                lines.add(String.format(
                        Locale.ROOT,
                        "$ns_ at %.6f \"$node_(%d) setdest %.6f %.6f %.6f\"",
                        time,
                        node,
                        toX,
                        toY,
                        speed));
                time += Math.hypot(toX - x, toY - y) / speed;
                x = toX;
                y = toY;
            }
        }
        return Files.write(
                Files.createDirectories(Settings.WORK).resolve((moving ? "waypoints-" : "places-") + nodes + ".tcl"),
                lines);
    }

    private static String flows(SplittableRandom random) {
        StringBuilder script = new StringBuilder();
        for (int flow = 0; flow < FLOWS; flow++) {
            int from = random.nextInt(NODES);
            int to = (from + random.nextInt(1, NODES)) % NODES;
            script.append(flow(flow, from, to, random.nextDouble(LATEST_START)));
        }
        return script.toString();
    }

    private static String flow(int number, int from, int to, double start) {
        String text = String.format(Locale.ROOT, """
            set udp_(#) [new Agent/UDP]
            $ns_ attach-agent $node_(%d) $udp_(#)
            set null_(#) [new Agent/Null]
            $ns_ attach-agent $node_(%d) $null_(#)
            set cbr_(#) [new Application/Traffic/CBR]
            $cbr_(#) set packetSize_ 64
            $cbr_(#) set interval_ 0.25
            $cbr_(#) set random_ 1
            $cbr_(#) set maxpkts_ 10000
            $cbr_(#) attach-agent $udp_(#)
            $ns_ connect $udp_(#) $null_(#)
            $ns_ at %.6f "$cbr_(#) start"
            """, from, to, start);
        return text.replace("#", Integer.toString(number));
    }
}

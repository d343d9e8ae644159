package io.pixstack.benchmarks;

import static io.pixstack.benchmarks.Findings.number;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.regex.Pattern;

/** Measures {@code ports} on a veth pair: its rate beside socat's, and a crowd in a small heap. It needs root and a C compiler. */
public final class PortsBenchmark {
    private static final List<String> PARTS = List.of("up", "down", "both", "crowd");
    private static final int ROUNDS = 5;
    private static final int WARM_UP_ROUNDS = 3;
    private static final int SECONDS = 2;
    private static final double TARGET = 0.25;
    private static final String SOCAT_DEFAULT_BUFFER = "8192";
    private static final String SOCAT_LARGE_BUFFER = "131072";
    private static final int CROWD = 1000;
    private static final int CROWD_SECONDS = 15;

    /** Rates in Mbit/s. */
    private record Round(double ours, double socat, double tunedSocat) {
        double ratio() {
            return ours / socat;
        }
    }

    private final Path pixstack;
    private final Path streams;
    private final String javaOptions = Objects.toString(System.getenv("JAVA_OPTS"), "");
    private final Findings findings = new Findings(System.out::println);

    private PortsBenchmark(Path pixstack) throws IOException, InterruptedException {
        this.pixstack = pixstack;
        streams = Tools.compile("streams", Path.of("benchmarks", "target", "ports"));
    }

    /** Takes the path of the {@code pixstack} command, and the parts to run if not all. */
    public static void main(String[] arguments) throws InterruptedException {
        List<String> parts = arguments.length > 1 ? List.of(arguments).subList(1, arguments.length) : PARTS;
        if (!PARTS.containsAll(parts)) {
            System.err.println("the parts are " + String.join(", ", PARTS));
            System.exit(2);
        }
        try {
            System.exit(new PortsBenchmark(Path.of(arguments[0])).run(parts) ? 0 : 1);
        } catch (IOException e) {
            System.err.println("a trial failed: " + e.getMessage());
            System.exit(1);
        }
    }

    private boolean run(List<String> parts) throws IOException, InterruptedException {
        List<String> rates =
                parts.stream().filter(part -> !part.equals("crowd")).toList();
        if (!rates.isEmpty()) {
            findings.table("One connection, in Mbit/s", "Case", "ports", "socat", "Ratio", "socat, 128 KB buffer");
            double least = Double.MAX_VALUE;
            for (String part : rates) {
                least = Math.min(least, compare(part));
            }
            findings.judge(least >= TARGET, "at least " + TARGET + " of socat's rate");
        }
        if (parts.contains("crowd")) {
            findings.table(
                    number(CROWD, 0) + " connections through two nodes, each with a 64 MB heap",
                    "Clients",
                    "Carried, MB",
                    "By the slowest, KB",
                    "Live heap, MB",
                    "Resident, MB");
            long least = Math.min(crowd("busy"), crowd("stalled"));
            findings.judge(least > 0, "every connection carried data within " + CROWD_SECONDS + " s");
        }
        return findings.allMet();
    }

    private double compare(String part) throws IOException, InterruptedException {
        boolean twoRelays = part.equals("both");
        String mode = twoRelays ? "up" : part;
        List<Round> rounds = new ArrayList<>();
        try (RelayRig ours = new RelayRig("ours", streams, twoRelays);
                RelayRig socat = new RelayRig("socat", streams, twoRelays);
                RelayRig tuned = new RelayRig("tuned", streams, twoRelays)) {
            ours.ports(pixstack, javaOptions);
            socat.socat(SOCAT_DEFAULT_BUFFER);
            tuned.socat(SOCAT_LARGE_BUFFER);
            for (int round = 0; round < WARM_UP_ROUNDS; round++) {
                megabits(ours, mode);
            }
            for (int round = 0; round < ROUNDS; round++) {
                rounds.add(new Round(megabits(ours, mode), megabits(socat, mode), megabits(tuned, mode)));
            }
        }
        rounds.sort(Comparator.comparingDouble(Round::ratio));
        Round median = rounds.get(ROUNDS / 2);
        findings.row(
                twoRelays ? "A relay at both ends" : "One relay, " + part + "load",
                number(median.ours(), 0),
                number(median.socat(), 0),
                number(median.ratio(), 2) + " (" + number(rounds.get(0).ratio(), 2) + " to "
                        + number(rounds.get(ROUNDS - 1).ratio(), 2) + ")",
                number(median.tunedSocat(), 0));
        return median.ratio();
    }

    private static double megabits(RelayRig rig, String mode) throws IOException, InterruptedException {
        return Double.parseDouble(rig.client(mode, SECONDS).await("^[0-9]+$").text());
    }

    /** Returns the bytes that the slowest connection carried. A wrong echo or an unclean end fails the trial. */
    private long crowd(String mode) throws IOException, InterruptedException {
        try (RelayRig rig = new RelayRig("crowd", streams, true)) {
            rig.ports(pixstack, javaOptions + " -Xmx64m");
            NodeProcess clients = rig.client(mode, CROWD, CROWD_SECONDS);
            clients.await("^loaded$");
            long heap = 0;
            long resident = 0;
            for (NodeProcess node : rig.nodes()) {
                // The histogram follows a full collection.
                heap = Math.max(heap, find(Tools.jcmd(node, "GC.class_histogram"), "Total +\\d+ +(\\d+)"));
                Path status = Path.of("/proc", Long.toString(node.pid()), "status");
                resident = Math.max(resident, 1024 * find(Files.readString(status), "VmHWM:\\s+(\\d+)"));
            }
            clients.type("");
            String result = clients.await("^finished ").text();
            long least = find(result, " (\\d+)$");
            findings.row(
                    mode,
                    number((double) find(result, " (\\d+) ") / (1 << 20), 0),
                    number((double) least / 1024, 0),
                    number((double) heap / (1 << 20), 0),
                    number((double) resident / (1 << 20), 0));
            return least;
        }
    }

    private static long find(String text, String regex) throws IOException {
        return Pattern.compile(regex)
                .matcher(text)
                .results()
                .map(match -> Long.parseLong(match.group(1)))
                .findFirst()
                .orElseThrow(() -> new IOException("'" + regex + "' is not in: " + text));
    }
}

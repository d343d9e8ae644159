package io.pixstack.benchmarks;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;

/** Measures rerouting in a ring beside BIRD, and the convergence of a large lab. */
public final class OSPFBenchmark {
    private static final int TRIALS = 9;
    private static final int COLUMNS = 25;
    private static final int ROUTERS = 500;
    private static final Duration LAB_TARGET = Duration.ofSeconds(20);

    /** Long enough for an adjacency to form, and for the limit on new LSAs to pass. */
    private static final Duration SETTLING = Duration.ofSeconds(13);

    private OSPFBenchmark() {}

    /** Takes the path of the {@code pixstack} command, and optionally {@code ring} or {@code lab}. */
    public static void main(String[] arguments) throws InterruptedException {
        List<String> parts = arguments.length > 1 ? List.of(arguments[1]) : List.of("ring", "lab");
        try {
            Path pixstack = Path.of(arguments[0]);
            Path folder = Files.createDirectories(Path.of("benchmarks", "target", "ospf"));
            boolean met = !parts.contains("ring") || ring(pixstack, folder);
            met &= !parts.contains("lab") || lab(pixstack, folder);
            System.exit(met ? 0 : 1);
        } catch (IOException e) {
            System.err.println("a trial failed: " + e.getMessage());
            System.exit(1);
        }
    }

    private static boolean ring(Path pixstack, Path folder) throws IOException, InterruptedException {
        List<Long> theirs = new ArrayList<>();
        List<Long> ours = new ArrayList<>();
        try (OSPFRing bird = new OSPFRing(true);
                OSPFRing nodes = new OSPFRing(false)) {
            bird.start(pixstack, folder);
            nodes.start(pixstack, folder);
            Thread.sleep(SETTLING.toMillis());
            for (int trial = 0; trial < TRIALS; trial++) {
                Thread.sleep(SETTLING.toMillis());
                theirs.add(bird.interrupt().toMillis());
                ours.add(nodes.interrupt().toMillis());
            }
        }
        System.out.println("gaps in ms: BIRD " + theirs + ", PixStack " + ours);
        Collections.sort(theirs);
        Collections.sort(ours);
        double ratio = (double) ours.get(TRIALS / 2) / (double) theirs.get(TRIALS / 2);
        System.out.printf(
                Locale.ROOT,
                "medians: BIRD %d ms, PixStack %d ms, ratio %.3f; the target is at most a third%n",
                theirs.get(TRIALS / 2),
                ours.get(TRIALS / 2),
                ratio);
        return ratio <= 1.0 / 3;
    }

    private static boolean lab(Path pixstack, Path folder) throws IOException {
        List<int[]> links = new ArrayList<>();
        for (int router = 0; router < ROUTERS; router++) {
            if ((router + 1) % COLUMNS != 0) {
                links.add(new int[] {router, router + 1});
            }
            if (router + COLUMNS < ROUTERS) {
                links.add(new int[] {router, router + COLUMNS});
            }
        }
        Path file = Files.writeString(folder.resolve("grid.yaml"), describe(links));
        long start = System.nanoTime();
        try (NodeProcess lab = new NodeProcess(List.of(pixstack.toString(), "lab", file.toString(), "--shell"))) {
            lab.type("wait 30s");
            for (int router = 0; router < ROUTERS; router++) {
                lab.type("r" + router + " lr");
            }
            lab.finish();
            List<NodeProcess.Line> routes = lab.linesWith("\\.\\d+/30 ");
            if (routes.size() != ROUTERS * links.size()) {
                throw new IOException(
                        "the routers have " + routes.size() + " routes in all, not " + ROUTERS * links.size());
            }
            Duration time = Duration.ofNanos(routes.get(0).nanos() - start);
            System.out.printf(
                    Locale.ROOT,
                    "%d routers each have all %d routes after %.1f s of wall time; the target is under %d s%n",
                    ROUTERS,
                    links.size(),
                    (double) time.toMillis() / 1000,
                    LAB_TARGET.toSeconds());
            return time.compareTo(LAB_TARGET) < 0;
        }
    }

    private static String describe(List<int[]> links) {
        StringBuilder text = new StringBuilder("nodes:\n");
        for (int router = 0; router < ROUTERS; router++) {
            text.append("  r" + router + ":\n    protocols: [{ospf: {network: point-to-point}}]\n    interfaces:\n");
            for (int link = 0; link < links.size(); link++) {
                for (int end = 0; end < 2; end++) {
                    if (links.get(link)[end] == router) {
                        text.append("      e%1$d: {address: 10.0.%2$d.%3$d/30, layers: [{ethernet: {device: e%1$d}}]}\n"
                                .formatted(link, link / 64, link % 64 * 4 + end + 1));
                    }
                }
            }
        }
        text.append("links:\n");
        for (int link = 0; link < links.size(); link++) {
            text.append("  - {endpoints: ['r%2$d:e%1$d', 'r%3$d:e%1$d'], delay: 1ms}\n"
                    .formatted(link, links.get(link)[0], links.get(link)[1]));
        }
        return text.toString();
    }
}

package io.pixstack.benchmarks;

import java.io.IOException;
import java.io.InputStream;
import java.net.InetAddress;
import java.net.Proxy;
import java.net.ServerSocket;
import java.net.URI;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Measures a radio node that has a TNC and no traffic. */
final class IdleNode {
    private static final int STARTS = 5;
    private static final Duration WATCHED = Duration.ofSeconds(20);

    /** Long enough for the page's garbage to have filled the young generation several times. */
    private static final Duration WATCHED_WITH_PAGE = Duration.ofMinutes(5);

    private static final Pattern CURSOR = Pattern.compile("\"cursor\":\"([^\"]+)\"");

    private IdleNode() {}

    static boolean measure(Path pixstack, Path folder) throws IOException, InterruptedException {
        try (ServerSocket tnc = new ServerSocket(0, 2 * STARTS, InetAddress.getLoopbackAddress())) {
            Path file = Files.writeString(folder.resolve("idle.yaml"), """
                    interfaces:
                      radio: {address: 10.44.0.1/24, layers: [{kiss: {tcp: "127.0.0.1:%d"}}, {ax25: {callsign: N0CALL-1, dsr: true}}]}
                    """.formatted(tnc.getLocalPort()));
            List<Double> ready = new ArrayList<>();
            while (true) {
                long start = System.nanoTime();
                try (NodeProcess node = new NodeProcess(List.of(pixstack.toString(), "run", file.toString()))) {
                    node.type("li");
                    ready.add((double) (node.await("^radio .* up ").nanos() - start) / 1e9);
                    if (ready.size() == STARTS) {
                        return judge(ready.stream().sorted().toList().get(STARTS / 2), node);
                    }
                }
            }
        }
    }

    /** Measures a club's station, with a beacon and messages, while its page is asked for news as a browser asks. */
    static boolean measureWithPage(Path pixstack, Path folder) throws IOException, InterruptedException {
        try (ServerSocket tnc = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
            Path file = Files.writeString(folder.resolve("watched.yaml"), """
                    interfaces:
                      radio:
                        address: auto
                        layers: [{kiss: {tcp: "127.0.0.1:%d"}}, {ax25: {callsign: N0CALL-1, dsr: true, beacon: {}}}]
                    protocols: [{messages: {}}]
                    """.formatted(tnc.getLocalPort()));
            String state = "XDG_STATE_HOME=" + Files.createTempDirectory(folder, "state");
            try (NodeProcess node =
                    new NodeProcess(List.of("env", state, pixstack.toString(), "run", file.toString(), "--web", "0"))) {
                URI page = URI.create(node.await("live page is at").text().replaceFirst(".* at ", ""));
                fetch(page);
                String cursor = poll(page, "");
                Duration before = processorTime(node);
                long start = System.nanoTime();
                while (System.nanoTime() - start < WATCHED_WITH_PAGE.toNanos()) {
                    Thread.sleep(1000);
                    cursor = poll(page, cursor);
                }
                double percent = 100.0
                        * (double) processorTime(node).minus(before).toNanos()
                        / (double) (System.nanoTime() - start);
                double megabytes = megabytes(node, "VmHWM");
                System.out.printf(
                        Locale.ROOT,
                        "idle with the page open: at most %.0f MB resident, %.2f%% of a core; the targets are 120 MB and 2%%%n",
                        megabytes,
                        percent);
                return megabytes < 120 && percent < 2;
            }
        }
    }

    private static String poll(URI page, String cursor) throws IOException {
        String state = fetch(page.resolve("api/state?cursor=" + cursor));
        Matcher next = CURSOR.matcher(state);
        if (!next.find()) {
            throw new IOException("the page's state has no cursor: " + state);
        }
        return next.group(1);
    }

    private static String fetch(URI address) throws IOException {
        try (InputStream in = address.toURL().openConnection(Proxy.NO_PROXY).getInputStream()) {
            return new String(in.readAllBytes(), StandardCharsets.UTF_8);
        }
    }

    private static boolean judge(double readySeconds, NodeProcess node) throws IOException, InterruptedException {
        Thread.sleep(2000);
        Duration before = processorTime(node);
        Thread.sleep(WATCHED.toMillis());
        double percent = 100.0 * (double) processorTime(node).minus(before).toMillis() / (double) WATCHED.toMillis();
        double megabytes = megabytes(node, "VmRSS");
        System.out.printf(
                Locale.ROOT,
                "idle: ready in %.2f s, %.0f MB resident, %.2f%% of a core; the targets are 1 s, 100 MB and 1%%%n",
                readySeconds,
                megabytes,
                percent);
        return readySeconds <= 1 && megabytes < 100 && percent < 1;
    }

    private static double megabytes(NodeProcess node, String field) throws IOException {
        String line = Files.readAllLines(Path.of("/proc", Long.toString(node.pid()), "status")).stream()
                .filter(each -> each.startsWith(field))
                .findFirst()
                .orElseThrow();
        return Double.parseDouble(line.replaceAll("[^0-9]", "")) * 1024 / 1e6;
    }

    private static Duration processorTime(NodeProcess node) {
        return ProcessHandle.of(node.pid())
                .flatMap(process -> process.info().totalCpuDuration())
                .orElseThrow();
    }
}

package io.pixstack.benchmarks;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;

/** Measures a radio node that has a TNC and no traffic. */
final class IdleNode {
    private static final int STARTS = 5;
    private static final Duration WATCHED = Duration.ofSeconds(20);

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

    private static boolean judge(double readySeconds, NodeProcess node) throws IOException, InterruptedException {
        Thread.sleep(2000);
        Duration before = processorTime(node);
        Thread.sleep(WATCHED.toMillis());
        double percent = 100.0 * (double) processorTime(node).minus(before).toMillis() / (double) WATCHED.toMillis();
        String resident = Files.readAllLines(Path.of("/proc", Long.toString(node.pid()), "status")).stream()
                .filter(line -> line.startsWith("VmRSS"))
                .findFirst()
                .orElseThrow();
        double megabytes = Double.parseDouble(resident.replaceAll("[^0-9]", "")) * 1024 / 1e6;
        System.out.printf(
                Locale.ROOT,
                "idle: ready in %.2f s, %.0f MB resident, %.2f%% of a core; the targets are 1 s, 100 MB and 1%%%n",
                readySeconds,
                megabytes,
                percent);
        return readySeconds <= 1 && megabytes < 100 && percent < 1;
    }

    private static Duration processorTime(NodeProcess node) {
        return ProcessHandle.of(node.pid())
                .flatMap(process -> process.info().totalCpuDuration())
                .orElseThrow();
    }
}

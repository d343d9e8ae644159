package io.pixstack.benchmarks.radio;

import io.pixstack.benchmarks.Namespaces;
import io.pixstack.benchmarks.NodeProcess;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.time.LocalTime;
import java.time.ZoneOffset;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** One trial's modems, namespaces and files. Closing ends everything that was started through it. */
final class Bench implements AutoCloseable {
    /** The namespace of the modems. */
    static final String MODEMS = "modems";

    final Channel channel;
    final Namespaces net;
    final Path scratch;
    final Path logs;

    private final String name;
    private final Map<String, NodeProcess> logged = new LinkedHashMap<>();
    private final Map<String, String> variables = new LinkedHashMap<>();

    Bench(String name, Channel channel, @Nullable Path keep) throws IOException {
        this.name = name;
        this.channel = channel;
        net = new Namespaces(name);
        logs = keep == null
                ? Files.createTempDirectory("pixstack-radio-")
                : Files.createDirectories(keep.resolve(name));
        scratch = keep == null ? logs : Files.createTempDirectory("pixstack-radio-");
    }

    void startModems(int seed) throws IOException, InterruptedException {
        // With --isolated the bench stays in the namespace that it is given.
        List<String> command = new ArrayList<>(List.of("tools/radio-bench", "--isolated"));
        command.addAll(List.of("--baud", "" + channel.rate(), "--loss", "" + channel.lossPercent()));
        command.addAll(List.of("--seed", "" + seed, "--keep", logs.toString(), "--config", "CDIGIPEAT 0 0"));
        command.addAll(List.of("--config", "V20 " + ConnectedMode.OLD_STATION, "--hears"));
        for (int hop = 0; hop < channel.hops(); hop++) {
            command.add(String.join(":", channel.stations().subList(hop, hop + 2)));
        }
        command.addAll(List.of("--", "sh", "-c", "env | grep ^RADIO_; echo ready; exec cat"));
        net.add(MODEMS);
        NodeProcess modems = start("bench", MODEMS, command.toArray(String[]::new));
        modems.await("^ready$");
        for (NodeProcess.Line line : modems.linesWith("^RADIO_\\w+=")) {
            String[] pair = line.text().split("=", 2);
            variables.put(pair[0], pair[1]);
        }
    }

    String variable(String suffix) throws IOException {
        String value = variables.get("RADIO_" + suffix);
        if (value == null) {
            throw new IOException("tools/radio-bench did not set RADIO_" + suffix);
        }
        return value;
    }

    AirLog air() throws IOException {
        return new AirLog(Path.of(variable("AIR_LOG")));
    }

    /** Returns a Unix socket, which any namespace can reach, for one connection to a modem's KISS or AGW port. */
    Path socket(String station, String protocol) throws IOException, InterruptedException {
        return socket(Integer.parseInt(variable(station + "_" + protocol + "_PORT")));
    }

    /** The same for any TCP port in the modems' namespace. */
    Path socket(int port) throws IOException, InterruptedException {
        Path socket = scratch.resolve(port + ".socket");
        net.start(MODEMS, "socat", "-d", "-d", "UNIX-LISTEN:" + socket, "TCP:127.0.0.1:" + port + ",nodelay")
                .await("listening on");
        return socket;
    }

    /** Starts a program whose output goes, with the time of each line in UTC, to a log of the given name. */
    NodeProcess start(String log, String namespace, String... command) throws IOException {
        NodeProcess process = net.start(namespace, command);
        logged.put(log, process);
        return process;
    }

    /** The bench's last complaint, such as of falling behind real time. */
    Optional<String> warning() {
        NodeProcess modems = logged.get("bench");
        return modems == null
                ? Optional.empty()
                : modems.linesWith("^radio-bench: ").stream()
                        .map(line -> name + ": " + line.text())
                        .reduce((earlier, later) -> later);
    }

    @Override
    public void close() throws IOException {
        net.close();
        try {
            Instant origin = Instant.now().minusNanos(System.nanoTime());
            for (Map.Entry<String, NodeProcess> log : logged.entrySet()) {
                Files.write(
                        logs.resolve(log.getKey() + ".txt"),
                        log.getValue().lines().stream()
                                .map(line -> clock(origin.plusNanos(line.nanos())) + " " + line.text())
                                .toList());
            }
        } finally {
            try (Stream<Path> files = Files.walk(scratch)) {
                for (Path file : files.sorted(Comparator.reverseOrder()).toList()) {
                    Files.delete(file);
                }
            }
        }
    }

    private static LocalTime clock(Instant time) {
        return LocalTime.ofInstant(time.truncatedTo(ChronoUnit.MILLIS), ZoneOffset.UTC);
    }
}

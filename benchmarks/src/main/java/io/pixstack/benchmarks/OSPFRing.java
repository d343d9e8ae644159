package io.pixstack.benchmarks;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.ThreadLocalRandom;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** Five routers in a ring, all BIRD or all PixStack, with a host behind each of the first two. */
final class OSPFRing implements AutoCloseable {
    private static final int SIZE = 5;
    private static final Pattern REPLY = Pattern.compile("^\\[([0-9.]+)] .* bytes from ", Pattern.MULTILINE);

    private final Namespaces net;
    private final boolean bird;

    OSPFRing(boolean bird) {
        this.bird = bird;
        net = new Namespaces(bird ? "bird" : "ring");
    }

    void start(Path pixstack, Path folder) throws IOException, InterruptedException {
        for (String name : List.of("r0", "r1", "r2", "r3", "r4", "h0", "h1")) {
            net.add(name);
        }
        for (int i = 0; i < SIZE; i++) {
            net.join("r" + i, "r" + (i + 1) % SIZE);
        }
        for (int i = 0; i < 2; i++) {
            net.join("r" + i, "h" + i);
            net.sh(
                    "h" + i,
                    "ip address add 10.1.%1$d.2/24 dev r%1$d && ip route add default via 10.1.%1$d.1".formatted(i));
        }
        for (int i = 0; i < SIZE; i++) {
            int before = (i + SIZE - 1) % SIZE;
            Map<String, String> addresses = new TreeMap<>(
                    Map.of("r" + (i + 1) % SIZE, "10.0." + i + ".1/24", "r" + before, "10.0." + before + ".2/24"));
            if (i < 2) {
                addresses.put("h" + i, "10.1." + i + ".1/24");
            }
            if (bird) {
                startBIRD(i, addresses, folder);
            } else {
                startNode(i, addresses, pixstack, folder);
            }
        }
    }

    /** Takes the link between the first two routers down for a while, and returns the longest gap between echoes. */
    Duration interrupt() throws IOException, InterruptedException {
        String output = net.sh("h0", "ping -c 1 -W 5 10.1.1.2");
        if (!output.contains("ttl=62")) {
            throw new IOException("the ring is not using its direct link: " + output);
        }
        NodeProcess ping = net.start("h0", "ping", "-D", "-n", "-i", "0.005", "-c", "600", "-W", "1", "10.1.1.2");
        // BIRD works on a tick, in which the break must not always fall at the same point.
        Thread.sleep(200 + ThreadLocalRandom.current().nextInt(1000));
        net.sh("r0", "ip link set dev r1 down");
        String replies = ping.finish();
        net.sh("r0", "ip link set dev r1 up");
        if (!replies.contains("ttl=59")) {
            throw new IOException("no echo came the long way round");
        }
        double[] times = REPLY.matcher(replies)
                .results()
                .mapToDouble(reply -> Double.parseDouble(reply.group(1)))
                .toArray();
        return Duration.ofNanos((long) (1e9
                * IntStream.range(1, times.length)
                        .mapToDouble(i -> times[i] - times[i - 1])
                        .max()
                        .orElseThrow()));
    }

    @Override
    public void close() throws IOException {
        net.close();
    }

    private void startBIRD(int number, Map<String, String> addresses, Path folder)
            throws IOException, InterruptedException {
        for (Map.Entry<String, String> each : addresses.entrySet()) {
            net.sh("r" + number, "ip address add " + each.getValue() + " dev " + each.getKey());
        }
        net.sh("r" + number, "echo 1 > /proc/sys/net/ipv4/ip_forward");
        Path file = Files.writeString(folder.resolve(number + ".conf"), """
                router id 1.1.1.%d;
                protocol device {}
                protocol kernel { ipv4 { export all; }; }
                protocol ospf v2 { area 0 { interface "r*" { type ptp; hello 1; dead 4; }; interface "h*" { stub; }; }; }
                """.formatted(number + 1));
        net.start("r" + number, "bird", "-f", "-c", file.toString(), "-s", file + ".socket");
    }

    private void startNode(int number, Map<String, String> addresses, Path pixstack, Path folder) throws IOException {
        StringBuilder text = new StringBuilder("interfaces:\n");
        addresses.forEach((name, address) -> text.append(
                "  %1$s: {address: %2$s, layers: [{ethernet: {device: %1$s}}]}\n".formatted(name, address)));
        text.append("protocols: [{ospf: {network: point-to-point, hello: 1s, dead: 4s}}]\n");
        net.start(
                "r" + number,
                pixstack.toString(),
                "run",
                "--no-console",
                Files.writeString(folder.resolve("r" + number + ".yaml"), text).toString());
    }
}

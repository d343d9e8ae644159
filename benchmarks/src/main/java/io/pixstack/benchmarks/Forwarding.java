package io.pixstack.benchmarks;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.function.ToDoubleFunction;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Measures a real node's forwarding, in rounds that alternate with its baseline. It needs root and a C compiler. */
public final class Forwarding {
    private static final int ROUNDS = 5;
    private static final int WARM_UP_ROUNDS = 2;
    private static final List<String> PARTS = List.of("udp", "ethernet", "routes", "allocation", "idle", "page");

    private interface Measure {
        double take() throws IOException, InterruptedException;
    }

    private final Path pixstack;
    private final Path folder = Path.of("benchmarks", "target", "forwarding").toAbsolutePath();
    private boolean met = true;

    private Forwarding(Path pixstack) {
        this.pixstack = pixstack;
    }

    /** Takes the path of the {@code pixstack} command, and the parts to run if not all. */
    public static void main(String[] arguments) throws InterruptedException {
        List<String> parts = arguments.length > 1 ? List.of(arguments).subList(1, arguments.length) : PARTS;
        if (!PARTS.containsAll(parts)) {
            System.err.println("the parts are " + String.join(", ", PARTS));
            System.exit(2);
        }
        try {
            System.exit(new Forwarding(Path.of(arguments[0])).run(parts) ? 0 : 1);
        } catch (IOException e) {
            System.err.println("a trial failed: " + e.getMessage());
            System.exit(1);
        }
    }

    private boolean run(List<String> parts) throws IOException, InterruptedException {
        Tools.compile("load", folder);
        for (String part : parts) {
            try (RouterRig baseline = new RouterRig("baseline", folder);
                    RouterRig ours = new RouterRig("ours", folder)) {
                switch (part) {
                    case "udp" ->
                        compare(
                                "UDP links, packets a second, against a C relay",
                                0.9,
                                baseline.relay()::packetsASecond,
                                ours.udpNode(pixstack)::packetsASecond);
                    case "ethernet" -> {
                        ours.ethernetNode(pixstack, 10, "");
                        compare(
                                "veth, packets a second, against the kernel",
                                0.35,
                                baseline.kernel()::packetsASecond,
                                ours::packetsASecond);
                        compare("TCP, Mbit/s, against the kernel", 0.5, baseline::tcpMegabits, ours::tcpMegabits);
                    }
                    case "routes" -> {
                        baseline.ethernetNode(pixstack, 10, "");
                        ours.ethernetNode(pixstack, 100_000, "");
                        compare(
                                "100,000 routes, packets a second, against 10",
                                0.7,
                                baseline::packetsASecond,
                                ours::packetsASecond);
                    }
                    case "allocation" -> allocation(ours);
                    case "page" -> met &= IdleNode.measureWithPage(pixstack, folder);
                    default -> met &= IdleNode.measure(pixstack, folder);
                }
            }
        }
        return met;
    }

    private void compare(String title, double target, Measure baseline, Measure ours)
            throws IOException, InterruptedException {
        for (int round = 0; round < WARM_UP_ROUNDS; round++) {
            ours.take();
        }
        List<double[]> rounds = new ArrayList<>();
        for (int round = 0; round < ROUNDS; round++) {
            rounds.add(new double[] {baseline.take(), ours.take()});
        }
        ToDoubleFunction<double[]> ratio = round -> round[1] / round[0];
        rounds.sort(Comparator.comparingDouble(ratio));
        double[] median = rounds.get(ROUNDS / 2);
        met &= ratio.applyAsDouble(median) >= target;
        System.out.printf(
                Locale.ROOT,
                "%s: %,.0f against %,.0f, ratio %.2f (%.2f to %.2f); the target is %.2f%n",
                title,
                median[1],
                median[0],
                ratio.applyAsDouble(median),
                ratio.applyAsDouble(rounds.get(0)),
                ratio.applyAsDouble(rounds.get(ROUNDS - 1)),
                target);
    }

    /** With a collector that never collects, the heap's growth is all that any thread has allocated. */
    private void allocation(RouterRig rig) throws IOException, InterruptedException {
        NodeProcess node = rig.ethernetNode(
                pixstack,
                10,
                "-XX:+UnlockExperimentalVMOptions -XX:+UseEpsilonGC -Xmx4g -XX:EpsilonMaxTLABSize=16k -XX:-UseGCOverheadLimit -Xlog:gc+init=off");
        for (int round = 0; round < WARM_UP_ROUNDS; round++) {
            rig.packetsASecond();
        }
        long bytes = -heapUsed(node);
        long packets = -rig.packetsArrived();
        for (int round = 0; round < ROUNDS; round++) {
            rig.packetsASecond();
        }
        bytes += heapUsed(node);
        packets += rig.packetsArrived();
        met &= bytes < packets;
        System.out.printf(
                Locale.ROOT,
                "allocation: %.2f bytes for each of %,d packets; the target is under 1%n",
                (double) bytes / (double) packets,
                packets);
    }

    private static long heapUsed(NodeProcess node) throws IOException {
        String report = Tools.jcmd(node, "GC.heap_info");
        Matcher space =
                Pattern.compile("used \\[0x(\\p{XDigit}+), ?0x(\\p{XDigit}+),").matcher(report);
        if (!space.find()) {
            throw new IOException("jcmd gave no heap: " + report);
        }
        return Long.parseLong(space.group(2), 16) - Long.parseLong(space.group(1), 16);
    }
}

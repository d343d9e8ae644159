package io.pixstack.it.lab;

import static org.assertj.core.api.Assertions.assertThat;

import io.pixstack.api.Context;
import io.pixstack.it.Project;
import io.pixstack.node.lab.Lab;
import io.pixstack.node.lab.LabResults;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.api.parallel.Execution;
import org.junit.jupiter.api.parallel.ExecutionMode;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Loss, partitions and restarts for days on end. {@code -Dpixstack.days=30} and {@code -Dpixstack.seed=N} change the run. */
class ChaosTest {
    private static final int DAYS = Integer.getInteger("pixstack.days", 1);
    private static final long SEED = Long.getLong("pixstack.seed", 1);
    private static final int NODES = 6;
    private static final int[][] LINKS = {{0, 1}, {1, 2}, {2, 3}, {3, 4}, {4, 5}, {5, 0}, {1, 4}};
    private static final String KEY = "authentication: {key: thaw}";

    /** Far above what six nodes need, and far below what a leak would reach in a day. */
    private static final int MOST_ROWS = 150;

    enum Routing {
        DSR_ON_AX25,
        DSR_ON_IP,
        RIP,
        OSPF,
        KEYNET
    }

    @TempDir
    Path folder;

    @Execution(ExecutionMode.CONCURRENT)
    @ParameterizedTest
    @EnumSource(Routing.class)
    void tablesStayBoundedEveryPacketIsAccountedForAndDeliveryReturns(Routing routing) {
        try (Lab lab = Lab.load(Project.write(folder.resolve("chaos.yaml"), describe(routing)), SEED)) {
            Random random = new Random(SEED);
            startNearTheWrap(lab, random);
            for (int day = 1; day <= DAYS; day++) {
                String when = routing + ", seed " + SEED + ", day " + day;
                while (lab.elapsed().compareTo(Duration.ofDays(day).minusHours(3)) < 0) {
                    disturb(lab, random);
                    lab.runFor(Duration.ofSeconds((long) Math.exp(random.nextDouble(8))));
                    assertBounded(lab, when);
                }
                Stream.of(LINKS).forEach(link -> lab.restore("n" + link[0], "n" + link[1]));
                names().filter(name -> !lab.isRunning(name)).forEach(lab::start);
                lab.runFor(Duration.ofDays(day).minusHours(1).minus(lab.elapsed()));
                LabResults.Traffic before = lab.results().total();
                lab.runFor(Duration.ofHours(1));
                LabResults.Traffic after = lab.results().total();

                assertThat(after.delivered() - before.delivered())
                        .as(when)
                        .isGreaterThan((after.sent() - before.sent()) * 2 / 3);
                assertThat(after.duplicates()).as(when).isLessThanOrEqualTo(after.delivered() / 1000);
            }
            assertAccountedFor(lab.run().total(), routing);
            System.out.printf(
                    "chaos, %s, %d days: %s%n", routing, DAYS, lab.results().total());
        } catch (RuntimeException e) {
            throw new AssertionError(routing + " failed with seed " + SEED, e);
        }
    }

    /**
     * The lab finds a reason of its own for a packet that no layer has dropped: its last loss on the medium, or else that
     * nobody claimed it. DSR confirms every hop, so it may leave none to either. The others may lose a frame.
     */
    private static void assertAccountedFor(LabResults.Traffic total, Routing routing) {
        boolean confirmsHops = routing == Routing.DSR_ON_AX25 || routing == Routing.DSR_ON_IP;
        assertThat(total.inFlight()).as("%s: %s", routing, total).isZero();
        assertThat(total.drops().keySet())
                .as("%s: %s", routing, total)
                .noneMatch(reason -> reason.startsWith("lab.") || (confirmsHops && reason.startsWith("radio.")));
    }

    /** The counters that are not stored start at random, and those of 16 bits wrap within days. */
    private static void startNearTheWrap(Lab lab, Random random) {
        names().forEach(name -> {
            Context context = lab.stack(name).context();
            lab.stop(name);
            Stream.of("rip", "ospf")
                    .forEach(layer -> context.forLayer(layer).store("sequence", (1L << 32) - random.nextInt(200_000)));
            context.forLayer("keynet")
                    .store("number", (random.nextBoolean() ? 1L << 31 : 1L << 32) - random.nextInt(2000));
            lab.start(name);
        });
    }

    private static void disturb(Lab lab, Random random) {
        String node = "n" + random.nextInt(NODES);
        int[] link = LINKS[random.nextInt(LINKS.length)];
        int choice = random.nextInt(10);
        if (choice == 0 && lab.isRunning(node)) {
            lab.stop(node);
        } else if (choice < 4 && !lab.isRunning(node)) {
            lab.start(node);
        } else if (choice == 4 || choice == 5) {
            lab.cut("n" + link[0], "n" + link[1]);
        } else {
            lab.restore("n" + link[0], "n" + link[1]);
        }
    }

    private static void assertBounded(Lab lab, String when) {
        names().filter(lab::isRunning).forEach(name -> lab.command(name, "show").lines().stream()
                .skip(1)
                .map(line -> line.split(" ", 2)[0])
                .filter(table -> !table.equals("counters"))
                .forEach(table -> assertThat(
                                lab.command(name, "show " + table).lines().size())
                        .as("%s of %s, %s", table, name, when)
                        .isLessThan(MOST_ROWS)));
    }

    private static Stream<String> names() {
        return IntStream.range(0, NODES).mapToObj(i -> "n" + i);
    }

    private static String describe(Routing routing) {
        boolean radio = routing != Routing.RIP && routing != Routing.OSPF;
        StringBuilder text = new StringBuilder("duration: " + (24 * DAYS + 1) + "h\nnodes:\n");
        for (int node = 0; node < NODES; node++) {
            String protocols =
                    switch (routing) {
                        case DSR_ON_AX25 -> "";
                        case DSR_ON_IP -> "dsr";
                        case RIP -> "{rip: {" + KEY + "}}";
                        case OSPF -> "{ospf: {" + KEY + "}}";
                        case KEYNET -> "{keynet: {allow-encryption: r}}";
                    };
            text.append("  n%d: {interfaces: {%s}, protocols: [%s]}\n"
                    .formatted(node, radio ? radio(node, routing == Routing.DSR_ON_AX25) : wires(node), protocols));
        }
        text.append("links:\n");
        for (int i = 0; i < LINKS.length; i++) {
            text.append("  - {endpoints: ['n%1$d:%3$s', 'n%2$d:%3$s'], loss: 3%%}\n"
                    .formatted(LINKS[i][0], LINKS[i][1], radio ? "r" : "e" + i));
        }
        String flow = "{from: n%d, to: n%d, every: 1m, jitter: 20s, stop: " + 24 * DAYS + "h, over: "
                + (routing == Routing.KEYNET ? "keynet" : "udp") + "}";
        return text + "traffic: [" + flow.formatted(0, 3) + ", " + flow.formatted(5, 2) + "]\n";
    }

    private static String radio(int node, boolean dsr) {
        return "r: {address: 10.44.0.%1$d/24, layers: [{kiss: {tcp: '127.0.0.1:8001', air-rate: 9600}}, {ax25: {callsign: N0CALL-%1$d, dsr: %2$s}}]}"
                .formatted(node + 1, dsr);
    }

    private static String wires(int node) {
        return IntStream.range(0, LINKS.length)
                .filter(i -> LINKS[i][0] == node || LINKS[i][1] == node)
                .mapToObj(i -> "e%1$d: {address: 10.0.%1$d.%2$d/24, layers: [{ethernet: {device: e%1$d}}]}"
                        .formatted(i, node + 1))
                .collect(Collectors.joining(
                        ", ", "home: {address: 10.1." + node + ".1/24, layers: [{ethernet: {device: home}}]}, ", ""));
    }
}

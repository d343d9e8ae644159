package io.pixstack.it.lab;

import static org.assertj.core.api.Assertions.assertThat;

import io.pixstack.it.Project;
import io.pixstack.node.lab.Lab;
import io.pixstack.node.lab.LabResults;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.stream.LongStream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.api.parallel.Execution;
import org.junit.jupiter.api.parallel.ExecutionMode;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * A mesh of random shape, size and rate meets a fault, and must carry a light load to its gateway from ten minutes after
 * that. {@code -Dpixstack.seeds=N} tries more meshes.
 */
class RecoveryTest {
    private static final int FAULT_STARTS = 600;
    private static final int FAULT_ENDS = 1500;
    private static final int CALM_STARTS = FAULT_ENDS + 600;
    private static final int CALM_ENDS = CALM_STARTS + 1800;

    /** The size of the datagrams that are counted. All others have another. */
    private static final int COUNTED = 64;

    enum Fault {
        GATEWAY_OFF,
        /** A third of the other stations are off together. */
        STATIONS_OFF,
        /** Together the stations offer twice the air rate. */
        BURST,
        /** One station goes off for good, and all the others keep sending to it. */
        ABSENT,
        /** One station sends throughout, but cannot hear. */
        DEAF,
        /** One station, anywhere, offers more than the air rate throughout. */
        HOG
    }

    static LongStream seeds() {
        return LongStream.rangeClosed(1, Long.getLong("pixstack.seeds", Fault.values().length));
    }

    @Execution(ExecutionMode.CONCURRENT)
    @ParameterizedTest
    @MethodSource("seeds")
    void aLightLoadArrivesOnceTheFaultHasPassedOrSettled(long seed, @TempDir Path folder) {
        Random random = new Random(new SplittableRandom(seed).nextLong());
        // The two counts have no common factor, so 42 seeds try every pair.
        Fault fault = inTurn(seed, Fault.values());
        RandomMesh.Shape shape = inTurn(seed, RandomMesh.Shape.values());
        RandomMesh mesh = RandomMesh.draw(shape, random.nextInt(5, 41), random.nextBoolean() ? 1200 : 9600, random);
        assertRecovers(seed, mesh, fault, random, folder);
    }

    /** In these, stale routes circle, a relay is always hearing a transfer, and a backlog is spread over many relays. */
    @Execution(ExecutionMode.CONCURRENT)
    @ParameterizedTest
    @CsvSource({"SCATTERED, 38, ABSENT", "TWO_TOWNS, 30, HOG", "LINE, 8, HOG", "TREE, 40, BURST"})
    void soItDoesInTheHardestCases(RandomMesh.Shape shape, int size, Fault fault, @TempDir Path folder) {
        for (long seed = 1; seed <= Long.getLong("pixstack.hard-seeds", 1); seed++) {
            Random random = new Random(new SplittableRandom(seed).nextLong());
            assertRecovers(seed, RandomMesh.draw(shape, size, 1200, random), fault, random, folder);
        }
    }

    private static void assertRecovers(long seed, RandomMesh mesh, Fault fault, Random random, Path folder) {

        try (Lab lab = Lab.load(Project.write(folder.resolve("lab.yaml"), describe(mesh, fault, random)), seed)) {
            List<LabResults.Traffic> counted = lab.run().flows().stream()
                    .filter(flow -> flow.size() == COUNTED)
                    .map(LabResults.Flow::traffic)
                    .toList();
            long sent = counted.stream().mapToLong(LabResults.Traffic::sent).sum();
            long delivered =
                    counted.stream().mapToLong(LabResults.Traffic::delivered).sum();
            String outcome = "seed %d, %s, %s: %d of %d".formatted(seed, mesh, fault, delivered, sent);
            System.out.println("recovery, " + outcome);

            assertThat((double) delivered / sent).as(outcome).isGreaterThanOrEqualTo(0.97);
        }
    }

    private static <T> T inTurn(long seed, T[] choices) {
        return choices[(int) (seed % choices.length)];
    }

    private static String describe(RandomMesh mesh, Fault fault, Random random) {
        int last = mesh.size() - 1;
        double every = mesh.airRate() == 1200 ? 300 : 100;
        // The station that is at fault has no light load of its own.
        int odd =
                switch (fault) {
                    case HOG -> random.nextInt(1, mesh.size());
                    case ABSENT, DEAF -> last;
                    case GATEWAY_OFF, STATIONS_OFF, BURST -> 0;
                };
        StringBuilder traffic = new StringBuilder("traffic:\n");
        StringBuilder events = new StringBuilder();
        for (int i = 1; i <= last; i++) {
            if (i == odd) {
                continue;
            }
            traffic.append(flow(i, 0, COUNTED + 1, every, 0, CALM_STARTS, random));
            traffic.append(flow(i, 0, COUNTED, every, CALM_STARTS, CALM_ENDS, random));
            if (fault == Fault.BURST) {
                traffic.append(flow(i, 0, 128, last * 128 * 4.0 / mesh.airRate(), FAULT_STARTS, FAULT_ENDS, random));
            } else if (fault == Fault.ABSENT) {
                traffic.append(flow(i, last, COUNTED + 1, every, 0, CALM_ENDS, random));
            } else if (fault == Fault.STATIONS_OFF && random.nextInt(3) == 0) {
                events.append(outage(i));
            }
        }
        switch (fault) {
            case GATEWAY_OFF -> events.append(outage(0));
            case ABSENT -> events.append("  - {at: %ds, stop: n%d}\n".formatted(FAULT_STARTS, last));
            case DEAF -> traffic.append(flow(last, 0, COUNTED + 1, 30, 0, CALM_ENDS, random));
            case HOG -> {
                int size = 100 << random.nextInt(4);
                traffic.append(flow(odd, 0, size, 6.0 * size / mesh.airRate(), 0, CALM_ENDS, random));
            }
            case STATIONS_OFF, BURST -> {}
        }
        return "duration: " + (CALM_ENDS + 600) + "s\n" + mesh.nodes() + mesh.links(fault == Fault.DEAF) + traffic
                + (events.isEmpty() ? "" : "events:\n" + events);
    }

    private static String outage(int station) {
        return "  - {at: %ds, stop: n%d}\n  - {at: %ds, start: n%d}\n"
                .formatted(FAULT_STARTS, station, FAULT_ENDS, station);
    }

    private static String flow(int from, int to, int size, double every, int start, int stop, Random random) {
        long gap = Math.round(every * 1000);
        return "  - {from: n%d, to: n%d, size: %d, every: %dms, jitter: %dms, start: %dms, stop: %ds}\n"
                .formatted(from, to, size, gap, gap / 2, start * 1000L + random.nextLong(gap), stop);
    }
}

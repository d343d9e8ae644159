package io.pixstack.ax25.connected;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertAll;

import io.pixstack.api.config.Options;
import io.pixstack.ax25.AX25DSRModule;
import io.pixstack.ax25.AX25Protocol;
import io.pixstack.ax25.Callsign;
import io.pixstack.ax25.connected.Air.Station;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Links under loss, duplication, outages, restarts and slow readers. {@code -Dpixstack.seeds=N} runs more cases. Among hundreds, loss alone does now and then use up a link's retries. */
class LinkPropertyTest {
    private static final int SEEDS = Integer.getInteger("pixstack.seeds", 40);
    private static final Callsign SERVICE = Callsign.parse("N0BBS-5");

    enum Shape {
        VERSION_2_0,
        VERSION_2_2,
        DIGIPEATED,
        MESH,
        MESH_WITHOUT_BURSTS
    }

    @ParameterizedTest
    @EnumSource
    void noFaultCorruptsAStreamOrKeepsALinkBusyForEver(Shape shape) {
        forEachSeed(shape, Trial::withFaults);
    }

    @ParameterizedTest
    @EnumSource
    void lossAndASlowReaderAloneFailNoLink(Shape shape) {
        forEachSeed(shape, Trial::withoutRestarts);
    }

    private static void forEachSeed(Shape shape, Consumer<Trial> script) {
        assertAll(IntStream.range(0, SEEDS).mapToObj(seed -> () -> run(shape, seed, script)));
    }

    private static void run(Shape shape, int seed, Consumer<Trial> script) {
        try {
            script.accept(new Trial(shape, seed));
        } catch (AssertionError | RuntimeException e) {
            throw new AssertionError(shape + " with seed " + seed + ": " + e.getMessage(), e);
        }
    }

    private static final class Trial {
        private final Air air;
        private final Random random;
        private final List<Station> stations = new ArrayList<>();
        private final List<Callsign> via = new ArrayList<>();
        private final List<Talker> ends = new ArrayList<>();
        private final Station caller;
        private final Station called;
        private int bytes;

        Trial(Shape shape, int seed) {
            air = new Air(seed, seed % 2 == 0 ? 9600 : 1200);
            random = new Random(air.random.nextLong());
            double loss = random.nextInt(3) * 0.05;
            if (shape == Shape.MESH || shape == Shape.MESH_WITHOUT_BURSTS) {
                Options dsr = Options.NONE.with(AX25DSRModule.ARQ, shape == Shape.MESH);
                Stream.of("N0AAA", "N0ONE", "N0TWO", "N0BBB").forEach(name -> stations.add(air.mesh(name, dsr)));
                air.line(loss, stations.get(0), stations.get(1), stations.get(3));
                air.line(loss, stations.get(0), stations.get(2), stations.get(3));
            } else {
                boolean extended = shape == Shape.VERSION_2_2 || (shape == Shape.DIGIPEATED && random.nextBoolean());
                stations.add(air.plain("N0AAA", Air.version(extended ? "2.2" : "2.0")));
                if (shape == Shape.DIGIPEATED) {
                    stations.add(air.plain("N0DIG", Options.NONE.with(AX25Protocol.DIGIPEAT, true)));
                    via.add(stations.get(1).callsign);
                }
                stations.add(air.plain("N0BBB", Options.NONE));
                air.line(shape == Shape.DIGIPEATED ? loss / 2 : loss, stations.toArray(Station[]::new));
            }
            caller = stations.get(0);
            called = stations.get(stations.size() - 1);
            called.atStart(station ->
                    station.links().serve(SERVICE, link -> add(Talker.answering(random.nextInt(), length()))));
        }

        void withFaults() {
            air.duplication = random.nextInt(3) * 0.04;
            for (int step = 0; step < 30; step++) {
                Station station = stations.get(random.nextInt(stations.size()));
                switch (random.nextInt(8)) {
                    case 0 -> {
                        station.stop();
                        air.time.advance(Duration.ofSeconds(random.nextInt(20)));
                        station.start();
                    }
                    case 1 -> air.setCut(caller, stations.get(1), random.nextBoolean());
                    case 2, 3 -> pauseOrResumeAReader();
                    default -> call("N0AAA-" + random.nextInt(2));
                }
                air.time.advance(Duration.ofMillis(random.nextInt(random.nextBoolean() ? 4_000 : 90_000)));
            }
            air.setCut(caller, stations.get(1), false);
            finish();
            air.duplication = 0;
            Talker last = call("N0AAA-0");
            finish();
            assertThat(last.closed).as("once the faults have passed: " + last).isTrue();
        }

        void withoutRestarts() {
            call("N0AAA-0");
            call("N0AAA-1");
            for (int step = 0; step < 10; step++) {
                air.time.advance(Duration.ofSeconds(random.nextInt(300)));
                pauseOrResumeAReader();
            }
            finish();
            assertThat(ends).hasSize(4).allMatch(end -> end.closed);
        }

        private void finish() {
            List.copyOf(ends).forEach(end -> end.setPaused(false));
            air.await(() -> ends.stream().allMatch(Talker::hasEnded), ends);
            air.time.advance(Duration.ofHours(1));
            ends.forEach(Talker::check);
            int frames = air.frames;
            air.time.advance(Duration.ofHours(1));
            assertThat(air.frames).as("frames after every link had ended").isEqualTo(frames);
            assertThat(frames).as("frames for " + bytes + " bytes").isLessThan(3000 + bytes / 8);
            stations.forEach(station -> assertThat(station.ax25.xControl(ConnectedMode.LINKS.rows()))
                    .contains(List.of()));
        }

        private Talker call(String from) {
            Talker talker = add(Talker.calling(random.nextInt(), length()));
            caller.links().connect(Callsign.parse(from), SERVICE, via, talker);
            return talker;
        }

        private void pauseOrResumeAReader() {
            if (!ends.isEmpty()) {
                ends.get(ends.size() - 1 - random.nextInt(Math.min(4, ends.size())))
                        .setPaused(random.nextInt(3) > 0);
            }
        }

        private int length() {
            int length = random.nextInt(List.of(100, 5_000, 50_000).get(random.nextInt(3)));
            bytes += length;
            return length;
        }

        private Talker add(Talker end) {
            ends.add(end);
            return end;
        }
    }
}

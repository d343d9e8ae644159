package io.pixstack.sim.internal.media;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.pixstack.api.Message;
import io.pixstack.api.Priority;
import io.pixstack.api.TransmitFeedback;
import io.pixstack.api.config.Options;
import io.pixstack.api.device.DeviceSpec;
import io.pixstack.sim.media.Placement;
import io.pixstack.sim.media.Propagation;
import io.pixstack.sim.media.WiFiOptions;
import io.pixstack.sim.motion.Position;
import io.pixstack.sim.motion.Track;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class WiFiTest {
    private static final Propagation TWO_RAY = new TwoRayGround().create(250, Options.NONE, new SplittableRandom(1));

    private static final long EVERYONE = 0xffff_ffff_ffffL;

    private final Bench bench = new Bench();
    private final List<Bench.Station> stations = new ArrayList<>();
    private final List<TransmitFeedback.Outcome> outcomes = new ArrayList<>();

    @Test
    void aUnicastTakesTheTimeOfItsFourFramesAndIsReportedDelivered() {
        standAt(0, 250);
        send(0, 1, 114);
        bench.run(10);

        assertEquals(List.of(TransmitFeedback.Outcome.DELIVERED), outcomes);
        // RTS, CTS, 136 bytes at 2 Mbit/s, and the acknowledgement, each after a preamble of 192 microseconds.
        assertEquals(List.of(352L, 304L, 736L, 304L), bench.occupiedMicros);
        long backOff = stations.get(1).arrivals.get(0).at().toNanos() / 1000 - (50 + 352 + 10 + 304 + 10 + 736);
        assertTrue(backOff >= 0 && backOff <= 31 * 20 && backOff % 20 == 0, "" + backOff);
    }

    @Test
    void aBroadcastGoesOnceAtTheBasicRateToThoseInRange() {
        standAt(0, 250, 251);
        send(0, EVERYONE, 114);
        bench.run(10);

        assertEquals(List.of(1280L), bench.occupiedMicros);
        assertEquals(List.of(0, 1, 0), arrivals());
        assertEquals(List.of(TransmitFeedback.Outcome.DEPARTED), outcomes);
    }

    @Test
    void aNeighborOutOfRangeIsAskedSevenTimesAndCountsAsOneTransmission() {
        standAt(0, 251);
        send(0, 1, 100);
        bench.run(200);

        assertEquals(Collections.nCopies(7, 352L), bench.occupiedMicros);
        assertEquals(1, bench.priorities.size());
        assertEquals(List.of(TransmitFeedback.Outcome.UNREACHABLE), outcomes);
        assertEquals(List.of("s0 unreachable"), bench.losses);
    }

    @ParameterizedTest
    @CsvSource({"true, 1", "false, 0"})
    void aBystanderOverhearsIfItsAdapterDoes(boolean overhears, int heard) {
        place(settings(550, 0, 50, true, overhears), still(0), still(100), still(200));
        send(0, 1, 100);
        bench.run(10);

        assertEquals(List.of(0, 1, heard), arrivals());
    }

    @Test
    void stationsThatSenseEachOtherSeldomCollide() {
        standAt(0, 200, 400);
        assertTrue(heardOfSimultaneousBroadcasts() > 360);
    }

    @Test
    void hiddenStationsOfEqualStrengthDestroyEachOther() {
        place(settings(250, 0, 50, true, true), still(0), still(200), still(400));
        assertEquals(0, heardOfSimultaneousBroadcasts());
        assertEquals(Set.of("s1 collision"), Set.copyOf(bench.losses));
    }

    /** Power falls with the fourth power of distance, so 10 dB is a ratio of 1.78. */
    @ParameterizedTest
    @CsvSource({"360, 1", "350, 0"})
    void aSignalSurvivesALaterOneThatIsTenDecibelsWeaker(int interfererDistance, int heard) {
        place(settings(500, 0, 50, true, true), still(0), still(200), still(200 + interfererDistance));
        send(0, EVERYONE, 1000);
        bench.run(1);
        send(2, EVERYONE, 100);
        bench.run(20);

        assertEquals(heard, arrivals().get(1));
    }

    @Test
    void aClearToSendKeepsAHiddenStationQuiet() {
        place(settings(250, 0, 50, true, true), still(0), still(200), still(400));
        send(0, 1, 1500);
        bench.run(2);
        send(2, EVERYONE, 100);
        bench.run(20);

        assertEquals(
                List.of(1500, 100),
                stations.get(1).arrivals.stream()
                        .map(each -> each.data().length())
                        .toList());
        assertEquals(List.of(), bench.losses);
    }

    @Test
    void routingFramesGoFirstAndDisplaceDataFromAFullQueue() {
        standAt(0, 100);
        for (int i = 0; i < 51; i++) {
            send(0, 1, 100);
        }
        stations.get(0).write(frame(1, 77).setPriority(Priority.ROUTING));
        bench.run(1000);

        assertEquals(77, stations.get(1).arrivals.get(1).data().length());
        assertEquals(List.of("s0 buffer-full"), bench.losses);
        assertEquals(1, Collections.frequency(outcomes, TransmitFeedback.Outcome.DROPPED));
    }

    @ParameterizedTest
    @ValueSource(ints = {3, 51})
    void withdrawnFramesAreReportedAndMakeRoomInAFullQueue(int frames) {
        standAt(0, 100);
        AtomicBoolean withdrawn = new AtomicBoolean();
        List<TransmitFeedback.Outcome> fates = new ArrayList<>();
        TransmitFeedback withdrawable = new TransmitFeedback() {
            @Override
            public void report(Outcome outcome) {
                fates.add(outcome);
            }

            @Override
            public boolean isWithdrawn() {
                return withdrawn.get();
            }
        };
        for (int i = 0; i < frames; i++) {
            stations.get(0).write(frame(1, 100).setFeedback(withdrawable));
        }
        withdrawn.set(true);
        send(0, 1, 77);
        bench.run(1000);

        assertEquals(Collections.nCopies(frames, TransmitFeedback.Outcome.DROPPED), fates);
        assertEquals(List.of(TransmitFeedback.Outcome.DELIVERED), outcomes);
        assertEquals(List.of(0, 1), arrivals());
    }

    @Test
    void aNodeThatDrivesAwayIsLostAtTheEdgeOfTheRange() {
        Track leaving = new Track(List.of(
                new Track.Waypoint(Duration.ZERO, new Position(50, 0)),
                new Track.Waypoint(Duration.ofSeconds(20), new Position(450, 0))));
        place(Options.NONE, still(0), leaving);
        bench.run(9_950);
        send(0, 1, 100);
        bench.run(100);
        send(0, 1, 100);
        bench.run(200);

        assertEquals(List.of(TransmitFeedback.Outcome.DELIVERED, TransmitFeedback.Outcome.UNREACHABLE), outcomes);
    }

    @Test
    void aCutOrStoppedNeighborDoesNotAnswer() {
        standAt(0, 100, 200);
        bench.media.setCut(stations.get(0).port, stations.get(1).port, true);
        stations.get(2).port.powerOff();
        send(0, 1, 100);
        send(0, 2, 100);
        bench.run(500);
        bench.media.setCut(stations.get(1).port, stations.get(0).port, false);
        send(0, 1, 100);
        bench.run(10);

        assertEquals("[UNREACHABLE, UNREACHABLE, DELIVERED]", outcomes.toString());
    }

    @Test
    void radiosOnAFieldHearEachOtherWithinRange() {
        bench.media.setField(
                List.of(
                        new Placement("a", "x", still(0)),
                        new Placement("b", "x", still(250)),
                        new Placement("c", "x", still(251))),
                TWO_RAY);
        Stream.of("a", "b", "c").map(bench::radio).forEach(stations::add);
        stations.get(0).eager().sendFrame(20);
        bench.run(2000);

        assertEquals(List.of(0, 1, 0), arrivals());
    }

    @Property(tries = 60, seed = "1")
    void everyFrameGetsOneReportAndADeliveredOneArrivesExactlyOnce(@ForAll long seed) {
        Random random = new Random(seed);
        WiFiTest test = new WiFiTest();
        test.place(
                settings(250 + random.nextInt(300), random.nextInt(600), 10, true, false),
                Stream.generate(() -> still(random.nextInt(900))).limit(8).toArray(Track[]::new));
        Map<Integer, TransmitFeedback.Outcome> reports = new HashMap<>();
        for (int i = 0; i < 200; i++) {
            int id = i;
            int from = random.nextInt(8);
            Message frame = frame((from + 1 + random.nextInt(7)) % 8, 60 + random.nextInt(900))
                    .setInt(20, id);
            test.stations.get(from).write(frame.setFeedback(outcome -> assertNull(reports.put(id, outcome))));
            test.bench.run(random.nextInt(4));
        }
        test.bench.run(20_000);

        List<Integer> arrived = test.stations.stream()
                .flatMap(each -> each.arrivals.stream())
                .map(each -> each.data().getInt(20))
                .toList();
        assertEquals(200, reports.size());
        assertEquals(arrived.size(), Set.copyOf(arrived).size());
        reports.forEach(
                (id, outcome) -> assertTrue(outcome != TransmitFeedback.Outcome.DELIVERED || arrived.contains(id)));
        assertEquals(0, test.bench.time.pendingTasks());
    }

    private int heardOfSimultaneousBroadcasts() {
        for (int i = 0; i < 200; i++) {
            send(0, EVERYONE, 200);
            send(2, EVERYONE, 200);
            bench.run(20);
        }
        return arrivals().get(1);
    }

    private static Track still(double x) {
        return Track.at(new Position(x, 0));
    }

    private void standAt(double... xs) {
        place(Options.NONE, DoubleStream.of(xs).mapToObj(WiFiTest::still).toArray(Track[]::new));
    }

    private static Options settings(
            double senseRange, int rtsThreshold, int queue, boolean reports, boolean overhears) {
        return Options.NONE
                .with(WiFiOptions.SENSE_RANGE, senseRange)
                .with(WiFiOptions.RTS_THRESHOLD, rtsThreshold)
                .with(WiFiOptions.QUEUE, queue)
                .with(WiFiOptions.REPORTS_DELIVERY, reports)
                .with(WiFiOptions.OVERHEARS, overhears);
    }

    private void place(Options settings, Track... tracks) {
        bench.media.setField(
                IntStream.range(0, tracks.length)
                        .mapToObj(i -> new Placement("s" + i, "x", tracks[i]))
                        .toList(),
                TWO_RAY);
        bench.media.setOptions(Map.of("wifi", settings));
        for (int i = 0; i < tracks.length; i++) {
            stations.add(bench.new Station("s" + i, new DeviceSpec.Ethernet("wlan0", i)));
        }
    }

    private static Message frame(long to, int length) {
        return Message.allocate(length).setU16(0, (int) (to >>> 32)).setInt(2, (int) to);
    }

    private void send(int from, long to, int length) {
        stations.get(from).write(frame(to, length).setFeedback(outcomes::add));
    }

    private List<Integer> arrivals() {
        return stations.stream().map(station -> station.arrivals.size()).toList();
    }
}

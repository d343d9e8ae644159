package io.pixstack.it.messages;

import static io.pixstack.it.messages.MessageCrowd.STATIONS;
import static java.time.Duration.ZERO;
import static java.time.Duration.ofHours;
import static java.time.Duration.ofMinutes;
import static org.assertj.core.api.Assertions.assertThat;

import io.pixstack.it.RadioCrowd;
import io.pixstack.it.messages.MessageCrowd.Pattern;
import io.pixstack.it.messages.MessageCrowd.Shape;
import java.nio.file.Path;
import java.time.Duration;
import java.util.DoubleSummaryStatistics;
import java.util.Locale;
import java.util.stream.Stream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

/** Twenty stations with beacons at 1200 bit/s, each of which sends a message every five minutes. */
class MessageCrowdTest {
    private static final Duration QUICK = ofMinutes(2);
    private static final Duration AT_LAST = ofMinutes(30);

    private static final boolean WIDE = RadioCrowd.SEEDS > 1;

    @TempDir
    Path folder;

    /** Only stations that hear each other reach 99%. The other rows keep what has been reached. */
    @ParameterizedTest
    @CsvSource({"IN_RANGE, 99", "HUB, 85", "GRID, 95", "FIELD, 95"})
    void messagesAreConfirmedWithinTwoMinutesFromAColdStart(Shape shape, double percent) {
        assertThat(measure(shape, Pattern.RANDOM, false)).isGreaterThanOrEqualTo(percent);
        if (WIDE) {
            measure(shape, Pattern.PAIRS, false);
            measure(shape, Pattern.TO_ONE, false);
            measure(shape, Pattern.RANDOM, true);
        }
    }

    @ParameterizedTest
    @MethodSource("shapes")
    void theMeshRecoversWhenEveryStationSendsTwentyAtOnce(Shape shape) {
        for (int seed = 1; seed <= RadioCrowd.SEEDS; seed++) {
            try (MessageCrowd crowd = new MessageCrowd(folder, shape, seed)) {
                for (int message = 0; message < 20 * STATIONS; message++) {
                    crowd.send(message % STATIONS, MessageCrowd.callsign(crowd.anyBut(message % STATIONS)));
                }
                crowd.lab.runFor(ofHours(3));
                System.out.printf(
                        Locale.ROOT,
                        "%s overloaded, confirmed in 30 minutes %.2f, 1 hour %.2f, 2 hours %.2f%n",
                        shape,
                        crowd.confirmed(ZERO, QUICK, AT_LAST),
                        crowd.confirmed(ZERO, QUICK, ofHours(1)),
                        crowd.confirmed(ZERO, QUICK, ofHours(2)));
                assertThat(crowd.confirmed(ZERO, QUICK, ofHours(3))).isEqualTo(1);
                assertThat(crowd.lab.counters().total("messages.received")).isEqualTo(20 * STATIONS);

                crowd.write(Pattern.RANDOM, false, AT_LAST);
                crowd.lab.runFor(QUICK);
                assertThat(crowd.confirmed(ofHours(3), ofHours(4), QUICK)).isGreaterThan(0.75);
            }
        }
    }

    @ParameterizedTest
    @MethodSource("shapes")
    void mailForStationsThatDoNotExistLeavesTheChannelToTheRest(Shape shape) {
        try (MessageCrowd crowd = new MessageCrowd(folder, shape, 1)) {
            for (int message = 0; message < 10 * STATIONS; message++) {
                crowd.send(message % STATIONS, "K" + (message / 10 + message) % STATIONS + "ZZZ");
            }
            crowd.lab.runFor(ofHours(4));
            double airtime = RadioCrowd.airtimeOver(crowd.lab, 120);
            crowd.write(Pattern.RANDOM, false, ofHours(1));
            crowd.lab.runFor(QUICK);
            double quick = crowd.confirmed(ofHours(6), ofHours(7), QUICK);

            System.out.printf(
                    Locale.ROOT, "%s with twenty absent: airtime %.2f, confirmed %.2f%n", shape, airtime, quick);
            assertThat(quick).isGreaterThan(0.85);
        }
    }

    static Stream<Shape> shapes() {
        return WIDE ? Stream.of(Shape.values()) : Stream.of(Shape.GRID);
    }

    /** Prints the figures, checks that every message arrives once in the end, and returns the percentage in time. */
    private double measure(Shape shape, Pattern pattern, boolean inStep) {
        DoubleSummaryStatistics cold = new DoubleSummaryStatistics();
        DoubleSummaryStatistics warm = new DoubleSummaryStatistics();
        DoubleSummaryStatistics slow = new DoubleSummaryStatistics();
        for (int seed = 1; seed <= RadioCrowd.SEEDS; seed++) {
            try (MessageCrowd crowd = new MessageCrowd(folder, shape, seed)) {
                crowd.write(pattern, inStep, ofHours(2));
                crowd.lab.runFor(ofHours(1));
                cold.accept(100 * crowd.confirmed(ZERO, ofHours(1), QUICK));
                warm.accept(100 * crowd.confirmed(ofHours(1), ofHours(2), QUICK));
                slow.accept(100 * crowd.confirmed(ZERO, ofHours(2), ofMinutes(5)));
                assertThat(crowd.confirmed(ZERO, ofHours(2), ofHours(1))).isEqualTo(1);
                assertThat(crowd.lab.counters().total("messages.received")).isEqualTo(24 * STATIONS);
            }
        }
        System.out.printf(
                Locale.ROOT,
                "%-8s %-6s %-7s first hour %.1f%% (%.1f), second %.1f%% (%.1f), within five minutes %.1f%%%n",
                shape,
                pattern,
                inStep ? "in step" : "",
                cold.getAverage(),
                cold.getMin(),
                warm.getAverage(),
                warm.getMin(),
                slow.getAverage());
        return (cold.getAverage() + warm.getAverage()) / 2;
    }
}

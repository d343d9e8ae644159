package io.pixstack.it.keynet;

import static java.time.Duration.ofHours;
import static java.time.Duration.ofMinutes;
import static org.assertj.core.api.Assertions.assertThat;

import io.pixstack.it.Project;
import io.pixstack.it.keynet.Crowd.Shape;
import io.pixstack.node.lab.Lab;
import io.pixstack.node.lab.LabResults;
import java.nio.file.Path;
import java.time.Duration;
import java.util.DoubleSummaryStatistics;
import java.util.function.Consumer;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.api.parallel.Execution;
import org.junit.jupiter.api.parallel.ExecutionMode;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Many keynet stations on one slow channel. With {@code -Dpixstack.seeds=N} all of these run. */
class KeynetCrowdTest {
    /** In percent, over the seeds. Airtime is that of all stations added up, data included. */
    private record Figures(DoubleSummaryStatistics delivered, DoubleSummaryStatistics airtime) {}

    private static final int SEEDS = Integer.getInteger("pixstack.seeds", 1);
    private static final Duration RUN = ofHours(3);

    @TempDir
    Path folder;

    @Test
    void twentyStationsThatStartTogetherDeliverAfterHalfAnHour() {
        assertDelivers(new Crowd(Shape.SHARED, 20, 1200).reporting(ofMinutes(30), ofMinutes(10)), "", lab -> {});
    }

    @Test
    @Tag("long")
    void theyDeliverTenMinutesAfterTheirGatewayIsBack() {
        assertDelivers(new Crowd(Shape.SHARED, 20, 1200).reporting(ofMinutes(85), ofMinutes(10)), ", restart", lab -> {
            lab.runFor(ofHours(1));
            lab.stop("n0");
            lab.runFor(ofMinutes(15));
            lab.start("n0");
        });
    }

    @Test
    @Tag("long")
    void aDeafStationDoesNotStopTheOthers() {
        Crowd crowd = new Crowd(Shape.SHARED, 20, 1200).withADeafStation();
        assertDelivers(crowd.reporting(ofMinutes(30), ofMinutes(10)), ", one deaf", lab -> {});
    }

    @Test
    @Tag("long")
    void theyDeliverTenMinutesAfterABurst() {
        Crowd crowd = new Crowd(Shape.SHARED, 20, 1200).bursting(ofMinutes(60), ofMinutes(75));
        Figures figures = measure(crowd.reporting(ofMinutes(85), ofMinutes(10)), ", burst", lab -> {});
        assertThat(figures.delivered().getMin()).isGreaterThanOrEqualTo(90);
    }

    @Execution(ExecutionMode.CONCURRENT)
    @ParameterizedTest
    @CsvSource({"SHARED, 5, 1200, 0", "SHARED, 40, 1200, 0", "SHARED, 40, 9600, 0", "SHARED, 20, 1200, 3"})
    @Tag("long")
    void otherSharedChannelsDeliverToo(Shape shape, int size, int airRate, int loss) {
        Crowd crowd = new Crowd(shape, size, airRate).losing(loss).reporting(ofMinutes(30), ofMinutes(10));
        assertDelivers(crowd, ", " + loss + "% loss", lab -> {});
    }

    /** Nothing sends a message again, so those of hidden stations are lost when they collide with each other. */
    @Execution(ExecutionMode.CONCURRENT)
    @ParameterizedTest
    @CsvSource({"STAR, 20", "GRID, 20", "LINE, 10"})
    @Tag("long")
    void hiddenStationsDeliverALighterLoad(Shape shape, int size) {
        Figures figures = measure(new Crowd(shape, size, 1200).reporting(ofMinutes(30), ofMinutes(30)), "", lab -> {});
        assertThat(figures.delivered().getAverage()).isGreaterThanOrEqualTo(90);
        assertThat(figures.airtime().getMax()).isLessThan(100 / 3.0);
    }

    @Execution(ExecutionMode.CONCURRENT)
    @ParameterizedTest
    @CsvSource({"STAR, 20, 0", "STAR, 40, 0", "GRID, 20, 0", "LINE, 10, 5"})
    @Tag("long")
    void hiddenStationsDeliverTheUsualLoadOverAReliableHop(Shape shape, int size, int loss) {
        Crowd crowd = new Crowd(shape, size, 1200).overARQ().losing(loss).reporting(ofMinutes(30), ofMinutes(10));
        assertThat(measure(crowd, ", over arq, " + loss + "% loss", lab -> {})
                        .delivered()
                        .getMin())
                .isGreaterThanOrEqualTo(90);
    }

    /** A week holds three renewals of every advertisement. */
    @Execution(ExecutionMode.CONCURRENT)
    @ParameterizedTest
    @CsvSource({"SHARED", "STAR", "GRID", "LINE"})
    @Tag("long")
    void theUpkeepOfFortyStationsIsUnderFivePercent(Shape shape) {
        Crowd crowd = new Crowd(shape, 40, 1200);
        try (Lab lab = Lab.load(Project.write(folder.resolve("lab.yaml"), crowd.labFile()))) {
            lab.runFor(RUN);
            Duration before = lab.results().airtime();
            lab.runFor(Duration.ofDays(7));
            double share = percent(lab.results().airtime().minus(before), Duration.ofDays(7));
            System.out.printf("keynet, %s: upkeep over a week %.1f%%%n", crowd, share);
            assertThat(share).isLessThan(5);
        }
    }

    private void assertDelivers(Crowd crowd, String remark, Consumer<Lab> story) {
        Figures figures = measure(crowd, remark, story);
        assertThat(figures.delivered().getMin()).isGreaterThanOrEqualTo(90);
        assertThat(figures.airtime().getMax()).isLessThan(100 / 3.0);
    }

    private Figures measure(Crowd crowd, String remark, Consumer<Lab> story) {
        Path file = Project.write(folder.resolve("lab.yaml"), crowd.labFile());
        Figures figures = new Figures(new DoubleSummaryStatistics(), new DoubleSummaryStatistics());
        for (int seed = 1; seed <= SEEDS; seed++) {
            try (Lab lab = Lab.load(file, seed)) {
                story.accept(lab);
                lab.runFor(RUN.minus(lab.elapsed()));
                long sent = 0;
                long delivered = 0;
                for (LabResults.Flow flow : lab.results().flows()) {
                    if (flow.size() == Crowd.REPORT) {
                        sent += flow.traffic().sent() - flow.traffic().inFlight();
                        delivered += flow.traffic().delivered();
                    }
                }
                assertThat(delivered)
                        .as(
                                "seed %d; the gateway's counters are %s",
                                seed, lab.command("n0", "stats").lines())
                        .isPositive();
                figures.delivered().accept(100.0 * delivered / sent);
                figures.airtime().accept(percent(lab.results().airtime(), RUN));
            }
        }
        System.out.printf(
                "keynet, %s%s: delivered in percent %s; airtime in percent %s%n",
                crowd, remark, figures.delivered(), figures.airtime());
        return figures;
    }

    private static double percent(Duration part, Duration whole) {
        return 100.0 * part.toMillis() / whole.toMillis();
    }
}

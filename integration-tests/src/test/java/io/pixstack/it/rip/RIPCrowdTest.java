package io.pixstack.it.rip;

import static io.pixstack.it.RadioCrowd.SEEDS;
import static io.pixstack.it.RadioCrowd.airtimeOver;
import static io.pixstack.it.RadioCrowd.delivery;
import static io.pixstack.it.RadioCrowd.output;
import static io.pixstack.it.RadioCrowd.warnings;
import static java.time.Duration.ofMinutes;
import static org.assertj.core.api.Assertions.assertThat;

import io.pixstack.it.RadioCrowd;
import io.pixstack.node.lab.Lab;
import java.nio.file.Path;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class RIPCrowdTest {
    @TempDir
    Path folder;

    @Test
    void aLineInOneSubnetCarriesTrafficFromEndToEnd() {
        DoubleSummaryStatistics delivered = new DoubleSummaryStatistics();
        for (int seed = 1; seed <= SEEDS; seed++) {
            try (Lab lab =
                    new RadioCrowd(5).inLine().running("rip").lightLoad(10, 88).load(folder, seed)) {
                lab.runFor(ofMinutes(90));

                delivered.accept(delivery(lab));
                assertThat(output(lab, "n4", "lr")).containsPattern("10.44.0.1/32 +10.44.0.4 ");
            }
        }
        System.out.printf("a line of five RIP routers delivered %s%n", delivered);
        assertThat(delivered.getMin()).isGreaterThan(0.7);
    }

    @Test
    void updatesStayShortWhereAllHearEachOther() {
        for (int seed = 1; seed <= SEEDS; seed++) {
            try (Lab lab =
                    new RadioCrowd(10).inRange().running("{rip: {update: 2m}}").load(folder, seed)) {
                lab.runFor(ofMinutes(20));
                assertThat(airtimeOver(lab, 30)).isLessThan(0.09);

                lab.stop("n9");

                assertThat(airtimeOver(lab, 30)).isLessThan(0.1);
                assertThat(output(lab, "n0", "lr")).contains("10.44.0.9/32").doesNotContain("10.44.0.10/32");
            }
        }
    }

    @Test
    void aRingHealsAndForgetsAStationThatIsGone() {
        for (int seed = 1; seed <= SEEDS; seed++) {
            try (Lab lab = new RadioCrowd(6).inLine().link(5, 0).running("rip").load(folder, seed)) {
                lab.runFor(ofMinutes(10));
                lab.stop("n1");
                lab.runFor(ofMinutes(15));

                assertThat(output(lab, "n2", "lr"))
                        .containsPattern("10.44.0.1/32 +10.44.0.4 ")
                        .doesNotContain("10.44.0.2/32");
            }
        }
    }

    @Test
    void aStationThatDoesNotForwardUsesRelaysButIsNone() {
        for (int seed = 1; seed <= SEEDS; seed++) {
            try (Lab lab = new RadioCrowd(5).inLine().link(0, 4).running("rip").load(folder, seed)) {
                assertThat(lab.command("n4", "set ip forwarding false").succeeded())
                        .isTrue();

                lab.runFor(ofMinutes(20));

                for (int minute = 0; minute < 10; minute++) {
                    lab.runFor(ofMinutes(1));
                    assertThat(output(lab, "n3", "lr")).containsPattern("10.44.0.1/32 +10.44.0.3 ");
                    assertThat(output(lab, "n4", "lr")).containsPattern("10.44.0.2/32 +10.44.0.1 ");
                }
            }
        }
    }

    @Test
    void aRouterThatDoesNotAdvertiseTheChannelPassesNothingOn() {
        String rip = "{rip: {advertise-within: [10.44.0.0/29]}}";
        try (Lab lab = new RadioCrowd(3).inLine().running(rip).load(folder, 1)) {
            lab.runFor(ofMinutes(2));

            assertThat(output(lab, "n2", "lr")).doesNotContain("/32");
        }
    }

    @Test
    void checkWarnsOfUpdatesThatAreTooFrequentForASlowChannel() {
        assertThat(RadioCrowd.check(folder, "{rip: {update: 5s}}"))
                .singleElement()
                .asString()
                .contains("set 'update' to ");
        assertThat(RadioCrowd.check(folder, "rip")).isEmpty();
    }

    @Test
    void aCrowdThatItsUpdatesDoNotSuitIsWarnedOfOnce() {
        try (Lab lab = new RadioCrowd(10).inRange().running("rip").load(folder, 1)) {
            List<String> warnings = warnings(lab, "n1");
            lab.runFor(ofMinutes(5));

            assertThat(warnings).singleElement().asString().contains("stations heard so far", "set 'update' to ");
        }
    }
}

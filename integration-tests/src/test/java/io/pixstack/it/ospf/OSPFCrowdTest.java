package io.pixstack.it.ospf;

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

class OSPFCrowdTest {
    private static final String OSPF = "{ospf: {hello: 120s}}";

    @TempDir
    Path folder;

    @Test
    void tenRoutersOnOneChannelDeliverInUnderAThirdOfTheAirtime() {
        DoubleSummaryStatistics delivered = new DoubleSummaryStatistics();
        DoubleSummaryStatistics airtime = new DoubleSummaryStatistics();
        for (int seed = 1; seed <= SEEDS; seed++) {
            try (Lab lab = new RadioCrowd(10)
                    .inRange()
                    .running(OSPF)
                    .lightLoad(30, 178)
                    .load(folder, seed)) {
                List<String> warnings = warnings(lab, "n1");
                airtime.accept(airtimeOver(lab, 180));
                delivered.accept(delivery(lab));

                assertThat(output(lab, "n1", "show ospf-neighbors")).contains("2-way", "full");
                assertThat(output(lab, "n1", "lr")).containsPattern("10.44.0.1/32 +10.44.0.1 ");
                assertThat(warnings).isEmpty();
            }
        }
        System.out.printf("ten OSPF routers delivered %s in airtime %s%n", delivered, airtime);
        assertThat(delivered.getMin()).isGreaterThan(0.9);
        assertThat(airtime.getMax()).isLessThan(1 / 3.0);
    }

    @Test
    void aBurstOfTrafficLeavesNothingBehind() {
        RadioCrowd crowd = new RadioCrowd(6).inRange().running(OSPF).lightLoad(40, 98);
        for (int number = 1; number < 6; number++) {
            crowd.flow("{from: n%d, to: n0, size: 200, every: 5s, start: 15m, stop: 30m}".formatted(number));
        }
        for (int seed = 1; seed <= SEEDS; seed++) {
            try (Lab lab = crowd.load(folder, seed)) {
                lab.runFor(ofMinutes(40));

                assertThat(airtimeOver(lab, 60)).isLessThan(0.2);
                assertThat(delivery(lab)).isGreaterThan(0.9);
            }
        }
    }

    @Test
    void twoGroupsStayJoinedWhenTheRouterThatServesOneIsLostAndComesBack() {
        RadioCrowd crowd = new RadioCrowd(7).link(0, 1, 2).link(2, 3, 4, 5, 6).running(OSPF);
        for (int seed = 1; seed <= SEEDS; seed++) {
            try (Lab lab = crowd.load(folder, seed)) {
                lab.runFor(ofMinutes(15));
                assertThat(output(lab, "n3", "lr")).containsPattern("10.44.0.1/32 +10.44.0.3 ");

                lab.stop("n6");
                lab.runFor(ofMinutes(20));
                assertThat(output(lab, "n3", "lr"))
                        .containsPattern("10.44.0.1/32 +10.44.0.3 ")
                        .doesNotContain("10.44.0.7/32");

                lab.start("n6");
                lab.runFor(ofMinutes(15));
                assertThat(output(lab, "n0", "lr")).containsPattern("10.44.0.7/32 +10.44.0.3 ");
            }
        }
    }

    @Test
    void routersJoinEachOtherWhenTheOneThatOutranksThemCannot() {
        RadioCrowd crowd = new RadioCrowd(4).inRange().running(OSPF).withAX25(number -> number == 3 ? "mtu: 300" : "");
        try (Lab lab = crowd.load(folder, 1)) {
            lab.runFor(ofMinutes(40));

            assertThat(output(lab, "n0", "lr")).contains("10.44.0.2/32", "10.44.0.3/32");
        }
    }

    @Test
    void aLineInOneSubnetGetsRoutesOfSeveralHops() {
        for (int seed = 1; seed <= SEEDS; seed++) {
            try (Lab lab = new RadioCrowd(5).inLine().running(OSPF).load(folder, seed)) {
                lab.runFor(ofMinutes(15));

                assertThat(output(lab, "n4", "lr")).containsPattern("10.44.0.1/32 +10.44.0.4 ");
            }
        }
    }

    @Test
    void checkWarnsOfTheDefaultHelloOnASlowChannel() {
        assertThat(RadioCrowd.check(folder, "ospf")).singleElement().asString().contains("set 'hello' to 2m");
        assertThat(RadioCrowd.check(folder, OSPF)).isEmpty();
    }

    @Test
    void aCrowdThatItsHellosDoNotSuitIsWarnedOfOnce() {
        try (Lab lab =
                new RadioCrowd(8).inRange().running("{ospf: {hello: 30s}}").load(folder, 1)) {
            List<String> warnings = warnings(lab, "n1");
            lab.runFor(ofMinutes(5));

            assertThat(warnings).singleElement().asString().contains("stations heard so far", "set 'hello' to ");
        }
    }
}

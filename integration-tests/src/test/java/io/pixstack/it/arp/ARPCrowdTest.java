package io.pixstack.it.arp;

import static io.pixstack.it.RadioCrowd.SEEDS;
import static io.pixstack.it.RadioCrowd.airtimeOver;
import static io.pixstack.it.RadioCrowd.delivery;
import static java.time.Duration.ofMinutes;
import static org.assertj.core.api.Assertions.assertThat;

import io.pixstack.it.RadioCrowd;
import io.pixstack.node.lab.Lab;
import java.nio.file.Path;
import java.util.DoubleSummaryStatistics;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ARPCrowdTest {
    @TempDir
    Path folder;

    @Test
    void aMeshSpendsLittleOnAGatewayThatIsOffAndFindsItWhenItIsBack() {
        RadioCrowd crowd =
                new RadioCrowd(12).inRange().withAX25(number -> "dsr: true").lightLoad(50, 70);
        for (int number = 1; number < 12; number++) {
            crowd.flow(
                    "{from: n%d, to: n0, size: 32, every: 5m, jitter: 150s, start: 10s, stop: 50m}".formatted(number));
        }
        DoubleSummaryStatistics delivered = new DoubleSummaryStatistics();
        DoubleSummaryStatistics airtime = new DoubleSummaryStatistics();
        for (int seed = 1; seed <= SEEDS; seed++) {
            try (Lab lab = crowd.load(folder, seed)) {
                lab.stop("n0");
                lab.runFor(ofMinutes(15));
                airtime.accept(airtimeOver(lab, 25));
                lab.start("n0");
                lab.runFor(ofMinutes(40));
                delivered.accept(delivery(lab));
            }
        }
        System.out.printf("ARP for an absent gateway took airtime %s; then delivered %s%n", airtime, delivered);
        assertThat(airtime.getMax()).isLessThan(0.08);
        assertThat(delivered.getMin()).isGreaterThan(0.97);
    }
}

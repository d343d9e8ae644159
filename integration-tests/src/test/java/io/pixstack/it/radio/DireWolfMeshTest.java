package io.pixstack.it.radio;

import static org.assertj.core.api.Assertions.assertThat;

import io.pixstack.it.Child;
import io.pixstack.it.Project;
import io.pixstack.it.RadioBench;
import java.nio.file.Path;
import java.time.Duration;
import java.util.regex.Matcher;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.api.parallel.Execution;
import org.junit.jupiter.api.parallel.ExecutionMode;

/** The product's main job, on real modems at their default settings. {@code -Dpixstack.baud=1200} slows the air. */
@Execution(ExecutionMode.CONCURRENT)
class DireWolfMeshTest {
    private static final int BAUD = Integer.getInteger("pixstack.baud", 9600);
    private static final Duration PATIENCE = Duration.ofMinutes(BAUD == 9600 ? 6 : 15);
    private static final String C = "10.44.0.3";

    @TempDir
    Path folder;

    @Test
    void pingCrossesARelayToAStationThatCannotBeHeard() {
        try (RadioBench bench = new RadioBench(BAUD, "A:B", "B:C")) {
            Child a = station(bench, 1, "tcp: " + bench.tcp("A"));
            station(bench, 2, "serial: " + bench.pseudoTerminal("B"));
            station(bench, 3, "tcp: " + bench.tcp("C"));

            assertThat(ping(a, "--count 10")).as(a::transcript).isGreaterThanOrEqualTo(9);
            assertThat(ping(a, "--count 1 --size 600")).as(a::transcript).isEqualTo(1);
            System.out.println(a.transcript());
        }
    }

    @Test
    void trafficMovesToTheOtherRelayWhenTheOneInUseStops() {
        try (RadioBench bench = new RadioBench(BAUD, "A:B", "B:C", "A:D", "D:C")) {
            Child a = station(bench, 1, "tcp: " + bench.tcp("A"));
            Child b = station(bench, 2, "tcp: " + bench.tcp("B"));
            station(bench, 3, "tcp: " + bench.tcp("C"));
            Child d = station(bench, 4, "tcp: " + bench.tcp("D"));
            assertThat(ping(a, "--count 2")).as(a::transcript).isPositive();
            long moreThroughB = relayed(b) - relayed(d);
            assertThat(ping(a, "--count 2")).as(a::transcript).isPositive();
            boolean bInUse = relayed(b) - relayed(d) > moreThroughB;
            Child spare = bInUse ? d : b;
            long before = relayed(spare);

            (bInUse ? b : d).kill();

            assertThat(ping(a, "--count 4")).as(a::transcript).isGreaterThanOrEqualTo(3);
            assertThat(relayed(spare) - before).isGreaterThanOrEqualTo(6);
            System.out.println(a.transcript());
        }
    }

    private Child station(RadioBench bench, int number, String tnc) {
        Path file = Project.write(folder.resolve(number + ".yaml"), """
                name: station%1$d
                interfaces:
                  radio:
                    address: 10.44.0.%1$d/24
                    layers:
                      - kiss: {%2$s, air-rate: %3$d}
                      - ax25: {callsign: N0CALL-%1$d, dsr: true}
                """.formatted(number, tnc, BAUD));
        Child station = bench.start(Project.pixstack("run", file));
        station.type("li");
        station.await("radio.* up", PATIENCE);
        return station;
    }

    private static int ping(Child from, String options) {
        from.type("ping " + C + " " + options);
        return Integer.parseInt(from.await("^\\d+ packets transmitted, (\\d+) received", PATIENCE)
                .group(1));
    }

    private static long relayed(Child station) {
        station.type("stats");
        station.type("li");
        // A counter that is still zero is not listed, so the interface table marks the end.
        Matcher line = station.await("packets-relayed\\s+(\\d+)|radio.* up", PATIENCE);
        if (line.group(1) == null) {
            return 0;
        }
        station.await("radio.* up", PATIENCE);
        return Long.parseLong(line.group(1));
    }
}

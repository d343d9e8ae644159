package io.pixstack.it.radio;

import static org.assertj.core.api.Assertions.assertThat;

import io.pixstack.it.Child;
import io.pixstack.it.Project;
import io.pixstack.it.RadioBench;
import java.nio.file.Path;
import java.time.Duration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Dire Wolf discards ACKMODE frames without a word to its host. */
class DireWolfAckModeTest {
    private static final Duration PATIENCE = Duration.ofMinutes(2);

    @TempDir
    Path folder;

    @Test
    void aStationWarnsOnceAndCarriesOnInPlainKISS() {
        try (RadioBench bench = new RadioBench(9600, "A:B")) {
            Child a = station(bench, 1, "tcp: " + bench.tcp("A") + ", ackmode: true");
            station(bench, 2, "tcp: " + bench.tcp("B"));

            a.type("ping 10.44.0.2 --count 1 --timeout 60s");
            a.await("^1 packets transmitted, 1 received", PATIENCE);

            assertThat(a.transcript()).containsOnlyOnce("remove 'ackmode: true'");
        }
    }

    private Child station(RadioBench bench, int number, String tnc) {
        Path file = Project.write(folder.resolve(number + ".yaml"), """
                interfaces:
                  radio:
                    address: 10.44.0.%1$d/24
                    layers:
                      - kiss: {%2$s, air-rate: 9600}
                      - ax25: {callsign: N0CALL-%1$d}
                """.formatted(number, tnc));
        Child station = bench.start(Project.pixstack("run", file));
        station.type("li");
        station.await("radio.* up", PATIENCE);
        return station;
    }
}

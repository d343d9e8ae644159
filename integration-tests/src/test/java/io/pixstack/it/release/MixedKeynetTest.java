package io.pixstack.it.release;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.time.Duration;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** At 1200 bit/s new stations withhold routes and ask for lost packets, and released ones do neither. */
class MixedKeynetTest {
    @TempDir
    Path folder;

    @ParameterizedTest
    @CsvSource({"old-new-new-old, false", "old-new-new-old-new, true"})
    void theBuildsFindEachOtherFallQuietAndSurviveARestart(String order, boolean shared) {
        try (MixedLine line = new MixedLine(
                folder,
                order,
                number -> MixedLine.nodeFile(number, 1200, "{ax25: {callsign: %s}}") + "protocols: [keynet]\n")) {
            if (shared) {
                line.bringAllInRange();
            }
            line.time.advance(Duration.ofMinutes(20));
            assertAllAnswer(line, 1);

            line.replace(2, "new");
            line.time.advance(Duration.ofMinutes(20));
            assertAllAnswer(line, 2);
            long before = line.total("keynet.routing-packets-sent");
            line.time.advance(Duration.ofHours(1));
            assertThat(line.total("keynet.routing-packets-sent") - before).isLessThan(200);
        }
    }

    private static void assertAllAnswer(MixedLine line, int from) {
        for (int to = 1; to <= line.last(); to++) {
            line.run(from, "ping " + line.station(to).address("keynet") + " --count 2");
        }
    }
}

package io.pixstack.it.release;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.time.Duration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Released stations have no beacons, and take the others' for frames to another station. */
class MixedBeaconsTest {
    private static final String WITH_BEACON = "{ax25: {callsign: %s, dsr: true, beacon: true}}";

    @Test
    void aReleasedRelayIgnoresBeaconsAndIsListedFromItsTraffic(@TempDir Path folder) {
        try (MixedLine line = new MixedLine(
                folder,
                "new-new-old-old",
                number -> MixedLine.nodeFile(number, 1200, number < 3 ? WITH_BEACON : MixedLine.MESH))) {
            line.time.advance(Duration.ofHours(1));
            assertThat(line.station(3).count("ax25.other-station"))
                    .isEqualTo(line.station(2).count("ax25.beacons-sent"))
                    .isPositive();
            assertThat(line.station(3).count("ax25.frames-sent")).isZero();

            line.run(1, "ping --count 2 10.44.0.4");

            assertThat(line.run(1, "show stations"))
                    .containsPattern("N0CALL-2 .* 10\\.44\\.0\\.2 +1 ")
                    .containsPattern("N0CALL-3 .* 2 +N0CALL-2")
                    .containsPattern("N0CALL-4 .* 10\\.44\\.0\\.4 +3 +N0CALL-2");
        }
    }
}

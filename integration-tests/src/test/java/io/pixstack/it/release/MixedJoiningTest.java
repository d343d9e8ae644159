package io.pixstack.it.release;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.time.Duration;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Released stations know neither automatic addresses nor Inverse ARP. */
class MixedJoiningTest {
    @TempDir
    Path folder;

    /** In this prefix N0CALL-1 derives 10.44.0.52. */
    @ParameterizedTest
    @ValueSource(strings = {"new-new-old", "new-old-old"})
    void aReleasedStationKeepsItsAddress(String order) {
        try (MixedLine line = new MixedLine(folder, order, number -> MixedLine.nodeFile(number, 1200, MixedLine.MESH)
                .replace("10.44.0.1/24", "auto 10.44.0.0/24")
                .replace("10.44.0.3/24", "10.44.0.52/24"))) {
            assertThat(line.station(1).address("udp")).isEqualTo("10.44.0.52");
            line.time.advance(Duration.ofMinutes(5));

            String moved = line.station(1).address("udp");
            assertThat(moved).isNotEqualTo("10.44.0.52");
            line.run(3, "ping --count 2 " + moved);
            line.run(2, "ping --count 2 10.44.0.52");
            assertThat(line.total("arp.neighbor-conflicts")).isZero();
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"new-new-old", "new-old-old"})
    void aReleasedStationIsFoundByItsCallsign(String order) {
        try (MixedLine line = new MixedLine(folder, order, 1200)) {
            assertThat(line.run(1, "ping N0CALL-3 --count 1")).contains("bytes from 10.44.0.3 (N0CALL-3)");
        }
    }
}

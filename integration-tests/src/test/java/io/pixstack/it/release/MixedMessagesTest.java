package io.pixstack.it.release;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.time.Duration;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Messages cross relays of the release's real build, which knows nothing of them. */
class MixedMessagesTest {
    private static final String LONGEST = "0123456789".repeat(50);

    @TempDir
    Path folder;

    @ParameterizedTest
    @ValueSource(strings = {"new-old-new", "new-old-old-new", "new-new-old-new"})
    void theLongestMessageAndBulletinCross(String order) {
        int last = order.split("-", -1).length;
        try (MixedLine line = new MixedLine(
                folder,
                order,
                number -> MixedLine.nodeFile(number, 1200, MixedLine.MESH)
                        + (number == 1 || number == last ? "protocols: [{messages: {}}]\n" : ""))) {
            line.run(1, "msg --wait " + MixedLine.callsign(last) + " " + LONGEST);
            line.run(1, "msg all " + LONGEST);
            line.time.advance(Duration.ofHours(4));

            assertThat(line.run(last, "show inbox").lines())
                    .filteredOn(row -> row.contains(LONGEST))
                    .hasSize(2);
        }
    }
}

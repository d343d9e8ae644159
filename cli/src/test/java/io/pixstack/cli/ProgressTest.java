package io.pixstack.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.PrintStream;
import java.time.Duration;
import org.junit.jupiter.api.Test;

class ProgressTest {
    @Test
    void leavesNothingBesideOtherOutputOrAfterItself() {
        ByteArrayOutputStream screen = new ByteArrayOutputStream();
        PrintStream terminal = new PrintStream(screen, true, UTF_8);
        Progress progress = new Progress(terminal, () -> 0.25, () -> "1 of 4 runs");
        progress.aside(() -> terminal.print("first\n"));
        progress.draw(Duration.ofSeconds(30));
        progress.aside(() -> terminal.print("second\n"));
        progress.draw(Duration.ofHours(1));
        progress.close();
        progress.draw(Duration.ofHours(2));
        assertThat(screen.toString(UTF_8).replace("\r\u001b[K", "|"))
                .isEqualTo("first\n|[#####...............] 25%, 1 of 4 runs, 0:01:30 left|second\n"
                        + "|[#####...............] 25%, 1 of 4 runs, 3:00:00 left|");
    }
}

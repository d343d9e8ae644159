package io.pixstack.node.lab.report;

import static org.assertj.core.api.Assertions.assertThat;

import io.pixstack.node.lab.Happening;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class StoryTest {
    private final List<String> out = new ArrayList<>();

    private void tell(Story story) {
        for (int event = 0; event < 20; event++) {
            story.happened(new Happening(Duration.ofMillis(3_723_400), Happening.Kind.EVENT, "b", "stopped"));
            for (int i = 0; i < 1000; i++) {
                story.happened(new Happening(Duration.ZERO, Happening.Kind.NOTE, "a", "a note"));
            }
        }
        story.printOmissions();
    }

    @Test
    void keepsEveryEventAndTheFirstNotesAfterItAndSaysWhatIsLeftOut() {
        tell(new Story(List.of("a", "b"), false, out::add));

        assertThat(out).filteredOn("1:02:03.4  b  * stopped"::equals).hasSize(20);
        assertThat(out).filteredOn(line -> line.endsWith("a note")).hasSize(Story.LINES_IN_ALL);
        assertThat(out.get(1 + Story.LINES_AT_A_TIME)).contains("975 more lines");
    }

    @Test
    void aCompleteStoryLeavesNothingOut() {
        tell(new Story(List.of("a", "b"), true, out::add));

        assertThat(out).hasSize(20 * 1001);
    }
}

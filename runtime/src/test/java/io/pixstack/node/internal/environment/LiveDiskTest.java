package io.pixstack.node.internal.environment;

import static org.assertj.core.api.Assertions.assertThat;

import io.pixstack.api.Context;
import io.pixstack.api.NetworkStack;
import io.pixstack.api.RecordStore;
import io.pixstack.sim.SimulatedEnvironment;
import io.pixstack.sim.VirtualTime;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Map;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class LiveDiskTest {
    private static final Map<String, Map<String, String>> ONE = Map.of("a", Map.of("text", "one"));

    @TempDir
    Path folder;

    private final VirtualTime time = new VirtualTime();
    private final Context context = new NetworkStack("n", new SimulatedEnvironment(time, 1)).context();
    private final LiveDisk disk = new LiveDisk(warning -> {});

    @Test
    void aStoreThatIsOpenedAnewSeesTheCommitsThatStillWaitedAndTheNextNodeDoesToo() {
        Path file = folder.resolve("new/n.jsonl");
        var committed = disk.open(context, file).commit(ONE, Set.of());
        var read = disk.open(context, file).read();
        disk.close();
        disk.flush(Duration.ofMinutes(1));
        assertThat(committed).as("only the stack's thread completes it").isNotDone();

        settle(disk);
        assertThat(committed).isCompleted();
        assertThat(read.getNow(null)).isEqualTo(ONE);

        LiveDisk next = new LiveDisk(warning -> {});
        read = next.open(context, file).read();
        next.close();
        settle(next);
        assertThat(read.getNow(null)).isEqualTo(ONE);
    }

    @Test
    void nothingIsCommittedAfterAFailedReadUntilOneWorks() throws IOException {
        Path file = Files.createDirectory(folder.resolve("n.jsonl"));
        RecordStore store = disk.open(context, file);
        var read = store.read();
        settle(disk);
        Files.delete(file);
        var blind = store.commit(ONE, Set.of());
        var readAgain = store.read();
        var informed = store.commit(ONE, Set.of());
        disk.close();
        settle(disk);

        assertThat(read).isCompletedExceptionally();
        assertThat(blind).isCompletedExceptionally();
        assertThat(readAgain.getNow(null)).isEmpty();
        assertThat(informed).isCompleted();
    }

    private void settle(LiveDisk busy) {
        busy.flush(Duration.ofMinutes(1));
        time.advance(Duration.ofSeconds(1));
    }
}

package io.pixstack.driver;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.concurrent.Semaphore;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;

@EnabledOnOs(OS.LINUX)
@Timeout(30)
class DescriptorWatcherTest {
    private final int descriptor = LibC.eventfd(1, LibC.CLOEXEC);

    @Test
    void callsAgainOnlyWhenResumedAndClosesWhenStopped() throws InterruptedException {
        Semaphore calls = new Semaphore(0);
        DescriptorWatcher watcher =
                DescriptorWatcher.start("watcher", new int[] {descriptor}, unused -> calls.release());
        calls.acquire();
        watcher.resume();
        calls.acquire();

        watcher.stop();
        watcher.awaitClosed(Duration.ofSeconds(20));

        assertThat(calls.availablePermits()).isZero();
        assertThat(isOpen()).isFalse();
    }

    @Test
    void aThreadThatFailsLeavesTheDescriptorOpenUntilItIsStopped() {
        DescriptorWatcher watcher = DescriptorWatcher.start("watcher", new int[] {descriptor}, unused -> {
            Thread.currentThread().setUncaughtExceptionHandler((thread, expected) -> {});
            throw new IllegalStateException();
        });
        watcher.awaitClosed(Duration.ofSeconds(20));
        assertThat(isOpen()).isTrue();

        watcher.stop();

        assertThat(isOpen()).isFalse();
    }

    private boolean isOpen() {
        return LibC.eventfd_write(descriptor, 1) == 0;
    }
}

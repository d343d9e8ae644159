package io.pixstack.sim;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.pixstack.api.NetworkStack;
import io.pixstack.api.Signal;
import io.pixstack.api.Threads;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicBoolean;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

/** Applications' threads in virtual time. The lists need no lock, because one thread runs at a time. */
class ThreadsTest {
    private static final Duration SECOND = Duration.ofSeconds(1);

    private final VirtualTime time = new VirtualTime();
    private final NetworkStack stack = stack("a", time);
    private final Threads threads = stack.threads();
    private final List<String> log = new ArrayList<>();

    @AfterEach
    void closingLeavesNoThread() {
        stack.close();
        assertThat(Thread.getAllStackTraces().keySet())
                .noneMatch(each -> each.getName().startsWith("a-application"));
    }

    @Test
    void threadsTakeTurnsInOrderOfTimeAndThenOfWaiting() {
        for (int period = 2; period <= 3; period++) {
            int seconds = period;
            threads.start(() -> {
                while (true) {
                    threads.sleep(Duration.ofSeconds(seconds));
                    log.add(seconds + "@" + threads.nanoTime() / SECOND.toNanos());
                }
            });
        }
        time.advance(Duration.ofSeconds(6));
        assertThat(log).containsExactly("2@2", "3@3", "2@4", "3@6", "2@6");
    }

    @Test
    void aWaitOfTheDriverAdvancesTheClockNoFurtherThanItMust() throws Exception {
        CompletableFuture<String> result = threads.submit(() -> {
            threads.sleep(Duration.ofHours(1));
            return "done";
        });
        assertThatThrownBy(() -> result.get(1, TimeUnit.MINUTES)).isInstanceOf(TimeoutException.class);
        assertThat(time.elapsed()).hasMinutes(1);
        assertThat(result.thenApply(String::length).join()).isEqualTo(4);
        assertThat(time.elapsed()).hasHours(1);
        threads.sleep(Duration.ofDays(3));
        assertThat(threads.wallClock()).isEqualTo("2026-01-04T01:00:00Z");
    }

    @Test
    void threadsWaitForEachOtherByFuturesAndSignals() {
        Signal added = threads.newSignal();
        CompletableFuture<Boolean> consumer = threads.submit(() -> {
            threads.start(() -> {
                log.add(threads.submit(() -> "made").join());
                added.signalAll();
            });
            return added.await(() -> !log.isEmpty(), SECOND);
        });
        assertThat(consumer.join()).isTrue();
        assertThat(time.elapsed()).isZero();
    }

    @Test
    void aWaitThatNothingCanEndIsAnError() {
        CompletableFuture<Object> stuck = threads.submit(threads.newFuture()::get);
        assertThatThrownBy(stuck::join)
                .isInstanceOf(IllegalStateException.class)
                .hasMessageContainingAll("nothing is left that could end this wait", "a-application-1");
        threads.start(() -> {
            while (true) {
                threads.sleep(Duration.ofHours(1));
            }
        });
        assertThatThrownBy(stuck::join).hasMessageContaining("has not ended in 1d");
    }

    @Test
    void anExceptionGoesToTheFutureOrElseEndsTheRun() {
        IOException failure = new IOException("no luck");
        assertThatThrownBy(threads.submit(() -> {
                    throw failure;
                })::join)
                .hasCause(failure);
        threads.start(() -> {
            throw failure;
        });
        assertThatThrownBy(() -> time.advance(SECOND))
                .hasMessageContaining("a-application-2")
                .hasCause(failure);
    }

    @Test
    void cancellingInterruptsTheThread() {
        CompletableFuture<Boolean> sleeper = threads.submit(() -> {
            try {
                threads.sleep(Duration.ofDays(999_999));
            } catch (InterruptedException e) {
                log.add("interrupted at " + time.elapsed());
            }
            return true;
        });
        time.advance(SECOND);
        sleeper.cancel(true);
        time.advance(SECOND);
        assertThat(log).containsExactly("interrupted at PT1S");
    }

    @Test
    void closingEndsEvenAThreadThatIgnoresEveryFailure() {
        CompletableFuture<Object> sleeper = threads.submit(() -> {
            try {
                return threads.newFuture().get();
            } finally {
                log.add("cleaned up");
            }
        });
        CompletableFuture<Object> joiner = threads.submit(threads.newFuture()::join);
        threads.start(() -> {
            while (true) {
                try {
                    threads.sleep(SECOND);
                } catch (InterruptedException ignored) {
                    // A server's loop often goes on like this.
                }
            }
        });
        time.advance(SECOND);
        CompletableFuture<Boolean> unstarted = threads.submit(() -> log.add("started"));

        stack.close();

        assertThat(log).containsExactly("cleaned up");
        assertThatThrownBy(sleeper::join).hasCauseInstanceOf(InterruptedException.class);
        assertThatThrownBy(joiner::join).isInstanceOf(CancellationException.class);
        assertThat(unstarted).isCancelled();
        assertThat(time.pendingTasks()).isZero();
        assertThatThrownBy(() -> threads.start(() -> {})).hasMessage("the stack a is closed");
    }

    @Test
    void aThreadMayCloseAnotherStackOrItsOwn() {
        NetworkStack other = stack("b", time);
        CompletableFuture<Object> theirs =
                other.threads().submit(other.threads().newFuture()::get);
        CompletableFuture<Boolean> ours = threads.submit(() -> {
            other.close();
            log.add("theirs ended: " + theirs.isDone());
            stack.close();
            threads.sleep(SECOND);
            return true;
        });
        assertThatThrownBy(ours::join).hasCauseInstanceOf(InterruptedException.class);
        assertThat(log).containsExactly("theirs ended: true");
    }

    @Test
    void anEventCannotWaitAndAThreadCannotAdvanceTheClock() {
        assertThatThrownBy(stack.call(() -> stack.call(() -> 1).join())::join)
                .hasMessageContaining("would hang the stack's own thread");
        assertThatThrownBy(threads.submit(() -> time.advanceUntil(() -> false, SECOND))::join)
                .hasMessageContaining("call threads().sleep");
    }

    @Test
    void aThreadThatWaitsForSomethingForeignIsReportedWithItsPlace() throws InterruptedException {
        VirtualTime impatient = new VirtualTime(Duration.ofMillis(100));
        CountDownLatch ended = new CountDownLatch(1);
        try (NetworkStack other = stack("b", impatient)) {
            other.threads().start(() -> {
                try {
                    new CountDownLatch(1).await();
                } finally {
                    ended.countDown();
                }
            });
            assertThatThrownBy(() -> impatient.advance(SECOND))
                    .hasMessageContainingAll("b-application-1", "has held up virtual time")
                    .cause()
                    .hasStackTraceContaining("CountDownLatch.await");
        }
        assertThat(ended.await(10, TimeUnit.SECONDS)).isTrue();
    }

    @Test
    void anotherThreadWaitsForTheDriverAndDoesNotAdvanceTheClock() {
        CompletableFuture<Boolean> alarm = threads.newFuture();
        time.schedule(Duration.ofHours(1), () -> alarm.complete(true));
        CompletableFuture<Boolean> guest = CompletableFuture.supplyAsync(alarm::join, task -> new Thread(task).start());
        time.advance(Duration.ofMinutes(59));
        assertThatThrownBy(() -> guest.get(50, TimeUnit.MILLISECONDS)).isInstanceOf(TimeoutException.class);
        time.advance(Duration.ofMinutes(1));
        assertThat(guest.join()).isTrue();
    }

    @Test
    void theThreadThatMadeTheClockMayLeaveTheDrivingToAnother() throws InterruptedException {
        AtomicBoolean done = new AtomicBoolean();
        Thread loop = new Thread(() -> {
            while (!done.get()) {
                time.advance(Duration.ofMillis(1));
            }
        });
        loop.start();
        Thread ranOn = Thread.currentThread();
        while (!ranOn.equals(loop)) {
            ranOn = stack.call(Thread::currentThread).join();
        }
        assertThat(stack.call(Thread::currentThread).join()).isSameAs(loop);
        done.set(true);
        loop.join();
    }

    @Test
    void theDriverGivesAThreadThatItHasJustStartedRealTimeToEndItsWait() throws Exception {
        CompletableFuture<Integer> answer = threads.newFuture();
        Thread driver = Thread.currentThread();
        new Thread(() -> {
                    while (driver.getState() != Thread.State.TIMED_WAITING) {
                        Thread.onSpinWait();
                    }
                    answer.complete(
                            stack.call(() -> 1).join() + stack.call(() -> 2).join());
                })
                .start();
        assertThat(answer.get(1, TimeUnit.MINUTES)).isEqualTo(3);
    }

    @Test
    void aThreadGetsATurnAfterEachEventOfABurst() {
        Signal added = threads.newSignal();
        List<Integer> queue = new ArrayList<>();
        threads.start(() -> {
            while (added.await(() -> !queue.isEmpty(), SECOND.multipliedBy(2))) {
                log.add(queue.toString());
                queue.clear();
            }
        });
        for (int item : List.of(1, 2)) {
            time.schedule(SECOND, () -> {
                queue.add(item);
                added.signalAll();
            });
        }
        time.advance(SECOND);
        assertThat(log).containsExactly("[1]", "[2]");
    }

    private static NetworkStack stack(String name, VirtualTime clock) {
        return new NetworkStack(name, new SimulatedEnvironment(clock, 1));
    }
}

package io.pixstack.node;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.sun.management.ThreadMXBean;
import io.netty.channel.EventLoop;
import io.pixstack.api.Context;
import io.pixstack.api.NetworkStack;
import io.pixstack.api.device.DeviceException;
import java.lang.management.ManagementFactory;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicReference;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

@Timeout(60)
class LiveStackTest {
    private final Toys toys = new Toys();

    @Test
    void timersAndPostsRunInOrderOnTheStacksThreadAndAFaultStopsNothing() {
        List<String> events = new ArrayList<>();
        CompletableFuture<String> last = new CompletableFuture<>();
        try (LiveStack live = LiveStack.start("by-hand", stack -> {
            Context context = stack.context().forLayer("toy");
            context.post(() -> events.add("first"));
            context.schedule(Duration.ZERO, () -> events.add("cancelled")).cancel();
            for (int i = 0; i < 2; i++) {
                context.post(() -> {
                    throw new IllegalStateException("thrown on purpose");
                });
            }
            context.post(() -> events.add("second"));
            context.schedule(
                    Duration.ofMillis(1),
                    () -> last.complete(Thread.currentThread().getName()));
        })) {
            assertThat(last.join()).startsWith("pixstack-by-hand");
            assertThat(events).containsExactly("first", "second");
            assertThat(live.call(stack -> stack.context()
                                    .forLayer("toy")
                                    .counter("exceptions")
                                    .value())
                            .join())
                    .isEqualTo(2);
        }
    }

    @Test
    void anEndlessChainOfTasksDoesNotHoldUpATimer() {
        CompletableFuture<Integer> tasksBeforeTheTimer = new CompletableFuture<>();
        try (LiveStack live = LiveStack.start("busy", stack -> {})) {
            Context context = live.stack().context();
            context.execute(new Runnable() {
                private int tasks;

                @Override
                public void run() {
                    if (tasks++ == 0) {
                        context.post(() -> tasksBeforeTheTimer.complete(tasks));
                    }
                    for (long start = context.nanoTime(); context.nanoTime() - start < 100_000; ) {
                        Thread.onSpinWait();
                    }
                    if (!tasksBeforeTheTimer.isDone()) {
                        context.execute(this);
                    }
                }
            });

            assertThat(tasksBeforeTheTimer.join()).isLessThan(200);
        }
    }

    /** A driver hands over every batch of packets as a task. */
    @Test
    void handingOverATaskAllocatesNothing() {
        int tasks = 10_000;
        ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
        CompletableFuture<Long> allocated = new CompletableFuture<>();
        StackLoop loop = new StackLoop("thrifty", allocated::completeExceptionally);

        loop.execute(new Runnable() {
            private int done;
            private long before;

            @Override
            public void run() {
                if (done == 0) {
                    before = threads.getCurrentThreadAllocatedBytes();
                }
                if (done++ < tasks) {
                    loop.execute(this);
                } else {
                    allocated.complete(threads.getCurrentThreadAllocatedBytes() - before);
                }
            }
        });

        assertThat(allocated.join()).isLessThan(8L * tasks);
        loop.shutdownGracefully(0, 5, TimeUnit.SECONDS).syncUninterruptibly();
    }

    @Test
    void whatATaskThrowsIsReportedAndStopsNothing() {
        List<Throwable> faults = new ArrayList<>();
        StackLoop loop = new StackLoop("loud", faults::add);
        Error thrown = new StackOverflowError();

        loop.execute(() -> {
            throw thrown;
        });
        loop.submit(() -> {}).syncUninterruptibly();
        loop.shutdownGracefully(0, 5, TimeUnit.SECONDS).syncUninterruptibly();

        assertThat(faults).containsExactly(thrown);
    }

    @Test
    void aDriverGetsTheEventLoopWhichEndsWithTheStack() {
        AtomicReference<Executor> given = new AtomicReference<>();
        toys.driver = (context, thread, listener) -> {
            given.set(thread);
            context.print("opened {}", "\033");
            return new Toys.Plug();
        };
        List<String> output = new ArrayList<>();
        LiveStack live = LiveStack.start(toys.spec(NodeTest.FILE), toys.plugins, output::add);

        live.console().run("say hill hi", output::add).join();
        live.close();
        live.close();

        assertThat(output).containsExactly("opened \\x1b", "10.0.0.1 hill hi");
        assertThat(toys.history).endsWith("close radio.wire");
        assertThat(((EventLoop) given.get()).isTerminated()).isTrue();
        assertThat(live.call(NetworkStack::name)).isCompletedExceptionally();
    }

    @Test
    void aDeviceThatCannotBeOpenedIsThrownToTheCallerAndLeavesNoThread() {
        AtomicReference<Executor> given = new AtomicReference<>();
        toys.driver = (context, thread, listener) -> {
            given.set(thread);
            throw new DeviceException("the port is in use");
        };

        assertThatThrownBy(() -> LiveStack.start(toys.spec(NodeTest.FILE), toys.plugins, line -> {}))
                .isInstanceOf(DeviceException.class)
                .hasMessage("the port is in use");
        assertThat(((EventLoop) given.get()).isTerminated()).isTrue();
    }

    @Test
    void aRepeatedFaultIsLoggedOnceAndTheLogHasABound() {
        List<Throwable> logged = new ArrayList<>();
        FaultLog log = new FaultLog((text, fault) -> logged.add(fault));

        for (int i = 0; i < 5; i++) {
            log.record("toy", new IllegalStateException("packet " + i));
        }
        assertThat(logged).hasSize(1);
        for (int i = 0; i < 500; i++) {
            log.record("toy" + i, new IllegalStateException());
        }
        assertThat(logged).hasSize(FaultLog.MAX_DISTINCT);
    }
}

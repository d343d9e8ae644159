package io.pixstack.node;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.netty.channel.EventLoop;
import io.pixstack.api.Context;
import io.pixstack.api.Event;
import io.pixstack.api.NetworkStack;
import io.pixstack.api.device.DeviceException;
import io.pixstack.node.observe.NodeObserver;
import io.pixstack.node.observe.NodeView;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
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
    void anObserverIsToldTheWholeLifeAndItsFaultHarmsNobody() {
        List<String> told = new ArrayList<>();
        NodeObserver faulty = new NodeObserver() {
            @Override
            public void published(String node, Event event) {
                throw new IllegalStateException("a planted fault");
            }
        };
        NodeObserver diary = new NodeObserver() {
            @Override
            public void started(NodeView node) {
                told.add("started with " + node.read("interfaces").get(0).rows().size());
            }

            @Override
            public void published(String node, Event event) {
                told.add(node + " " + event.text());
            }

            @Override
            public void stopping(NodeView node) {
                told.add("stopping with " + node.stack().interfaces().size());
            }

            @Override
            public void finished() {
                told.add("finished");
            }
        };
        toys.driver = (context, thread, listener) -> {
            context.note("opened");
            return new Toys.Plug();
        };
        NodeSpec spec = toys.spec("{name: hill, interfaces: {up: {layers: [wire: {port: p}]}}}");

        LiveStack.start(spec, toys.plugins, line -> {}, List.of(faulty, diary)).close();

        assertThat(told).containsExactly("hill opened", "started with 1", "stopping with 1", "finished");
    }
}

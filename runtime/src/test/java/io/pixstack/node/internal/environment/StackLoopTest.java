package io.pixstack.node.internal.environment;

import static org.assertj.core.api.Assertions.assertThat;

import com.sun.management.ThreadMXBean;
import java.lang.management.ManagementFactory;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Test;

class StackLoopTest {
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

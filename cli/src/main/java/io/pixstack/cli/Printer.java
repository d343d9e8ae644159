package io.pixstack.cli;

import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;

/**
 * Prints lines on a thread of its own, so that a stalled pipe or terminal cannot stall a stack. When too much is
 * waiting, it leaves lines out and says how many.
 */
final class Printer {
    static final int MAX_WAITING_CHARS = 8 << 20;

    /** What a line costs in memory beyond its text. */
    private static final int LINE_OVERHEAD = 32;

    private final Deque<String> waiting = new ArrayDeque<>();
    private long waitingChars;
    private long leftOut;

    /** Starts printing, with the lines that have come so far. A line that {@code sink} refuses is lost. */
    void start(Consumer<String> sink, Consumer<RuntimeException> onFailure) {
        Thread thread = new Thread(() -> print(sink, onFailure), "pixstack-printer");
        thread.setDaemon(true);
        thread.start();
    }

    /** Takes a line without blocking. */
    synchronized void println(String line) {
        if (leftOut > 0 || waitingChars > MAX_WAITING_CHARS) {
            leftOut++;
        } else {
            add(line);
        }
    }

    /** Waits until every line so far is printed, for at most {@code limit}. */
    synchronized void drain(Duration limit) throws InterruptedException {
        long deadline = System.nanoTime() + limit.toNanos();
        while (!waiting.isEmpty() && deadline - System.nanoTime() > 0) {
            TimeUnit.NANOSECONDS.timedWait(this, deadline - System.nanoTime());
        }
    }

    private void print(Consumer<String> sink, Consumer<RuntimeException> onFailure) {
        try {
            while (true) {
                String line = awaitFirst();
                try {
                    sink.accept(line);
                } catch (RuntimeException e) {
                    onFailure.accept(e);
                }
                removeFirst();
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }

    private synchronized void add(String line) {
        waiting.add(line);
        waitingChars += line.length() + LINE_OVERHEAD;
        notifyAll();
    }

    private synchronized String awaitFirst() throws InterruptedException {
        while (waiting.isEmpty()) {
            wait();
        }
        return waiting.getFirst();
    }

    private synchronized void removeFirst() {
        waitingChars -= waiting.removeFirst().length() + LINE_OVERHEAD;
        if (waiting.isEmpty() && leftOut > 0) {
            add("(" + leftOut + " lines are left out here, because nothing was reading them)");
            leftOut = 0;
        }
        notifyAll();
    }
}

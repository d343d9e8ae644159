package io.pixstack.node.console;

import static java.util.Objects.requireNonNull;

import io.pixstack.driver.Daemons;
import io.pixstack.node.internal.Monitors;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Prints lines on a thread of its own, so that a stalled pipe or terminal cannot stall a stack. When too much is
 * waiting, it leaves lines out and says how many.
 */
public final class Printer {
    /** Room for results, which may be large tables: 8 million characters, or less in a small heap. */
    public static final long RESULTS = Math.min(8 << 20, Runtime.getRuntime().maxMemory() / 16);

    /** Room for a log. */
    public static final long LOG = 1 << 19;

    /** What a line costs in memory beyond its text. */
    private static final int LINE_OVERHEAD = 80;

    private static final Duration IDLE_LIFE = Duration.ofSeconds(5);

    /** @param sink null for the printer's own */
    private record Line(String text, @Nullable Consumer<String> sink) {}

    private final long room;
    private final Deque<Line> waiting = new ArrayDeque<>();
    private @Nullable Consumer<String> sink;
    private Consumer<RuntimeException> onFailure = failure -> {};
    private long waitingChars;
    private long leftOut;
    private boolean running;

    /** Whether a drain has given up on the line that is being printed. */
    private boolean stalled;

    /** @param room how many characters may wait */
    public Printer(long room) {
        this.room = room;
    }

    /** Prints to {@code target} from now on, starting with the lines that have come so far. A line that it refuses is lost. */
    public synchronized Printer start(Consumer<String> target, Consumer<RuntimeException> failures) {
        sink = target;
        onFailure = failures;
        wake();
        return this;
    }

    /** Takes a line without blocking. */
    public void println(String line) {
        offer(new Line(line, null));
    }

    /** Takes a line that is to go to a sink of its own, in its turn. */
    public void println(String line, Consumer<String> target) {
        offer(new Line(line, target));
    }

    /** Runs a task on the printer's thread, once every line so far is printed. It is never left out. */
    public void afterPrinting(Runnable task) {
        add(new Line("", nothing -> task.run()));
    }

    /** Waits until every line so far is printed, for at most {@code limit}, and returns whether they are. */
    public synchronized boolean drain(Duration limit) {
        stalled = !Monitors.await(this, waiting::isEmpty, limit);
        return !stalled;
    }

    /** Drains, but does not wait a second time for the same line. */
    public synchronized void settle(Duration limit) {
        if (!stalled) {
            drain(limit);
        }
    }

    private synchronized void offer(Line line) {
        if (leftOut > 0 || waitingChars > room) {
            leftOut++;
        } else {
            add(line);
        }
    }

    private synchronized void add(Line line) {
        waiting.add(line);
        waitingChars += line.text.length() + LINE_OVERHEAD;
        wake();
    }

    private synchronized void wake() {
        if (!running && sink != null && !waiting.isEmpty()) {
            Daemons.start("pixstack-printer", this::print);
            running = true;
        }
        notifyAll();
    }

    private void print() {
        for (Line line = awaitFirst(); line != null; line = awaitFirst()) {
            try {
                requireNonNull(line.sink).accept(line.text);
            } catch (RuntimeException e) {
                onFailure.accept(e);
            }
            removeFirst();
        }
    }

    private synchronized @Nullable Line awaitFirst() {
        running = Monitors.await(this, () -> !waiting.isEmpty(), IDLE_LIFE);
        Line first = waiting.peekFirst();
        return first == null || first.sink != null ? first : new Line(first.text, sink);
    }

    private synchronized void removeFirst() {
        waitingChars -= waiting.removeFirst().text.length() + LINE_OVERHEAD;
        stalled = false;
        if (waiting.isEmpty() && leftOut > 0) {
            add(new Line("(" + leftOut + " lines are left out here, because nothing was reading them)", null));
            leftOut = 0;
        }
        notifyAll();
    }
}

package io.pixstack.node.lab.sweep;

import io.pixstack.api.util.MemoryShortage;
import io.pixstack.node.lab.Lab;
import io.pixstack.node.lab.LabCounters;
import io.pixstack.node.lab.LabResults;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.IntStream;

/** Performs runs on several threads, and hands their rows over in order, however they finish. */
public final class Sweep {
    private final List<Plan.Trial> trials;
    private final Function<Plan.Trial, Lab> labs;
    private final CounterColumns counters;
    private final AtomicInteger next = new AtomicInteger();
    private final AtomicInteger done = new AtomicInteger();
    /** Each is empty if its run was interrupted. */
    private final List<CompletableFuture<Optional<Row>>> rows;

    private final Map<Plan.Trial, Lab> running = new ConcurrentHashMap<>();
    private final List<Thread> threads;

    /**
     * Prepares the runs, such as a {@link Plan}'s or those that a {@link Shard} holds.
     *
     * @param labs builds a run's lab, on the thread that will run it
     * @param jobs how many run at once, at least 1
     */
    public Sweep(List<Plan.Trial> trials, Function<Plan.Trial, Lab> labs, int jobs) {
        this(trials, labs, jobs, List.of());
    }

    /**
     * Prepares runs whose rows hold some counters too.
     *
     * @param counters named as in {@link LabCounters}. A run whose lab lacks one has no value for it.
     */
    public Sweep(List<Plan.Trial> trials, Function<Plan.Trial, Lab> labs, int jobs, List<String> counters) {
        if (jobs < 1) {
            throw new IllegalArgumentException("a sweep needs at least one job, not " + jobs);
        }
        this.counters = new CounterColumns(counters);
        this.trials = List.copyOf(trials);
        this.labs = labs;
        this.rows = trials.stream()
                .map(trial -> new CompletableFuture<Optional<Row>>())
                .toList();
        this.threads = IntStream.range(0, Math.min(jobs, trials.size()))
                .mapToObj(index -> new Thread(this::work, "sweep-" + index))
                .toList();
    }

    /** Runs until all are done or {@link #stop} is called, and gives each finished row to a sink on this thread. Call it once. */
    public void run(Consumer<Row> sink) {
        for (Thread thread : threads) {
            // A run that is stuck in a layer must not keep the process alive.
            thread.setDaemon(true);
            thread.start();
        }
        try {
            rows.forEach(row -> row.join().ifPresent(sink));
        } finally {
            stop();
        }
    }

    /** Abandons the runs that have not finished. Any thread may call this. */
    public void stop() {
        next.set(trials.size());
        rows.forEach(row -> row.complete(Optional.empty()));
        threads.forEach(Thread::interrupt);
    }

    /** Returns how many runs have finished. Any thread may call this. */
    public int done() {
        return done.get();
    }

    /** Returns roughly how much of the work is done, from 0 to 1. */
    public double share() {
        return (done() + running.values().stream().mapToDouble(Sweep::share).sum()) / Math.max(1, trials.size());
    }

    /** Returns how far a lab has come. Another thread may see a time that is a little old, which does a display no harm. */
    private static double share(Lab lab) {
        return (double) lab.elapsed().toMillis()
                / (double) Math.max(1, lab.spec().duration().toMillis());
    }

    private void work() {
        for (int index = next.getAndIncrement(); index < trials.size(); index = next.getAndIncrement()) {
            rows.get(index).complete(Optional.of(perform(trials.get(index))));
            done.incrementAndGet();
        }
    }

    private Row perform(Plan.Trial trial) {
        try (Lab lab = labs.apply(trial)) {
            try {
                running.put(trial, lab);
                LabCounters atStart = lab.counters();
                LabResults results = lab.run();
                return Row.of(trial, results, lab.streamResults(), counters.read(atStart, lab.counters()));
            } finally {
                running.remove(trial);
            }
        } catch (RuntimeException | Error e) {
            MemoryShortage.escalate(e);
            return Row.failed(trial, e);
        }
    }
}

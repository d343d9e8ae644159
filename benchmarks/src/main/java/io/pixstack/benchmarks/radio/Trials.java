package io.pixstack.benchmarks.radio;

import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;

/** Runs the rounds of each case, several at a time, and tells of each on standard error as it ends. */
final class Trials {
    /** Returns times in seconds. */
    interface Measurement {
        List<Double> on(Bench bench) throws IOException, InterruptedException;
    }

    private static final double STALL_SECONDS = 0.5;

    private final Settings settings;
    private final ExecutorService workers;
    private final Map<String, Supplier<Samples>> cases = new HashMap<>();
    private final List<String> warnings = new CopyOnWriteArrayList<>();

    Trials(Settings settings) {
        this.settings = settings;
        workers = Executors.newFixedThreadPool(settings.jobs + 1);
        workers.execute(this::watchForStalls);
    }

    /** Queues a case, unless another part already has. The result waits for all its rounds. */
    Supplier<Samples> queue(String kind, Channel channel, Measurement measurement) {
        String name = kind + "-" + channel.label().replace(", ", "-").replaceAll("[ %]", "");
        return cases.computeIfAbsent(name, unused -> {
            List<CompletableFuture<List<Double>>> rounds = new ArrayList<>();
            for (int round = 0; round < settings.rounds; round++) {
                String trial = name + "-" + (round + 1);
                int seed = settings.seed + round;
                rounds.add(CompletableFuture.supplyAsync(() -> run(trial, channel, seed, measurement), workers));
            }
            return () -> new Samples(
                    rounds.stream().flatMap(round -> round.join().stream()).toList());
        });
    }

    List<String> warnings() {
        return List.copyOf(warnings);
    }

    boolean stopped() {
        return workers.isShutdown();
    }

    /** Interrupts the trials that are running, and waits while they clear up. */
    void stop() {
        workers.shutdownNow();
        try {
            workers.awaitTermination(1, TimeUnit.MINUTES);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }

    private List<Double> run(String trial, Channel channel, int seed, Measurement measurement) {
        try (Bench bench = new Bench(trial, channel, settings.keep)) {
            try {
                bench.startModems(seed);
                List<Double> seconds = measurement.on(bench);
                System.err.println(trial + ": " + new Samples(seconds).all());
                return seconds;
            } finally {
                bench.warning().ifPresent(this::warn);
            }
        } catch (IOException e) {
            warn(trial + " failed: " + e.getMessage());
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
        return List.of(Samples.FAILED);
    }

    /** The modems run ahead of other programs. The stations do not, and are held up much as this thread is. */
    private void watchForStalls() {
        try {
            while (true) {
                long before = System.nanoTime();
                Thread.sleep(20);
                double seconds = Samples.since(before);
                if (seconds > STALL_SECONDS) {
                    warn("programs were held up for " + Samples.text(seconds) + " s; use fewer --jobs");
                }
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }

    private void warn(String warning) {
        warnings.add(warning);
        System.err.println(warning);
    }
}

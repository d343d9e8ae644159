package io.pixstack.benchmarks.radio;

import io.pixstack.benchmarks.Findings;
import java.io.IOException;
import java.util.List;
import java.util.function.Consumer;

/** {@code benchmarks/run radio}. It runs from the repository's root, prints Markdown, and fails if a target is missed. */
public final class RadioBenchmark {
    private RadioBenchmark() {}

    public static void main(String[] arguments) throws InterruptedException {
        Settings settings;
        try {
            settings = new Settings(List.of(arguments));
        } catch (IllegalArgumentException e) {
            System.err.println(e.getMessage() + "; see benchmarks/run --help");
            System.exit(2);
            return;
        }
        try {
            if (settings.parts.contains(Settings.PAT)) {
                System.out.println(Pat.find(settings.pat).version());
            }
            build(settings);
            introduce(settings);
        } catch (IOException e) {
            System.err.println("the benchmark cannot start: " + e.getMessage());
            System.exit(1);
        }
        System.exit(run(settings) ? 0 : 1);
    }

    /** In a source tree the launcher builds what is stale, which the stations must not all do at once. */
    private static void build(Settings settings) throws IOException, InterruptedException {
        Process launcher = new ProcessBuilder(settings.launcher.toString(), "--version")
                .inheritIO()
                .start();
        if (launcher.waitFor() != 0) {
            throw new IOException(settings.launcher + " does not run");
        }
    }

    private static void introduce(Settings settings) throws IOException {
        System.out.printf(
                "%nTimes are in seconds: the median, and the range. Rounds: %d. Seed: %d.%n",
                settings.rounds, settings.seed);
        if ((settings.parts.contains("fetch") || settings.parts.contains("ports"))
                && settings.contents.contains(Content.TEXT)) {
            for (int rate : settings.rates) {
                int bytes = new Channel(rate, 1, 0).fileBytes();
                System.out.printf(
                        "The text at %d is the first %d bytes of %s, which deflate to %s of their length.%n",
                        rate, bytes, Content.PROSE, Findings.number(Content.TEXT.deflated(bytes), 2));
            }
        }
    }

    private static boolean run(Settings settings) {
        Trials trials = new Trials(settings);
        Runtime.getRuntime().addShutdownHook(new Thread(trials::stop));
        // Trials that Ctrl-C cut short would be printed as failures.
        Consumer<String> out = line -> {
            if (!trials.stopped()) {
                System.out.println(line);
            }
        };
        Findings findings = new Findings(out);
        Parts parts = new Parts(settings, new Cases(settings, trials), new LinkCases(settings, trials), findings);
        List<Runnable> tables = settings.parts.stream().map(parts::queue).toList();
        tables.forEach(Runnable::run);
        findings.judge(trials.warnings().isEmpty(), "no trial failed, and every bench kept real time");
        trials.warnings().forEach(warning -> out.accept("  - " + warning));
        return findings.allMet();
    }
}

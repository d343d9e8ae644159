package io.pixstack.benchmarks.load;

import static io.pixstack.benchmarks.Findings.number;

import io.pixstack.benchmarks.Findings;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/** Prints a table for each shape and draws them all. It fails if a target is missed. */
public final class LoadBenchmark {
    private static final Path FOLDER = Path.of("benchmarks/target/load");
    private static final double LEAST_KEPT = 0.8;
    private static final double LEAST_SHARE = 1.0 / 3;

    private LoadBenchmark() {}

    public static void main(String[] arguments) throws IOException {
        Settings settings;
        try {
            settings = Settings.parse(arguments);
        } catch (IllegalArgumentException e) {
            System.err.println(e.getMessage());
            System.exit(2);
            return;
        }
        Findings findings = new Findings(System.out::println);
        run(settings, Files.createDirectories(FOLDER), findings);
        System.out.println("\nThe plot is " + FOLDER.resolve("load.svg") + ", and the lab files are beside it.");
        System.exit(findings.allMet() ? 0 : 1);
    }

    static void run(Settings settings, Path folder, Findings findings) throws IOException {
        List<Curve> curves = new ArrayList<>();
        for (Shape shape : settings.shapes()) {
            Curve curve = measure(settings, shape, folder, findings);
            judge(settings, curve, findings);
            curves.add(curve);
        }
        Files.writeString(folder.resolve("load.svg"), Plot.of(curves));
    }

    private static Curve measure(Settings settings, Shape shape, Path folder, Findings findings) {
        findings.table(
                shape.label() + ": " + settings.stations() + " stations at " + settings.airRate() + " bit/s",
                "Offered",
                "Delivered, mean",
                "Worst seed",
                "Least share, mean",
                "Worst seed");
        List<Curve.Point> points = new ArrayList<>();
        for (int load : settings.loads()) {
            Curve.Point point = new Curve.Point(
                    load,
                    IntStream.rangeClosed(1, settings.seeds())
                            .mapToObj(seed -> Trial.run(settings, shape, load, seed, folder))
                            .toList());
            findings.row(
                    load + "%",
                    number(point.goodput().getAverage(), 1) + "%",
                    number(point.goodput().getMin(), 1) + "%",
                    number(point.leastShare().getAverage(), 2),
                    number(point.leastShare().getMin(), 2));
            points.add(point);
        }
        return new Curve(shape, points);
    }

    private static void judge(Settings settings, Curve curve, Findings findings) {
        Curve.Point heaviest = curve.heaviest();
        String at = "at " + heaviest.load() + "%, ";
        findings.judge(
                curve.leastKept() >= LEAST_KEPT,
                at + "every seed keeps " + LEAST_KEPT + " of its best goodput (" + number(curve.leastKept(), 2) + ")");
        findings.judge(
                heaviest.leastShare().getMin() >= LEAST_SHARE, at + "no station gets under a third of an equal share");
        if (curve.shape() != Shape.GRID
                && settings.airRate() == 1200
                && settings.size() == 128
                && heaviest.load() >= 100) {
            int least = curve.shape() == Shape.SHARED ? 25 : 10;
            findings.judge(
                    heaviest.goodput().getMin() >= least, at + "at least " + least + "% of the air rate arrives");
        }
    }
}

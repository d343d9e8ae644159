package io.pixstack.node.lab.sweep;

import io.pixstack.node.lab.internal.page.Page;
import java.math.BigDecimal;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** One figure's means and error bars, as SVG. */
final class Plot {
    /** A mean at one value of the horizontal axis. */
    record Mark(String value, Estimate estimate) {}

    private static final int WIDTH = 420;
    private static final int HEIGHT = 240;
    private static final int LEFT = 58;
    private static final int RIGHT = WIDTH - 8;
    private static final int TOP = 10;
    private static final int BOTTOM = HEIGHT - 42;
    private static final int INSET = 24;
    private static final double LETTER_WIDTH = 6.5;
    /** Series stand this far apart, so that their bars do not hide each other. */
    private static final int DODGE = 4;

    private final Figure figure;
    private final Axis axis;
    private final List<List<Mark>> series;
    private final StringBuilder svg = new StringBuilder();
    private final BigDecimal step;
    private final long firstTick;
    private final long lastTick;

    private Plot(Figure figure, Axis axis, List<List<Mark>> series) {
        this.figure = figure;
        this.axis = axis;
        this.series = series;
        List<Estimate> all =
                series.stream().flatMap(List::stream).map(Mark::estimate).toList();
        double low =
                figure.possible(all.stream().mapToDouble(Estimate::low).min().orElse(0));
        double high =
                figure.possible(all.stream().mapToDouble(Estimate::high).max().orElse(0));
        step = roundStep((high - low > 1e-6 ? high - low : Math.max(Math.abs(high), 1)) / 5);
        long below = (long) Math.floor(low / step.doubleValue() + 1e-9);
        // A flat line needs a second tick, which goes beneath it unless that is below zero.
        lastTick = Math.max(1, (long) Math.ceil(high / step.doubleValue() - 1e-9));
        firstTick = Math.min(below, lastTick - 1);
    }

    static String of(Figure figure, Axis axis, List<List<Mark>> series) {
        Plot plot = new Plot(figure, axis, series);
        plot.add(
                "<svg class='chart' viewBox='0 0 %d %d' role='img' aria-label='%s'>",
                WIDTH, HEIGHT, Page.escape(figure.title()));
        plot.grid();
        plot.labels();
        IntStream.range(0, series.size()).forEach(plot::draw);
        return plot.svg + "</svg>";
    }

    private void grid() {
        for (long tick = firstTick; tick <= lastTick; tick++) {
            BigDecimal value = step.multiply(BigDecimal.valueOf(tick));
            double y = y(value.doubleValue());
            add("<path class='grid' d='M%d %.1fH%d'/>", LEFT, y, RIGHT);
            add("<text x='%d' y='%.1f' text-anchor='end'>%s</text>", LEFT - 6, y + 4, value.toPlainString());
        }
    }

    /** Leaves out each label that would touch the one before it. Long names take turns on two lines. */
    private void labels() {
        int count = axis.places().size();
        int room = (int) ((RIGHT - LEFT - 2 * INSET) / LETTER_WIDTH / count);
        boolean crowded = !axis.numeric()
                && axis.places().keySet().stream()
                        .anyMatch(value -> axis.label(value).length() > room);
        double[] free = new double[crowded ? 2 : 1];
        int turn = 0;
        for (String value : axis.places().keySet()) {
            String label = shortened(axis.label(value), Math.max(12, Math.min(28, 2 * room - 1)));
            double half = label.length() * LETTER_WIDTH / 2;
            int line = turn++ % free.length;
            if (x(value) - half >= free[line]) {
                add(
                        "<text x='%.1f' y='%d' text-anchor='middle'>%s</text>",
                        x(value), BOTTOM + 14 + 12 * line, Page.escape(label));
                free[line] = x(value) + half + 2;
            }
        }
        add(
                "<text x='%d' y='%d' text-anchor='middle'>%s</text>",
                (LEFT + RIGHT) / 2, HEIGHT - 3, Page.escape(shortened(axis.title(), 50)));
    }

    private void draw(int index) {
        List<Mark> marks = series.get(index).stream()
                .sorted(Comparator.comparingDouble(mark -> x(mark.value())))
                .toList();
        double shift = (index - (series.size() - 1) / 2.0) * DODGE * (axis.numeric() ? 1 : 2);
        add("<g class='series-%d'>", index);
        if (axis.numeric()) {
            add("<polyline class='line' points='");
            marks.forEach(mark ->
                    add("%.1f,%.1f ", x(mark.value()) + shift, y(mark.estimate().mean())));
            add("'/>");
        }
        for (Mark mark : marks) {
            double x = x(mark.value()) + shift;
            Estimate estimate = mark.estimate();
            if (estimate.margin().isPresent()) {
                bar(x, estimate);
            }
            add(
                    "<circle class='dot' cx='%.1f' cy='%.1f' r='3.5'><title>%s</title></circle>",
                    x,
                    y(estimate.mean()),
                    Page.escape((mark.value().isEmpty() ? "" : mark.value() + ": ") + estimate.brief()));
        }
        add("</g>");
    }

    /** An end that is cut off at what the figure can be has no cap. */
    private void bar(double x, Estimate estimate) {
        add(
                "<path class='bar' d='M%.1f %.1fV%.1f",
                x, y(figure.possible(estimate.low())), y(figure.possible(estimate.high())));
        DoubleStream.of(estimate.low(), estimate.high())
                .filter(end -> figure.possible(end) == end)
                .forEach(end -> add("M%.1f %.1fh6", x - 3, y(end)));
        add("'/>");
    }

    private double x(String value) {
        return LEFT + INSET + axis.place(value) * (RIGHT - LEFT - 2 * INSET);
    }

    private double y(double value) {
        return BOTTOM
                - (value / step.doubleValue() - (double) firstTick) / (double) (lastTick - firstTick) * (BOTTOM - TOP);
    }

    @SuppressWarnings("AnnotateFormatMethod") // Error Prone's annotations are not on the class path
    private void add(String format, Object... values) {
        svg.append(String.format(Locale.ROOT, format, values));
    }

    /** Returns the least of 1, 2 and 5 times a power of ten that is not less than a number. */
    private static BigDecimal roundStep(double least) {
        int power = (int) Math.floor(StrictMath.log10(least));
        return IntStream.of(1, 2, 5, 10)
                .mapToObj(digit ->
                        BigDecimal.valueOf(digit).scaleByPowerOfTen(power).stripTrailingZeros())
                .filter(step -> step.doubleValue() >= least)
                .findFirst()
                .orElseThrow();
    }

    private static String shortened(String text, int most) {
        return text.codePointCount(0, text.length()) <= most
                ? text
                : text.substring(0, text.offsetByCodePoints(0, most - 1)) + "…";
    }
}

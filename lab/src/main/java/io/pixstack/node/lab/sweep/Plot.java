package io.pixstack.node.lab.sweep;

import io.pixstack.page.Page;
import java.math.BigDecimal;
import java.util.Comparator;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.LongStream;

/**
 * One column's means and error bars, as SVG. The margins are made for the labels, whose widths can only be estimated here;
 * {@code sweep.js} widens the picture where the reader's font needs more.
 */
final class Plot {
    /** A mean at one value of the horizontal axis. */
    record Mark(String value, Estimate estimate) {}

    private static final int WIDTH = 360;
    private static final int LEAST_AREA_WIDTH = 220;
    private static final int TOP = 10;
    private static final int BOTTOM = 180;
    private static final int INSET = 18;
    private static final int GAP = 6;
    private static final int LINE_HEIGHT = 14;
    private static final int LETTER_WIDTH = 7;
    private static final int LONGEST_LABEL = 48;
    /** The sine of the 45 degrees at which crowded names stand. */
    private static final double SLANT = 0.71;
    /** Series stand this far apart, so that their bars do not hide each other. */
    private static final int DODGE = 5;

    private final Unit unit;
    private final Axis axis;
    private final List<List<Mark>> series;
    private final Markup svg = new Markup();
    private final Scale scale;
    private final BigDecimal step;
    private final long firstTick;
    private final long lastTick;
    private final int left;
    private final int right;

    private Plot(Unit unit, Axis axis, List<List<Mark>> series) {
        this.unit = unit;
        this.axis = axis;
        this.series = series;
        List<Estimate> all =
                series.stream().flatMap(List::stream).map(Mark::estimate).toList();
        double least =
                unit.possible(all.stream().mapToDouble(Estimate::low).min().orElse(0));
        double most =
                unit.possible(all.stream().mapToDouble(Estimate::high).max().orElse(0));
        scale = unit.scaleFor(most);
        double low = scale.of(least);
        double high = scale.of(most);
        step = roundStep((high - low > Math.max(1e-6, high * 1e-12) ? high - low : Math.max(high, 1)) / 5);
        long below = (long) Math.floor(low / step.doubleValue() + 1e-9);
        // A flat line needs a second tick, which goes beneath it unless that is below zero.
        lastTick = Math.max(1, (long) Math.ceil(high / step.doubleValue() - 1e-9));
        firstTick = Math.min(below, lastTick - 1);
        left = 2 * GAP
                + LongStream.rangeClosed(firstTick, lastTick)
                        .mapToInt(tick -> width(tickLabel(tick)))
                        .max()
                        .orElseThrow();
        right = Math.max(WIDTH - GAP, left + LEAST_AREA_WIDTH);
    }

    static String of(Column column, Axis axis, List<List<Mark>> series) {
        Plot plot = new Plot(column.unit(), axis, series);
        plot.grid();
        int height = plot.labels();
        IntStream.range(0, series.size()).forEach(plot::draw);
        return new Markup()
                .format(
                        "<svg class='chart' viewBox='0 0 %d %d' role='img' aria-label='%s'>%s</svg>",
                        plot.right + GAP, height, Page.escape(column.title()), plot.svg)
                .toString();
    }

    private void grid() {
        for (long tick = firstTick; tick <= lastTick; tick++) {
            double y = heightOf((double) tick);
            svg.format("<path class='grid' d='M%d %.1fH%d'/>", left, y, right);
            svg.format("<text class='tick' x='%d' y='%.1f'>%s</text>", left - GAP, y + 4, tickLabel(tick));
        }
    }

    private String tickLabel(long tick) {
        return scale.label(step.multiply(BigDecimal.valueOf(tick)));
    }

    /** Slants names that do not fit side by side, leaves out each label that would still touch, and returns the picture's height. */
    private int labels() {
        int widest = axis.places().keySet().stream()
                .mapToInt(value -> width(label(value)))
                .max()
                .orElse(0);
        boolean slanted = !axis.numeric() && (widest + GAP) * axis.places().size() > right - left - 2 * INSET;
        double free = Double.NEGATIVE_INFINITY;
        for (String value : axis.places().keySet()) {
            double x = x(value);
            double half = (slanted ? LINE_HEIGHT / SLANT : width(label(value)) + GAP / 2.0) / 2;
            if (x - half >= free) {
                svg.format("<path class='grid' d='M%.1f %dv4'/>", x, BOTTOM);
                svg.format(
                        "<text class='%s' transform='translate(%.1f %d)%s'>%s</text>",
                        slanted ? "value slanted" : "value",
                        x,
                        BOTTOM + LINE_HEIGHT + 2,
                        slanted ? " rotate(-45)" : "",
                        Page.escape(label(value)));
                free = x + half;
            }
        }
        int title = BOTTOM + 2 * LINE_HEIGHT + GAP + (slanted ? (int) (widest * SLANT) : 0);
        svg.format("<text x='%d' y='%d'>%s</text>", (left + right) / 2, title, Page.escape(shortened(axis.title())));
        return title + GAP;
    }

    private String label(String value) {
        return shortened(axis.label(value));
    }

    private void draw(int index) {
        List<Mark> marks = series.get(index).stream()
                .sorted(Comparator.comparingDouble(mark -> x(mark.value())))
                .toList();
        // A group of marks must stay nearer to its own value than to the next.
        double room = (right - left - 2.0 * INSET) / axis.places().size() / (series.size() + 1);
        double shift = (index - (series.size() - 1) / 2.0) * Math.min(room, axis.numeric() ? DODGE : 2 * DODGE);
        svg.format("<g class='series-%d'>", index);
        if (axis.numeric()) {
            svg.add("<polyline class='line' points='");
            marks.forEach(mark -> svg.format(
                    "%.1f,%.1f ", x(mark.value()) + shift, y(mark.estimate().mean())));
            svg.add("'/>");
        }
        for (Mark mark : marks) {
            double x = x(mark.value()) + shift;
            Estimate estimate = mark.estimate();
            if (estimate.margin().isPresent()) {
                bar(x, estimate);
            }
            svg.format("<path class='dot' d='M%.1f %.1f%s'>", x, y(estimate.mean()), Symbols.outline(index))
                    .element("title", "", (mark.value().isEmpty() ? "" : mark.value() + ": ") + estimate.brief(unit))
                    .add("</path>");
        }
        svg.add("</g>");
    }

    /** An end that is cut off at what the figure can be has no cap. */
    private void bar(double x, Estimate estimate) {
        svg.format(
                "<path class='bar' d='M%.1f %.1fV%.1f",
                x, y(unit.possible(estimate.low())), y(unit.possible(estimate.high())));
        DoubleStream.of(estimate.low(), estimate.high())
                .filter(end -> unit.possible(end) == end)
                .forEach(end -> svg.format("M%.1f %.1fh6", x - 3, y(end)));
        svg.add("'/>");
    }

    private double x(String value) {
        return left + INSET + axis.place(value) * (right - left - 2 * INSET);
    }

    private double y(double value) {
        return heightOf(scale.of(value) / step.doubleValue());
    }

    private double heightOf(double ticks) {
        return BOTTOM - (ticks - (double) firstTick) / (double) (lastTick - firstTick) * (BOTTOM - TOP);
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

    /** Guesses generously. Few letters of ASCII are wider than a digit, and most of other scripts are. */
    private static int width(String text) {
        return text.codePoints()
                .map(c -> c > 0x2ff || "MWmw%@".indexOf(c) >= 0 ? 12 : Character.isUpperCase(c) ? 9 : LETTER_WIDTH)
                .sum();
    }

    /** Leaves out the middle, since names tend to differ at their ends. */
    private static String shortened(String text) {
        return text.codePointCount(0, text.length()) <= LONGEST_LABEL
                ? text
                : text.substring(0, text.offsetByCodePoints(0, LONGEST_LABEL / 2)) + "…"
                        + text.substring(text.offsetByCodePoints(text.length(), 1 - LONGEST_LABEL / 2));
    }
}

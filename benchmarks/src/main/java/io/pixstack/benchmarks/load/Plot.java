package io.pixstack.benchmarks.load;

import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;

/** The curves as one SVG picture: goodput on the left, and the least share on the right. A bar spans the seeds. */
final class Plot {
    private static final int PANEL = 420;
    private static final int LEFT = 50;
    private static final int WIDTH = 350;
    private static final int TOP = 30;
    private static final int HEIGHT = 200;
    private static final int STEPS = 5;

    private final StringBuilder svg = new StringBuilder();
    private final List<Curve> curves;
    private final int heaviest;

    private Plot(List<Curve> curves) {
        this.curves = curves;
        heaviest = curves.get(0).heaviest().load();
    }

    static String of(List<Curve> curves) {
        Plot plot = new Plot(curves);
        plot.add(
                "<svg xmlns='http://www.w3.org/2000/svg' viewBox='0 0 %d 295' font-family='sans-serif' font-size='12'>",
                2 * PANEL);
        plot.add("<rect width='100%%' height='100%%' fill='white'/>");
        plot.panel(LEFT, "Delivered, % of the air rate", 100, Curve.Point::goodput);
        plot.panel(PANEL + LEFT, "The least station's share, where 1 is equal", 1, Curve.Point::leastShare);
        for (int i = 0; i < curves.size(); i++) {
            Shape shape = curves.get(i).shape();
            plot.add("<text x='%d' y='287' fill='%s'>&#9679; %s</text>", LEFT + 80 * i, color(shape), shape.label());
        }
        return plot.svg + "</svg>\n";
    }

    private void panel(int left, String title, double most, Function<Curve.Point, DoubleSummaryStatistics> figure) {
        add("<text x='%d' y='18' font-weight='bold'>%s</text>", left, title);
        for (int step = 0; step <= STEPS; step++) {
            double y = y(step, STEPS);
            add("<path d='M%d %.1fh%d' stroke='#ddd'/>", left, y, WIDTH);
            add("<text x='%d' y='%.1f' text-anchor='end'>%s</text>", left - 6, y + 4, label(most * step / STEPS));
            add(
                    "<text x='%d' y='%d' text-anchor='middle'>%s</text>",
                    left + WIDTH * step / STEPS, TOP + HEIGHT + 16, label((double) heaviest * step / STEPS));
        }
        add(
                "<text x='%d' y='%d' text-anchor='middle'>Offered, %% of the air rate</text>",
                left + WIDTH / 2, TOP + HEIGHT + 34);
        for (Curve curve : curves) {
            StringBuilder line = new StringBuilder();
            add("<g stroke='%1$s' fill='%1$s'>", color(curve.shape()));
            for (Curve.Point point : curve.points()) {
                DoubleSummaryStatistics values = figure.apply(point);
                double x = left + (double) WIDTH * point.load() / heaviest;
                double y = y(values.getAverage(), most);
                add("<path d='M%.1f %.1fV%.1f'/>", x, y(values.getMin(), most), y(values.getMax(), most));
                add("<circle cx='%.1f' cy='%.1f' r='2'/>", x, y);
                line.append(String.format(Locale.ROOT, "%.1f,%.1f ", x, y));
            }
            add("<polyline fill='none' stroke-width='1.5' points='%s'/></g>", line);
        }
    }

    private static double y(double value, double most) {
        return TOP + HEIGHT * (1 - value / most);
    }

    private static String label(double value) {
        return String.format(Locale.ROOT, "%.1f", value).replace(".0", "");
    }

    private static String color(Shape shape) {
        return switch (shape) {
            case SHARED -> "#0072b2";
            case STAR -> "#d55e00";
            case GRID -> "#009e73";
        };
    }

    @SuppressWarnings("AnnotateFormatMethod")
    private void add(String format, Object... values) {
        svg.append(String.format(Locale.ROOT, format, values)).append('\n');
    }
}

package io.pixstack.node.lab.sweep;

import io.pixstack.node.lab.internal.page.Page;
import java.io.IOException;
import java.io.OutputStream;
import java.util.Comparator;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A page with a plot of each figure against the first dimension that varies, and a series for each of the others' values. */
final class SweepReport {
    private static final int MAX_SERIES = 8;
    private static final int MAX_VALUES = 200;
    private static final int MAX_TABLE_ROWS = 2000;
    private static final int MAX_PROBLEMS = 50;
    private static final Set<Figure> COUNTS_ONLY =
            EnumSet.of(Figure.SENT, Figure.DELIVERED, Figure.DROPPED, Figure.TRANSMISSIONS, Figure.BYTES_DELIVERED);

    private final Heading heading;
    private final List<Row> rows;
    private final List<Point> points;
    private final List<Figure> plotted;
    /** The index of the dimension on the horizontal axis, or -1 if there is none. */
    private final int across;

    private final StringBuilder html = new StringBuilder();

    private SweepReport(Heading heading, List<Row> rows) {
        this.heading = heading;
        this.rows = rows;
        this.points = Point.of(rows);
        // The figures of streams come first, as far as any run has them.
        this.plotted = Stream.of(Figure.values())
                .filter(figure -> !COUNTS_ONLY.contains(figure))
                .filter(figure -> !figure.isOfStreams()
                        || rows.stream().anyMatch(row -> row.figures().containsKey(figure)))
                .sorted(Comparator.comparing(figure -> !figure.isOfStreams()))
                .toList();
        this.across = IntStream.range(0, heading.dimensions().size())
                .filter(index -> points.stream()
                                .map(point -> point.values().get(index))
                                .distinct()
                                .count()
                        > 1)
                .findFirst()
                .orElse(heading.dimensions().isEmpty() ? -1 : 0);
    }

    static void write(Heading heading, List<Row> rows, OutputStream out) throws IOException {
        new Page("Sweep: " + heading.setup())
                .with("sweep.css")
                .withMarkup(new SweepReport(heading, rows).markup())
                .writeTo(out, json -> json.writeNull());
    }

    private String markup() {
        html.append("<header><p class='brand'>PixStack sweep</p>");
        element(
                "h1",
                "",
                heading.dimensions().isEmpty() ? "Over seeds" : "By " + String.join(", ", heading.dimensions()));
        element("p", "note", heading.setup());
        long seeds = rows.stream().map(Row::seed).distinct().count();
        element(
                "p",
                "note",
                rows.size() + " runs; means over " + seeds
                        + (seeds == 1 ? " seed." : " seeds, with 95% confidence intervals (Student's t)."));
        if (rows.size() < heading.runs()) {
            element("p", "warn", "Incomplete: the whole sweep has " + heading.runs() + " runs.");
        }
        html.append("</header><main class='stack'>");
        problems();
        plots();
        table();
        return html + "</main>";
    }

    private void problems() {
        List<Row> bad =
                rows.stream().filter(row -> row.status() != Row.Status.OK).toList();
        if (!bad.isEmpty()) {
            html.append("<section class='card'>");
            element("h2", "bad", "Runs that failed or missed an expectation: " + bad.size());
            bad.stream().limit(MAX_PROBLEMS).forEach(row -> element("p", "note", row.complaint(heading)));
            html.append("</section>");
        }
    }

    private void plots() {
        List<String> values =
                points.stream().map(this::value).distinct().limit(MAX_VALUES).toList();
        List<String> names = points.stream()
                .map(this::seriesName)
                .distinct()
                .limit(MAX_SERIES)
                .toList();
        List<Point> shown = points.stream()
                .filter(point -> values.contains(value(point)) && names.contains(seriesName(point)))
                .toList();
        if (shown.size() < points.size()) {
            element(
                    "p",
                    "warn",
                    "The plots hold the first " + MAX_SERIES + " series and " + MAX_VALUES
                            + " values; the CSV has all.");
        }
        if (heading.dimensions().size() > 1) {
            html.append("<div class='legend'>");
            for (int i = 0; i < names.size(); i++) {
                html.append(
                        "<span><span class='swatch series-" + i + "'></span>" + Page.escape(names.get(i)) + "</span>");
            }
            html.append("</div>");
        }
        Axis axis = Axis.of(across < 0 ? "" : heading.dimensions().get(across), values);
        html.append("<div class='plots'>");
        for (Figure figure : plotted) {
            List<List<Plot.Mark>> series =
                    names.stream().map(name -> marks(shown, name, figure)).toList();
            html.append("<section class='card'>");
            element("h2", "", figure.title());
            if (series.stream().allMatch(List::isEmpty)) {
                element("p", "note", "No run has this figure.");
            } else {
                html.append(Plot.of(figure, axis, series));
            }
            html.append("</section>");
        }
        html.append("</div>");
    }

    private List<Plot.Mark> marks(List<Point> shown, String name, Figure figure) {
        return shown.stream()
                .filter(point -> seriesName(point).equals(name))
                .flatMap(point -> point.estimate(figure).map(found -> new Plot.Mark(value(point), found)).stream())
                .toList();
    }

    private void table() {
        html.append("<section class='card'><h2>Means</h2><div class='scroll'><table><thead><tr>");
        heading.dimensions().forEach(name -> element("th", "text", name));
        element("th", "", "runs");
        plotted.forEach(figure -> element("th", "", figure.column()));
        html.append("</tr></thead><tbody>");
        for (Point point : points.subList(0, Math.min(points.size(), MAX_TABLE_ROWS))) {
            html.append("<tr>");
            point.values().forEach(value -> element("td", "text", value));
            element("td", "", Long.toString(point.finished()));
            plotted.forEach(figure -> element(
                    "td", "", point.estimate(figure).map(Estimate::brief).orElse("")));
            html.append("</tr>");
        }
        html.append("</tbody></table></div>");
        if (points.size() > MAX_TABLE_ROWS) {
            element("p", "warn", "These are the first " + MAX_TABLE_ROWS + " rows; the CSV has all.");
        }
        html.append("</section>");
    }

    private String value(Point point) {
        return across < 0 ? "" : point.values().get(across);
    }

    private String seriesName(Point point) {
        return IntStream.range(0, point.values().size())
                .filter(index -> index != across)
                .mapToObj(index ->
                        heading.dimensions().get(index) + "=" + point.values().get(index))
                .collect(Collectors.joining(", "));
    }

    private void element(String tag, String style, String text) {
        html.append("<" + tag + (style.isEmpty() ? "" : " class='" + style + "'") + ">" + Page.escape(text) + "</" + tag
                + ">");
    }
}

package io.pixstack.node.lab.sweep;

import io.pixstack.page.Page;
import java.io.IOException;
import java.io.OutputStream;
import java.util.Comparator;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;

/** A sweep's page: a plot of each column, whether its series differ, and a table of the means. */
final class SweepReport {
    private static final int MAX_TABLE_ROWS = 2000;
    private static final int MAX_PROBLEMS = 50;
    private static final Set<Figure> COUNTS_ONLY =
            EnumSet.of(Figure.SENT, Figure.DELIVERED, Figure.DROPPED, Figure.TRANSMISSIONS, Figure.BYTES_DELIVERED);
    private static final String METHOD = """
            Runs with the same seed are paired, and their differences get a two-sided t test. Its p is the chance of a \
            difference at least this large if there were really none. Many tests give chance many tries, so each p is \
            adjusted for the other tests of its figure (Holm's method), and is significant if it is then under 0.05. \
            The intervals are not adjusted.""";
    private static final String CAUTION = """
            Nothing is adjusted for the number of figures, so choose the ones that matter before you look. \
            "No significant difference" does not mean equal: the interval shows how large a difference may hide.""";

    private final Heading heading;
    private final List<Row> rows;
    private final List<Point> points;
    private final Layout layout;
    private final List<Column> columns;
    private final Markup html = new Markup();

    private SweepReport(Heading heading, List<Row> rows) {
        this.heading = heading;
        this.rows = rows;
        this.points = Point.of(rows);
        this.layout = new Layout(heading.dimensions(), points);
        // The figures of streams come first, as far as any run has them.
        Stream<Column> figures = Stream.of(Figure.values())
                .filter(figure -> !COUNTS_ONLY.contains(figure))
                .filter(figure -> !figure.isOfStreams()
                        || rows.stream().anyMatch(row -> row.figures().containsKey(figure)))
                .sorted(Comparator.comparing(figure -> !figure.isOfStreams()))
                .map(Column::of);
        this.columns =
                Stream.concat(figures, heading.counters().columns().stream()).toList();
    }

    static void write(Heading heading, List<Row> rows, OutputStream out) throws IOException {
        new Page("Sweep: " + heading.setup())
                .with(SweepReport.class, "sweep.css", "sweep.js")
                .withMarkup(new SweepReport(heading, rows).markup())
                .writeTo(out, json -> json.writeNull());
    }

    private String markup() {
        List<Layout.Pair> pairs = layout.pairs();
        List<Findings> findings =
                columns.stream().map(column -> Findings.of(column, pairs)).toList();
        header();
        html.add("<main class='stack'>");
        problems();
        plots(findings);
        differences(
                findings.stream().filter(each -> !each.comparisons().isEmpty()).toList());
        means();
        return html.add("</main>").toString();
    }

    private void header() {
        long seeds = rows.stream().map(Row::seed).distinct().count();
        html.add("<header><p class='brand'>PixStack sweep</p>")
                .element(
                        "h1",
                        "",
                        heading.dimensions().isEmpty() ? "Over seeds" : "By " + String.join(", ", heading.dimensions()))
                .element("p", "note", heading.setup())
                .element(
                        "p",
                        "note",
                        rows.size()
                                + (rows.size() == 1 ? " run" : " runs")
                                + (seeds == 1
                                        ? " with one seed. Intervals and tests need at least two."
                                        : "; means over " + seeds
                                                + " seeds, with 95% confidence intervals (Student's t)."));
        if (rows.size() < heading.runs()) {
            html.element("p", "warn", "Incomplete: the whole sweep has " + heading.runs() + " runs.");
        }
        html.add("</header>");
    }

    private void problems() {
        List<Row> bad =
                rows.stream().filter(row -> row.status() != Row.Status.OK).toList();
        if (!bad.isEmpty()) {
            html.add("<section class='card'>");
            html.element("h2", "bad", "Runs that failed or missed an expectation: " + bad.size());
            bad.stream().limit(MAX_PROBLEMS).forEach(row -> html.element("p", "note", row.complaint(heading)));
            html.add("</section>");
        }
    }

    private void plots(List<Findings> findings) {
        if (!layout.isWhole()) {
            html.element(
                    "p",
                    "warn",
                    "The plots and the tests hold the first " + Layout.MAX_SERIES + " series and " + Layout.MAX_VALUES
                            + " values; the CSV has all.");
        }
        html.add("<div class='plots'>");
        findings.forEach(this::plot);
        html.add("</div>");
    }

    private void plot(Findings findings) {
        Column column = findings.column();
        List<List<Plot.Mark>> series =
                layout.series().stream().map(each -> marks(each, column)).toList();
        html.add("<section class='card'>").element("h2", "", column.title());
        if (series.stream().allMatch(List::isEmpty)) {
            html.element("p", "note", "No run has this figure.");
        } else {
            legend(series);
            html.add(Plot.of(column, layout.axis(), series));
            if (!findings.comparisons().isEmpty()) {
                html.element("p", "note finding", findings.brief());
            }
        }
        html.add("</section>");
    }

    /** Each plot has its own, since on a narrow screen only one plot is in sight. */
    private void legend(List<List<Plot.Mark>> series) {
        if (heading.dimensions().size() < 2) {
            return;
        }
        html.add("<div class='legend'>");
        for (int index = 0; index < series.size(); index++) {
            html.add("<span>" + Symbols.sample(index))
                    .element(
                            "span",
                            "",
                            layout.series().get(index).name()
                                    + (series.get(index).isEmpty() ? " (has none)" : ""))
                    .add("</span>");
        }
        html.add("</div>");
    }

    private static List<Plot.Mark> marks(Layout.Series series, Column column) {
        return series.points().entrySet().stream()
                .flatMap(each ->
                        each.getValue().estimate(column).map(found -> new Plot.Mark(each.getKey(), found)).stream())
                .toList();
    }

    private void differences(List<Findings> findings) {
        if (findings.isEmpty()) {
            return;
        }
        boolean oneSeries = layout.series().size() == 1;
        html.add("<section class='card' id='differences'>")
                .element("h2", "", oneSeries ? "Do the values differ?" : "Do the series differ?")
                .element("p", "note prose", METHOD)
                .element("p", "note prose", CAUTION);
        if (oneSeries && layout.axis().places().size() > Layout.MAX_SERIES) {
            html.element("p", "warn", "Only the first " + Layout.MAX_SERIES + " values are compared.");
        }
        for (int index = 0; index < findings.size(); index++) {
            findings.get(index).writeTo(html, layout.axis().title(), index == 0);
        }
        html.add("</section>");
    }

    private void means() {
        html.add("<section class='card' id='means'><h2>Means</h2>")
                .startTable(
                        "Means",
                        String.join(", ", heading.dimensions()),
                        Stream.concat(Stream.of("Runs"), columns.stream().map(Column::title))
                                .toList());
        for (Point point : points.subList(0, Math.min(points.size(), MAX_TABLE_ROWS))) {
            Stream<String> means = columns.stream().map(column -> point.estimate(column)
                    .map(found -> found.brief(column.unit()))
                    .orElse(""));
            html.row(
                    "",
                    String.join(", ", point.values()),
                    Stream.concat(Stream.of(Long.toString(point.finished())), means)
                            .toList());
        }
        html.endTable();
        if (points.size() > MAX_TABLE_ROWS) {
            html.element("p", "warn", "These are the first " + MAX_TABLE_ROWS + " rows; the CSV has all.");
        }
        html.add("</section>");
    }
}

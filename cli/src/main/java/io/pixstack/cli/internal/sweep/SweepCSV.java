package io.pixstack.cli.internal.sweep;

import de.siegmar.fastcsv.writer.CsvWriter;
import de.siegmar.fastcsv.writer.LineDelimiter;
import io.pixstack.api.internal.Text;
import java.io.IOException;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;
import java.util.stream.LongStream;
import java.util.stream.Stream;

/** The two tables that a sweep prints: one row for each run, or one for each combination of values. */
public final class SweepCSV {
    private static final List<String> FIGURES =
            Stream.of(Figure.values()).map(Figure::column).toList();
    /** These follow the dimensions. The fingerprint is last, so that a line that was cut short cannot pass for whole. */
    private static final List<String> RUN_COLUMNS = Stream.of(
                    List.of("seed", "status"), FIGURES, List.of("problem", "run", "of", "setup", "sweep"))
            .flatMap(List::stream)
            .toList();

    private static final List<String> COUNTS = List.of("runs", "unmet", "failed");
    private static final Pattern NUMBER = Pattern.compile("[-+]?[0-9]{1,30}(\\.[0-9]{1,30})?");
    /** A spreadsheet takes a cell that starts with one of the first four for a formula. */
    private static final Pattern NEEDS_GUARD = Pattern.compile(" *[-=+@'].*");

    private SweepCSV() {}

    static boolean isOwnColumn(String name) {
        return RUN_COLUMNS.contains(name) || COUNTS.contains(name) || name.endsWith("_ci95");
    }

    public static String runHeader(Heading heading) {
        return line(Stream.concat(heading.dimensions().stream(), RUN_COLUMNS.stream())
                .toList());
    }

    public static String run(Heading heading, Row row) {
        List<String> cells = new ArrayList<>(row.values());
        cells.add(Long.toString(row.seed()));
        cells.add(Text.word(row.status()));
        for (Figure figure : Figure.values()) {
            BigDecimal value = row.figures().get(figure);
            cells.add(value == null ? "" : value.toPlainString());
        }
        cells.addAll(List.of(
                row.problem(),
                Integer.toString(row.number()),
                Integer.toString(heading.runs()),
                heading.setup(),
                heading.fingerprint()));
        return line(cells);
    }

    /** Returns the table of means, its header included. */
    public static List<String> means(Heading heading, List<Row> rows) {
        List<String> header = new ArrayList<>(heading.dimensions());
        header.addAll(COUNTS);
        FIGURES.forEach(figure -> header.addAll(List.of(figure, figure + "_ci95")));
        return Stream.concat(Stream.of(header), Point.of(rows).stream().map(SweepCSV::means))
                .map(SweepCSV::line)
                .toList();
    }

    /** Returns the dimensions that a line names, if it is the header of a table of runs. */
    static Optional<List<String>> dimensionsIn(List<String> cells) {
        int count = cells.size() - RUN_COLUMNS.size();
        return count >= 0 && cells.subList(count, cells.size()).equals(RUN_COLUMNS)
                ? Optional.of(texts(cells.subList(0, count)))
                : Optional.empty();
    }

    /** Reads what {@link #run} wrote, or throws {@link IllegalArgumentException}. */
    static Map.Entry<Heading, Row> parseRun(List<String> dimensions, List<String> cells) {
        if (cells.size() != dimensions.size() + RUN_COLUMNS.size()) {
            throw new IllegalArgumentException();
        }
        List<String> texts = texts(cells);
        UnaryOperator<String> cell = column -> texts.get(dimensions.size() + RUN_COLUMNS.indexOf(column));
        Map<Figure, BigDecimal> figures = new EnumMap<>(Figure.class);
        for (Figure figure : Figure.values()) {
            String text = cell.apply(figure.column());
            if (NUMBER.matcher(text).matches()) {
                figures.put(figure, new BigDecimal(text));
            } else if (!text.isEmpty()) {
                throw new IllegalArgumentException();
            }
        }
        Heading heading =
                new Heading(dimensions, Integer.parseInt(cell.apply("of")), cell.apply("setup"), cell.apply("sweep"));
        Row row = new Row(
                Integer.parseInt(cell.apply("run")),
                texts.subList(0, dimensions.size()),
                Long.parseLong(cell.apply("seed")),
                Row.Status.valueOf(cell.apply("status").toUpperCase(Locale.ROOT)),
                figures,
                cell.apply("problem"));
        if (row.number() < 1
                || row.number() > heading.runs()
                || heading.runs() > Plan.MAX_RUNS
                || !heading.fingerprint().matches("s[0-9a-f]{12}")) {
            throw new IllegalArgumentException();
        }
        return Map.entry(heading, row);
    }

    private static List<String> means(Point point) {
        List<String> cells = new ArrayList<>(point.values());
        LongStream.of(point.finished(), point.count(Row.Status.UNMET), point.count(Row.Status.FAILED))
                .forEach(count -> cells.add(Long.toString(count)));
        for (Figure figure : Figure.values()) {
            Optional<Estimate> estimate = point.estimate(figure);
            cells.add(estimate.map(found -> number(found.mean())).orElse(""));
            cells.add(estimate.filter(found -> found.margin().isPresent())
                    .map(found -> number(found.margin().orElseThrow()))
                    .orElse(""));
        }
        return cells;
    }

    private static String number(double value) {
        return Figure.rounded(value).toPlainString();
    }

    /** Escaped text holds no line breaks, so a record is always one line. */
    private static String line(List<String> cells) {
        StringWriter text = new StringWriter();
        try (CsvWriter writer = CsvWriter.builder()
                .bufferSize(0)
                .lineDelimiter(LineDelimiter.LF)
                .build(text)) {
            writer.writeRecord(cells.stream().map(SweepCSV::guarded).toList());
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return text.toString().substring(0, text.getBuffer().length() - 1);
    }

    private static String guarded(String text) {
        return NEEDS_GUARD.matcher(text).matches() && !NUMBER.matcher(text).matches() ? "'" + text : text;
    }

    private static List<String> texts(List<String> cells) {
        return cells.stream()
                .map(cell -> Text.escape(cell.startsWith("'") ? cell.substring(1) : cell))
                .toList();
    }
}

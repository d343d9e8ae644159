package io.pixstack.node.lab.sweep;

import io.pixstack.api.config.BadInputException;
import io.pixstack.api.file.Encodings;
import io.pixstack.api.util.Text;
import io.pixstack.node.lab.LabResults;
import io.pixstack.node.lab.StreamResults;
import java.math.BigDecimal;
import java.util.Collections;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;
import java.util.TreeMap;
import java.util.stream.Collectors;

/**
 * What one run gave. Its text is escaped already.
 *
 * @param values one for each dimension
 * @param counters those of the sweep's counters that this run's lab has, each summed over its nodes
 * @param problem why the run is not {@link Status#OK}, or empty
 */
public record Row(
        int number,
        List<String> values,
        long seed,
        Status status,
        Map<Figure, BigDecimal> figures,
        Map<String, Long> counters,
        String problem) {
    private static final int LONGEST_PROBLEM = 500;

    public Row {
        values = List.copyOf(values);
        figures = Collections.unmodifiableMap(new TreeMap<>(figures));
        counters = Collections.unmodifiableMap(new LinkedHashMap<>(counters));
    }

    /** How a run ended. */
    public enum Status {
        OK,
        /** It ran to its end, and its figures count, but an expectation of the lab file was not met. */
        UNMET,
        /** It has no figures. */
        FAILED
    }

    static Row of(Plan.Trial trial, LabResults results, StreamResults streams, Map<String, Long> counters) {
        Map<Figure, BigDecimal> figures = new EnumMap<>(Figure.class);
        for (Figure figure : Figure.values()) {
            figure.of(results, streams).ifPresent(value -> figures.put(figure, value));
        }
        String unmet = results.verdicts().stream()
                .filter(verdict -> !verdict.met())
                .map(verdict -> "expected " + verdict.text())
                .collect(Collectors.joining("; "));
        return of(trial, results.passed() ? Status.OK : Status.UNMET, figures, counters, unmet);
    }

    static Row failed(Plan.Trial trial, Throwable cause) {
        String problem = cause instanceof BadInputException ? String.valueOf(cause.getMessage()) : cause.toString();
        return of(trial, Status.FAILED, Map.of(), Map.of(), problem);
    }

    private static Row of(
            Plan.Trial trial,
            Status status,
            Map<Figure, BigDecimal> figures,
            Map<String, Long> counters,
            String problem) {
        String shortened = problem.codePoints()
                .limit(LONGEST_PROBLEM)
                .collect(StringBuilder::new, StringBuilder::appendCodePoint, StringBuilder::append)
                .toString();
        List<String> values = trial.values().values().stream().map(Text::escape).toList();
        return new Row(
                trial.number(),
                values,
                trial.seed(),
                status,
                figures,
                counters,
                Encodings.strip(Text.escape(shortened)));
    }

    /** Returns a line that says which run went wrong, and how. */
    String complaint(Heading heading) {
        StringJoiner which = new StringJoiner(", ", "run " + number + " (", "): ");
        for (int i = 0; i < values.size(); i++) {
            which.add(heading.dimensions().get(i) + "=" + values.get(i));
        }
        return which.add("seed " + seed) + problem;
    }
}

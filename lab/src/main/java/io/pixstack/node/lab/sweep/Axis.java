package io.pixstack.node.lab.sweep;

import static java.util.Objects.requireNonNull;

import io.pixstack.api.config.BadInputException;
import io.pixstack.api.config.OptionType;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * The horizontal axis of a sweep's plots.
 *
 * @param places where each value lies, from 0 to 1, in that order
 * @param numeric whether distances along it mean something, so that points may be joined
 */
record Axis(String title, Map<String, Double> places, boolean numeric) {
    private static final int SHORT = 8;
    private static final Pattern QUANTITY = Pattern.compile("(-?[0-9]{1,15}(?:\\.[0-9]{1,15})?) ?([a-zA-Z%/]*)");

    /** Numbers in one unit, and times, are placed to scale. Other values are spread evenly. */
    static Axis of(String title, List<String> values) {
        Optional<double[]> numbers = inOneUnit(values).or(() -> times(values));
        double[] along = numbers.orElseGet(
                () -> IntStream.range(0, values.size()).asDoubleStream().toArray());
        double least = DoubleStream.of(along).min().orElse(0);
        double span = DoubleStream.of(along).max().orElse(0) - least;
        Map<String, Double> places = new LinkedHashMap<>();
        IntStream.range(0, along.length)
                .boxed()
                .sorted(Comparator.comparingDouble(index -> along[index]))
                .forEach(index -> places.put(
                        values.get(index),
                        numbers.isPresent() && span > 0
                                ? (along[index] - least) / span
                                : (index + 0.5) / along.length));
        return new Axis(title, places, numbers.isPresent());
    }

    double place(String value) {
        return requireNonNull(places.get(value));
    }

    /** Returns a value's label. A long name loses the words that all begin or end with: move-p30-a.tcl becomes p30. */
    String label(String value) {
        if (numeric || places.size() < 2 || places.keySet().stream().allMatch(name -> name.length() <= SHORT)) {
            return value;
        }
        int start = 0;
        int end = value.length();
        for (int i = 0; i < value.length(); i++) {
            if ("/-_.".indexOf(value.charAt(i)) < 0) {
                continue;
            }
            String before = value.substring(0, i + 1);
            String after = value.substring(i);
            if (places.keySet().stream().allMatch(name -> name.startsWith(before))) {
                start = i + 1;
            } else if (places.keySet().stream().allMatch(name -> name.endsWith(after))) {
                end = Math.min(end, i);
            }
        }
        return start < end ? value.substring(start, end) : value;
    }

    private static Optional<double[]> inOneUnit(List<String> values) {
        List<Matcher> parts =
                values.stream().map(QUANTITY::matcher).filter(Matcher::matches).toList();
        long units = parts.stream()
                .filter(part -> Double.parseDouble(part.group(1)) != 0)
                .map(part -> part.group(2))
                .distinct()
                .count();
        return parts.size() == values.size() && units <= 1
                ? Optional.of(parts.stream()
                        .mapToDouble(part -> Double.parseDouble(part.group(1)))
                        .toArray())
                : Optional.empty();
    }

    private static Optional<double[]> times(List<String> values) {
        try {
            return Optional.of(values.stream()
                    .mapToDouble(
                            value -> (double) OptionType.DURATION.parse(value).toNanos())
                    .toArray());
        } catch (BadInputException e) {
            return Optional.empty();
        }
    }
}

package io.pixstack.node.lab.sweep;

import io.pixstack.api.config.BadInputException;
import io.pixstack.api.util.Text;
import java.util.Collections;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Every combination of some dimensions' values, each with every seed. The seed changes fastest. */
public record Plan(List<Dimension> dimensions, List<Long> seeds) {
    static final int MAX_RUNS = 100_000;

    /**
     * One run.
     *
     * @param number counted from 1
     * @param values one for each dimension, by its name
     */
    public record Trial(int number, Map<String, String> values, long seed) {
        public Trial {
            values = Collections.unmodifiableMap(new LinkedHashMap<>(values));
        }

        /** Returns what sets it apart, for a message. */
        public String describe() {
            return Text.escape(Stream.concat(
                            values.entrySet().stream().map(each -> each.getKey() + "=" + each.getValue()),
                            Stream.of("seed " + seed))
                    .collect(Collectors.joining(", ")));
        }
    }

    public Plan {
        dimensions = List.copyOf(dimensions);
        seeds = List.copyOf(seeds);
        Set<String> names = new HashSet<>();
        long runs = seeds.size();
        for (Dimension dimension : dimensions) {
            String name = dimension.name().toLowerCase(Locale.ROOT);
            if (SweepCSV.isOwnColumn(name)) {
                throw new BadInputException(Text.quote(name) + " is a column of the results, so it cannot be varied; "
                        + (name.equals("seed") ? "use --seeds" : "choose another name"));
            }
            if (!names.add(name)) {
                throw new BadInputException(Text.quote(name) + " is varied twice; list all its values in one place");
            }
            runs = Math.min(MAX_RUNS + 1, runs * dimension.values().size());
        }
        if (runs > MAX_RUNS) {
            throw tooLarge();
        }
    }

    /** Returns how many runs there are. */
    public int size() {
        return dimensions.stream().mapToInt(each -> each.values().size()).reduce(seeds.size(), (a, b) -> a * b);
    }

    public List<Trial> trials() {
        return IntStream.rangeClosed(1, size()).mapToObj(this::trial).toList();
    }

    private Trial trial(int number) {
        Map<String, String> values = new LinkedHashMap<>();
        int stride = size();
        for (Dimension dimension : dimensions) {
            int count = dimension.values().size();
            stride /= count;
            values.put(dimension.name(), dimension.values().get((number - 1) / stride % count));
        }
        return new Trial(number, Collections.unmodifiableMap(values), seeds.get((number - 1) % seeds.size()));
    }

    static BadInputException tooLarge() {
        return new BadInputException(
                "a sweep is limited to " + MAX_RUNS + " runs; use fewer seeds or values, or make two sweeps");
    }
}

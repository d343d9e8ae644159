package io.pixstack.benchmarks.load;

import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;

/**
 * What the command line asks for.
 *
 * @param stations how many there are, with the gateway
 * @param loads the payload that all offer together, in percent of the air rate, rising
 */
record Settings(List<Shape> shapes, int stations, int airRate, int size, List<Integer> loads, int seeds, int minutes) {
    private static final Map<String, String> DEFAULTS = Map.of(
            "--shapes", "shared,star,grid",
            "--stations", "20",
            "--rate", "1200",
            "--size", "128",
            "--loads", "5,10,20,35,50,100,200",
            "--seeds", "3",
            "--minutes", "60");

    static Settings parse(String... arguments) {
        Map<String, String> values = new HashMap<>(DEFAULTS);
        for (int i = 0; i < arguments.length; i += 2) {
            if (!values.containsKey(arguments[i]) || i + 1 == arguments.length) {
                throw new IllegalArgumentException(
                        "'" + arguments[i] + "' is unknown or lacks its value; see benchmarks/run --help");
            }
            values.put(arguments[i], arguments[i + 1]);
        }
        return new Settings(
                list(values, "--shapes").map(Settings::shape).toList(),
                number(values, "--stations", 2, 250),
                number(values, "--rate", 300, 1_000_000),
                number(values, "--size", 1, 1472),
                list(values, "--loads")
                        .map(load -> number("--loads", load, 1, 1000))
                        .sorted()
                        .distinct()
                        .toList(),
                number(values, "--seeds", 1, 1000),
                number(values, "--minutes", 1, 1440));
    }

    private static Stream<String> list(Map<String, String> values, String option) {
        return Stream.of(values.getOrDefault(option, "").split(",", -1));
    }

    private static Shape shape(String name) {
        return Stream.of(Shape.values())
                .filter(shape -> shape.label().equals(name.toLowerCase(Locale.ROOT)))
                .findFirst()
                .orElseThrow(() -> new IllegalArgumentException("--shapes takes shared, star and grid"));
    }

    private static int number(Map<String, String> values, String option, int least, int most) {
        return number(option, values.getOrDefault(option, ""), least, most);
    }

    private static int number(String option, String text, int least, int most) {
        int value = text.matches("\\d{1,9}") ? Integer.parseInt(text) : -1;
        if (value < least || value > most) {
            throw new IllegalArgumentException(option + " takes whole numbers from " + least + " to " + most);
        }
        return value;
    }
}

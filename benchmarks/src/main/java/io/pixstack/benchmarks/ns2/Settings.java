package io.pixstack.benchmarks.ns2;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;

/**
 * The comparison's command line.
 *
 * @param rounds how often each timed run is repeated
 * @param scenarios the folder of the six movement files and their flows
 * @param overrides further arguments for {@code pixstack lab}
 */
record Settings(List<String> parts, int seconds, int rounds, boolean fresh, Path scenarios, List<String> overrides) {
    static final int FULL_SECONDS = 900;
    static final Path EXAMPLES = Path.of("examples", "manet");
    static final Path WORK = Path.of("benchmarks", "target", "ns2");

    static Settings parse(List<String> arguments, List<String> known) {
        List<String> parts = new ArrayList<>();
        List<String> overrides = new ArrayList<>();
        int seconds = FULL_SECONDS;
        int rounds = 5;
        boolean fresh = false;
        Path scenarios = EXAMPLES;
        for (Iterator<String> words = arguments.iterator(); words.hasNext(); ) {
            String word = words.next();
            switch (word) {
                case "--fresh" -> fresh = true;
                case "--scenarios" -> scenarios = Path.of(value(word, words));
                case "--seconds" -> seconds = number(word, words, FULL_SECONDS);
                case "--rounds" -> rounds = number(word, words, 99);
                case "--set" -> overrides.addAll(List.of(word, value(word, words)));
                default -> {
                    if (!known.contains(word)) {
                        throw new IllegalArgumentException("'" + word + "' is neither an option nor one of " + known);
                    }
                    parts.add(word);
                }
            }
        }
        if (fresh && !scenarios.equals(EXAMPLES)) {
            throw new IllegalArgumentException("give either --fresh or --scenarios");
        }
        return new Settings(parts.isEmpty() ? known : parts, seconds, rounds, fresh, scenarios, overrides);
    }

    private static String value(String option, Iterator<String> words) {
        if (!words.hasNext()) {
            throw new IllegalArgumentException(option + " needs a value");
        }
        return words.next();
    }

    private static int number(String option, Iterator<String> words, int most) {
        String text = value(option, words);
        if (!text.matches("[1-9][0-9]{0,5}") || Integer.parseInt(text) > most) {
            throw new IllegalArgumentException(option + " takes a number from 1 to " + most);
        }
        return Integer.parseInt(text);
    }
}

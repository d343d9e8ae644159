package io.pixstack.benchmarks.radio;

import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The benchmark's command line, which {@code benchmarks/run --help} explains. */
final class Settings {
    private static final List<String> PARTS =
            List.of("fetch", "ports", "loss", "quick", "ssh", "abandon", "ping", "link", "mesh-link", "call");
    /** The part that runs only when it is named, since it needs a program that few have. */
    static final String PAT = "pat";

    private static final int MOST_SEED = 999_999_999;

    final List<String> parts = new ArrayList<>();
    final List<String> kiss = new ArrayList<>();
    final List<String> dsr = new ArrayList<>();
    final List<String> tun = new ArrayList<>();
    List<Integer> rates = List.of(Channel.FAST, Channel.SLOW);
    List<Integer> hops = List.of(1, 2);
    List<Content> contents = List.of(Content.values());
    int rounds = 3;
    int jobs = 6;
    int seed = 1 + new Random().nextInt(MOST_SEED);
    Duration limit = Duration.ofMinutes(10);
    Path launcher = Path.of("pixstack").toAbsolutePath();
    boolean serial;
    boolean peer = true;

    @Nullable
    Path keep;

    @Nullable
    Path pat;

    Settings(List<String> arguments) {
        for (Iterator<String> words = arguments.iterator(); words.hasNext(); ) {
            String word = words.next();
            switch (word) {
                case "--rates" ->
                    rates = some(word, words, "9600", "1200")
                            .map(Integer::valueOf)
                            .toList();
                case "--hops" ->
                    hops = some(word, words, "1", "2").map(Integer::valueOf).toList();
                case "--content" ->
                    contents = some(word, words, "random", "text")
                            .map(name -> Content.valueOf(name.toUpperCase(Locale.ROOT)))
                            .toList();
                case "--rounds" -> rounds = number(word, words, 99);
                case "--jobs" -> jobs = number(word, words, 64);
                case "--seed" -> seed = number(word, words, MOST_SEED);
                case "--limit" -> limit = Duration.ofSeconds(number(word, words, 3600));
                case "--launcher" -> launcher = Path.of(value(word, words)).toAbsolutePath();
                case "--keep" -> keep = Path.of(value(word, words)).toAbsolutePath();
                case "--kiss" -> kiss.add(value(word, words));
                case "--dsr" -> dsr.add(value(word, words));
                case "--tun" -> tun.add(value(word, words));
                case "--pat" -> pat = Path.of(value(word, words)).toAbsolutePath();
                case PAT -> parts.add(word);
                case "--serial" -> serial = true;
                case "--no-peer" -> peer = false;
                default -> {
                    if (!PARTS.contains(word)) {
                        throw new IllegalArgumentException("'" + word + "' is neither an option nor one of " + PARTS);
                    }
                    parts.add(word);
                }
            }
        }
        if (parts.isEmpty()) {
            parts.addAll(PARTS);
        }
    }

    /** The chosen rates and lengths, without loss. */
    List<Channel> channels() {
        return rates.stream()
                .flatMap(rate -> hops.stream().map(length -> new Channel(rate, length, 0)))
                .toList();
    }

    private static String value(String option, Iterator<String> words) {
        if (!words.hasNext()) {
            throw new IllegalArgumentException(option + " needs a value");
        }
        return words.next();
    }

    private static Stream<String> some(String option, Iterator<String> words, String one, String other) {
        List<String> chosen = List.of(value(option, words).split(",", -1));
        if (!List.of(one, other).containsAll(chosen)) {
            throw new IllegalArgumentException("%s takes %s, %s or %2$s,%3$s".formatted(option, one, other));
        }
        return chosen.stream().distinct();
    }

    private static int number(String option, Iterator<String> words, int most) {
        String text = value(option, words);
        if (!text.matches("[1-9][0-9]{0,8}") || Integer.parseInt(text) > most) {
            throw new IllegalArgumentException(option + " takes a number from 1 to " + most);
        }
        return Integer.parseInt(text);
    }
}

package io.pixstack.api.util;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.time.Duration;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.ToIntFunction;

/** Text for people. */
public final class Text {
    private static final int LONGEST_QUOTE = 80;

    private Text() {}

    /** Replaces whatever could steer a terminal or reorder a line with an escape such as {@code \x1b}. */
    public static String escape(String text) {
        StringBuilder safe = new StringBuilder(text.length());
        text.codePoints().forEach(c -> {
            int type = Character.getType(c);
            boolean reorders = (c >= 0x202a && c <= 0x202e)
                    || (c >= 0x2066 && c <= 0x2069)
                    || c == 0x200e
                    || c == 0x200f
                    || c == 0x061c;
            if (type == Character.CONTROL) {
                safe.append(String.format(Locale.ROOT, "\\x%02x", c));
            } else if (reorders || type == Character.LINE_SEPARATOR || type == Character.PARAGRAPH_SEPARATOR) {
                safe.append(String.format(Locale.ROOT, "\\u%04x", c));
            } else {
                safe.appendCodePoint(c);
            }
        });
        return safe.toString();
    }

    /** Returns a user's text as an error message repeats it: escaped, shortened and in quotes. */
    public static String quote(String text) {
        boolean fits = text.codePointCount(0, text.length()) <= LONGEST_QUOTE;
        return "'" + escape(fits ? text : text.substring(0, text.offsetByCodePoints(0, LONGEST_QUOTE)) + "...") + "'";
    }

    /** Returns the cure for an unknown word: the nearest of the choices, or else all of them. */
    public static String suggest(String word, Collection<String> choices) {
        String wanted =
                word.substring(0, Math.min(word.length(), LONGEST_QUOTE)).toLowerCase(Locale.ROOT);
        ToIntFunction<String> distance = choice -> distance(wanted, choice.toLowerCase(Locale.ROOT));
        return choices.stream()
                .min(Comparator.comparingInt(distance))
                .filter(nearest -> distance.applyAsInt(nearest) <= Math.max(1, (nearest.length() + 1) / 3))
                .map(nearest -> "did you mean " + quote(nearest) + "?")
                .orElseGet(() -> choices.isEmpty()
                        ? "there is none to choose from"
                        : "the choices are " + escape(String.join(", ", choices)));
    }

    /** Returns a time to about three figures, in a form that files accept. */
    public static String duration(Duration time) {
        long nanos = time.toNanos();
        for (Map.Entry<String, Long> unit :
                List.of(Map.entry("d", 86_400L), Map.entry("h", 3600L), Map.entry("m", 60L))) {
            long unitNanos = unit.getValue() * 1_000_000_000;
            if (nanos != 0 && nanos % unitNanos == 0) {
                return nanos / unitNanos + unit.getKey();
            }
        }
        boolean seconds = nanos == 0 || Math.abs(nanos) >= 1_000_000_000;
        BigDecimal number = BigDecimal.valueOf(nanos, seconds ? 9 : 6);
        int decimals = Math.max(0, 3 - (number.precision() - number.scale()));
        return number.setScale(decimals, RoundingMode.HALF_UP)
                        .stripTrailingZeros()
                        .toPlainString()
                + (seconds ? "s" : "ms");
    }

    /** Returns an enum constant as files write it. */
    public static String word(Enum<?> constant) {
        return constant.name().toLowerCase(Locale.ROOT).replace('_', '-');
    }

    /** Returns an option's value as files write it. */
    public static String value(Object value) {
        if (value instanceof Duration time) {
            return duration(time);
        }
        return value instanceof Enum<?> constant ? word(constant) : value.toString();
    }

    /** Counts the insertions, deletions, replacements and swaps that turn one word into the other. */
    private static int distance(String a, String b) {
        int[][] cost = new int[a.length() + 1][b.length() + 1];
        for (int i = 0; i <= a.length(); i++) {
            for (int j = 0; j <= b.length(); j++) {
                if (i == 0 || j == 0) {
                    cost[i][j] = i + j;
                    continue;
                }
                int replace = cost[i - 1][j - 1] + (a.charAt(i - 1) == b.charAt(j - 1) ? 0 : 1);
                cost[i][j] = Math.min(replace, Math.min(cost[i - 1][j], cost[i][j - 1]) + 1);
                if (i > 1 && j > 1 && a.charAt(i - 1) == b.charAt(j - 2) && a.charAt(i - 2) == b.charAt(j - 1)) {
                    cost[i][j] = Math.min(cost[i][j], cost[i - 2][j - 2] + 1);
                }
            }
        }
        return cost[a.length()][b.length()];
    }
}

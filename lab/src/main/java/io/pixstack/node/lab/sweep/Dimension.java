package io.pixstack.node.lab.sweep;

import io.pixstack.api.config.BadInputException;
import io.pixstack.api.util.Text;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.LongStream;

/** Something that varies, and the values that it takes. */
public record Dimension(String name, List<String> values) {
    private static final Pattern RANGE = Pattern.compile("(-?[0-9]{1,18}) *\\.\\. *(-?[0-9]{1,18})");

    public Dimension {
        values = List.copyOf(values);
        Set<String> seen = new HashSet<>();
        for (String value : values) {
            if (!seen.add(value)) {
                throw new BadInputException(Text.quote(value) + " is given twice; remove one");
            }
        }
    }

    /** Reads {@code KEY=A,B,C}. */
    public static Dimension parse(String written) {
        int equals = written.indexOf('=');
        if (equals < 0 || written.substring(0, equals).isBlank()) {
            throw new BadInputException(
                    Text.quote(written) + " is not KEY=A,B,C; write one such as dsr.cache=path,link");
        }
        return new Dimension(written.substring(0, equals).strip(), list(written.substring(equals + 1)));
    }

    /** Reads whole numbers and ranges of them, as in {@code 1..10,20}. */
    public static List<Long> seeds(String written) {
        List<String> numbers = list(written).stream()
                .map(text -> {
                    try {
                        return Long.toString(Long.parseLong(text));
                    } catch (NumberFormatException e) {
                        throw new BadInputException(
                                Text.quote(text) + " is not a seed or a range; write 1..10, or 3,5,8");
                    }
                })
                .toList();
        return new Dimension("seed", numbers)
                .values().stream().map(Long::valueOf).toList();
    }

    private static List<String> list(String written) {
        List<String> values = new ArrayList<>();
        for (String item : items(written)) {
            if (item.isEmpty()) {
                throw new BadInputException(
                        "a value is missing in " + Text.quote(written) + "; look for a stray comma");
            }
            Matcher range = RANGE.matcher(item);
            if (!range.matches()) {
                values.add(item);
                continue;
            }
            long first = Long.parseLong(range.group(1));
            long last = Long.parseLong(range.group(2));
            if (last < first) {
                throw new BadInputException(Text.quote(item) + " runs backwards; write " + last + ".." + first);
            }
            if (last - first + values.size() >= Plan.MAX_RUNS) {
                throw Plan.tooLarge();
            }
            LongStream.rangeClosed(first, last).mapToObj(Long::toString).forEach(values::add);
        }
        return values;
    }

    /** Splits at the commas that are in no brackets and no quotes. */
    private static List<String> items(String written) {
        List<String> items = new ArrayList<>();
        int start = 0;
        int depth = 0;
        char quote = 0;
        for (int i = 0; i < written.length(); i++) {
            char c = written.charAt(i);
            if (quote != 0) {
                quote = c == quote ? 0 : quote;
            } else if ((c == '"' || c == '\'')
                    && (depth > 0 || written.substring(start, i).isBlank())) {
                quote = c;
            } else if (c == '[' || c == '{') {
                depth++;
            } else if ((c == ']' || c == '}') && depth > 0) {
                depth--;
            } else if (c == ',' && depth == 0) {
                items.add(written.substring(start, i).strip());
                start = i + 1;
            }
        }
        items.add(written.substring(start).strip());
        return items;
    }
}

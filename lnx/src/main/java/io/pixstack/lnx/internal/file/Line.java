package io.pixstack.lnx.internal.file;

import io.pixstack.api.address.HostPort;
import io.pixstack.api.address.IPv4Address;
import io.pixstack.api.config.BadInputException;
import io.pixstack.api.config.ConfigValue;
import io.pixstack.api.config.Location;
import io.pixstack.api.util.Text;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** A line that says something, split into words. */
record Line(Location location, List<String> words) {
    private static final Pattern WORD = Pattern.compile("[^\\s\\p{Zs}\\p{Cf}]+");

    /** More than a topology with the most nodes and links has. */
    static final int MOST = 100_000;

    /** Longer than any valid line. It also bounds what an error message quotes. */
    private static final int MOST_WORDS = 64;

    /**
     * Returns a text's lines, without comments and blank lines.
     *
     * @throws BadInputException if there are too many
     */
    static List<Line> split(String text, String file) {
        scan(text, file).skip(MOST).findFirst().ifPresent(line -> {
            throw line.error("this is past the limit of " + MOST + " lines; is it the right file?");
        });
        return scan(text, file).toList();
    }

    /** Gives those lines one at a time, so that a file of another kind takes little memory. */
    static Stream<Line> scan(String text, String file) {
        AtomicInteger number = new AtomicInteger();
        return text.lines()
                .map(line -> new Line(new Location(file, number.incrementAndGet()), wordsOf(line)))
                .filter(line -> !line.words().isEmpty());
    }

    private static List<String> wordsOf(String line) {
        int comment = line.indexOf('#');
        return WORD.matcher(line)
                .region(0, comment < 0 ? line.length() : comment)
                .results()
                .limit(MOST_WORDS)
                .map(word -> word.group())
                .toList();
    }

    String text() {
        return String.join(" ", words);
    }

    /** Returns a word in lower case, or an empty one if the line is shorter. */
    String keyword(int index) {
        return index < words.size() ? words.get(index).toLowerCase(Locale.ROOT) : "";
    }

    /** Refuses the line unless it has this form, in which a word in capitals stands for any word. */
    void require(String form) {
        String[] wanted = form.split(" ", -1);
        boolean fits = wanted.length == words.size();
        for (int i = 0; fits && i < wanted.length; i++) {
            fits = Character.isUpperCase(wanted[i].charAt(0)) || wanted[i].equals(keyword(i));
        }
        if (!fits) {
            throw error("expected '" + form + "', but found " + Text.quote(text()) + "; correct or remove the line");
        }
    }

    <T> T get(int index, Function<String, T> parser) {
        return location.attempt(() -> parser.apply(words.get(index)));
    }

    /** Reads an address that one node may have. */
    IPv4Address host(int index) {
        IPv4Address address = get(index, IPv4Address::parse);
        if (!address.isUnicast() || address.isLoopback()) {
            throw error(address + " cannot be a node's virtual address; write one such as 192.168.0.1");
        }
        return address;
    }

    /** Reads a host and a port that are two words. */
    HostPort socket(int index) {
        return get(index, host -> HostPort.parse(bracketed(host) + ":" + words.get(index + 1)));
    }

    ConfigValue.Scalar value(Object value) {
        return new ConfigValue.Scalar(location, value.toString());
    }

    BadInputException error(String problem) {
        return new BadInputException(location, problem);
    }

    static String bracketed(String host) {
        return host.contains(":") && !host.startsWith("[") ? "[" + host + "]" : host;
    }
}

package io.pixstack.node.internal.lnx;

import io.pixstack.api.address.HostPort;
import io.pixstack.api.address.IPv4Address;
import io.pixstack.api.config.BadInputException;
import io.pixstack.api.config.ConfigValue;
import io.pixstack.api.config.Location;
import io.pixstack.api.internal.Text;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import java.util.regex.Pattern;

/** A line that says something, split into words. */
record Line(Location location, List<String> words) {
    private static final Pattern WORD = Pattern.compile("[^\\s\\p{Zs}\\p{Cf}]+");

    /** Returns a text's lines, without comments and blank lines. */
    static List<Line> split(String text, String file) {
        List<Line> lines = new ArrayList<>();
        int number = 0;
        for (String line : text.split("\n", -1)) {
            number++;
            int comment = line.indexOf('#');
            List<String> words = WORD.matcher(comment < 0 ? line : line.substring(0, comment))
                    .results()
                    .map(word -> word.group())
                    .toList();
            if (!words.isEmpty()) {
                lines.add(new Line(new Location(file, number), words));
            }
        }
        return lines;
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
        try {
            return parser.apply(words.get(index));
        } catch (BadInputException e) {
            throw e.at(location);
        }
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

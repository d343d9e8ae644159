package io.pixstack.api.plugin;

import io.pixstack.api.config.BadInputException;
import io.pixstack.api.config.OptionType;
import io.pixstack.api.util.Text;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;

/**
 * A command's words, sorted into operands and options in the form {@code --name value}. A command whose only operand is an
 * address can use {@link Arguments}.
 */
public final class CommandWords {
    private static final OptionType<Duration> TIMEOUT = OptionType.duration(Duration.ofMillis(1), Duration.ofDays(1));

    private final Map<String, String> values = new HashMap<>();
    private final List<String> operands = new ArrayList<>();

    /**
     * Sorts the words.
     *
     * @throws BadInputException if an option is not one of those given, or has no value
     */
    public CommandWords(Command command, Invocation invocation, String... options) {
        List<String> known = List.of(options);
        for (Iterator<String> words = invocation.arguments().iterator(); words.hasNext(); ) {
            String word = words.next();
            String[] parts = word.split("=", 2);
            if (!word.startsWith("-")) {
                operands.add(word);
            } else if (!known.contains(parts[0])) {
                throw new BadInputException(
                        "unknown option " + Text.quote(parts[0]) + "; " + Text.suggest(parts[0], known));
            } else if (parts.length == 1 && !words.hasNext()) {
                throw Arguments.usage(command, word + " needs a value");
            } else {
                values.put(parts[0], parts.length == 2 ? parts[1] : words.next());
            }
        }
    }

    /** Returns the words that are neither options nor their values. */
    public List<String> operands() {
        return List.copyOf(operands);
    }

    /** Returns an option's value, if it was given. If the parser refuses it, the message names the option. */
    public <T> Optional<T> find(String option, Function<String, T> parser) {
        try {
            return Optional.ofNullable(values.get(option)).map(parser);
        } catch (BadInputException e) {
            throw new BadInputException(option + ": " + e.getMessage());
        }
    }

    /** Returns the value of {@code --timeout}, which must be among the options that the constructor was given. */
    public Optional<Duration> timeout() {
        return find("--timeout", TIMEOUT::parse);
    }
}

package io.pixstack.ax25.internal.connected;

import io.pixstack.api.config.BadInputException;
import io.pixstack.api.config.OptionType;
import io.pixstack.api.plugin.Arguments;
import io.pixstack.api.plugin.Invocation;
import io.pixstack.api.util.Text;
import io.pixstack.ax25.Callsign;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;

/**
 * The words of {@code connect}.
 *
 * @param timeout how long the peer must be silent before a link counts as quiet
 */
record ConnectArguments(
        Callsign remote,
        List<Callsign> via,
        Optional<Callsign> from,
        Optional<String> interfaceName,
        Optional<Duration> timeout) {
    private static final List<String> OPTIONS = List.of("--from", "--interface", "--timeout");
    private static final OptionType<Duration> TIMEOUT = OptionType.duration(Duration.ofMillis(1), Duration.ofDays(1));

    /** Reads the words, or refuses them with the cure. */
    static ConnectArguments parse(Invocation console) {
        Map<String, String> options = new HashMap<>();
        List<String> path = new ArrayList<>();
        for (Iterator<String> words = console.arguments().iterator(); words.hasNext(); ) {
            String word = words.next();
            String[] parts = word.split("=", 2);
            if (!word.startsWith("-")) {
                Stream.of(word.split(",", -1)).filter(part -> !part.isEmpty()).forEach(path::add);
            } else if (!OPTIONS.contains(parts[0])) {
                throw new BadInputException(
                        "unknown option " + Text.quote(parts[0]) + "; " + Text.suggest(parts[0], OPTIONS));
            } else if (parts.length == 1 && !words.hasNext()) {
                throw usage(word + " needs a value");
            } else {
                options.put(parts[0], parts.length == 2 ? parts[1] : words.next());
            }
        }
        if (path.isEmpty() || path.get(0).equalsIgnoreCase("via")) {
            throw usage("connect needs a callsign");
        }
        // A TNC's own command takes "v" too.
        if (path.size() > 1 && !path.get(1).matches("(?i)v|via")) {
            throw usage("connect takes one callsign, and digipeaters only after 'via'");
        }
        if (path.size() == 2) {
            throw usage("via needs a digipeater");
        }
        Function<String, Callsign> station = word -> console.address(word, Callsign.TYPE);
        return new ConnectArguments(
                station.apply(path.get(0)),
                path.stream().skip(2).map(station).toList(),
                option(options, "--from", station),
                option(options, "--interface", name -> name),
                option(options, "--timeout", TIMEOUT::parse));
    }

    private static <T> Optional<T> option(Map<String, String> options, String name, Function<String, T> parser) {
        try {
            return Optional.ofNullable(options.get(name)).map(parser);
        } catch (BadInputException e) {
            throw new BadInputException(name + ": " + e.getMessage());
        }
    }

    private static BadInputException usage(String problem) {
        return Arguments.usage(ConnectCommand.COMMAND, problem);
    }
}

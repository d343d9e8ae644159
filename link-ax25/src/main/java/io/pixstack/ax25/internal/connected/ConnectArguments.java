package io.pixstack.ax25.internal.connected;

import io.pixstack.api.config.BadInputException;
import io.pixstack.api.plugin.Arguments;
import io.pixstack.api.plugin.CommandWords;
import io.pixstack.api.plugin.Invocation;
import io.pixstack.ax25.Callsign;
import java.time.Duration;
import java.util.List;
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
    /** Reads the words, or refuses them with the cure. */
    static ConnectArguments parse(Invocation console) {
        CommandWords words = new CommandWords(ConnectCommand.COMMAND, console, "--from", "--interface", "--timeout");
        List<String> path = words.operands().stream()
                .flatMap(word -> Stream.of(word.split(",", -1)))
                .filter(part -> !part.isEmpty())
                .toList();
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
                words.find("--from", station),
                words.find("--interface", name -> name),
                words.timeout());
    }

    private static BadInputException usage(String problem) {
        return Arguments.usage(ConnectCommand.COMMAND, problem);
    }
}

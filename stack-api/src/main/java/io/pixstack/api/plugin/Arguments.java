package io.pixstack.api.plugin;

import io.pixstack.api.address.Address;
import io.pixstack.api.address.AddressType;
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

/** The words of a command that takes one address, and options in the form {@code --name value}. */
public final class Arguments<A extends Address> {
    private final Map<String, String> values = new HashMap<>();
    private final A address;

    public Arguments(Command command, Invocation invocation, AddressType<A> type, String... options) {
        List<String> known = List.of(options);
        List<String> addresses = new ArrayList<>();
        for (Iterator<String> words = invocation.arguments().iterator(); words.hasNext(); ) {
            String word = words.next();
            String[] parts = word.split("=", 2);
            if (!word.startsWith("-")) {
                addresses.add(word);
            } else if (!known.contains(parts[0])) {
                throw new BadInputException(
                        "unknown option " + Text.quote(parts[0]) + "; " + Text.suggest(parts[0], known));
            } else if (parts.length == 1 && !words.hasNext()) {
                throw usage(command, word + " needs a value");
            } else {
                values.put(parts[0], parts.length == 2 ? parts[1] : words.next());
            }
        }
        if (addresses.size() != 1) {
            throw usage(command, command.name() + " needs one address");
        }
        address = invocation.address(addresses.get(0), type);
    }

    public static BadInputException usage(Command command, String problem) {
        return new BadInputException(problem + "; write " + (command.name() + " " + command.usage()).strip());
    }

    /** Returns an address, and the name of its node if that is known. */
    public static String label(Invocation invocation, Address address) {
        return invocation
                .nameOf(address)
                .map(name -> address + " (" + name + ")")
                .orElse(address.toString());
    }

    public A address() {
        return address;
    }

    public <T> Optional<T> find(String option, OptionType<T> type) {
        try {
            return Optional.ofNullable(values.get(option)).map(type::parse);
        } catch (BadInputException e) {
            throw new BadInputException(option + ": " + e.getMessage());
        }
    }

    public Optional<Duration> timeout() {
        return find("--timeout", OptionType.duration(Duration.ofMillis(1), Duration.ofDays(1)));
    }
}

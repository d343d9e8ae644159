package io.pixstack.api.plugin;

import io.pixstack.api.address.Address;
import io.pixstack.api.address.AddressType;
import io.pixstack.api.config.BadInputException;
import io.pixstack.api.config.OptionType;
import java.time.Duration;
import java.util.List;
import java.util.Optional;

/** The words of a command that takes one address, and options in the form {@code --name value}. */
public final class Arguments<A extends Address> {
    private final CommandWords words;
    private final A address;

    /**
     * Sorts the words.
     *
     * @param options those that the command takes, with their dashes, such as {@code --count}
     * @throws BadInputException if there is not exactly one address, or an option is unknown or has no value
     */
    public Arguments(Command command, Invocation invocation, AddressType<A> type, String... options) {
        words = new CommandWords(command, invocation, options);
        List<String> addresses = words.operands();
        if (addresses.size() != 1) {
            throw usage(command, command.name() + " needs one address");
        }
        address = invocation.address(addresses.get(0), type);
    }

    /** Returns the refusal that states a problem, and then how to write the command. */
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
        return words.find(option, type::parse);
    }

    /** Returns the value of {@code --timeout}, which must be among the options that the constructor was given. */
    public Optional<Duration> timeout() {
        return words.timeout();
    }
}

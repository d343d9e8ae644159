package io.pixstack.api.plugin;

import io.pixstack.api.address.Address;
import io.pixstack.api.address.AddressType;
import io.pixstack.api.config.BadInputException;
import java.util.List;
import java.util.Optional;

/** One use of a console {@link Command}. */
public interface Invocation {
    /** Returns the words after the command's name. */
    List<String> arguments();

    /** Returns the rest of the line as typed, from argument {@code index} on. */
    String textFrom(int index);

    /**
     * Reads an address, or the name or callsign of a node that has one of this type. Call it before doing anything else:
     * if a station must first be asked for its address, this throws, and the console starts the command again later.
     *
     * @throws BadInputException if the word is neither
     */
    <A extends Address> A address(String word, AddressType<A> type);

    /** Returns the name of the node that has this address, if it is known. */
    Optional<String> nameOf(Address address);

    /** Prints a line of the result. The console escapes control characters other than tabs. */
    void println(String line);

    /**
     * Claims the lines that follow as this command's input. Call it before checking the arguments, so that a script's text
     * is not run as commands after a mistake.
     *
     * @return empty if the console has no input to give
     */
    default Optional<Conversation> converse() {
        return Optional.empty();
    }
}

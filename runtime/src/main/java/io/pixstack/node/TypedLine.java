package io.pixstack.node;

import io.pixstack.api.address.Address;
import io.pixstack.api.address.AddressType;
import io.pixstack.api.config.BadInputException;
import io.pixstack.api.plugin.Conversation;
import io.pixstack.api.plugin.Invocation;
import io.pixstack.api.util.Text;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** A line from the console, split into words. */
final class TypedLine implements Invocation {
    private static final Pattern WORD = Pattern.compile("[^\\s\\p{Zs}]+");

    private final String line;
    private final List<MatchResult> words;
    private final NodeDirectory directory;
    private final Consumer<String> output;
    private final Supplier<Optional<Conversation>> input;

    TypedLine(String line, NodeDirectory directory, Consumer<String> output, Supplier<Optional<Conversation>> input) {
        this.line = line;
        this.words = WORD.matcher(line).results().toList();
        this.directory = directory;
        this.output = output;
        this.input = input;
    }

    /** Returns the first word, which is empty on a blank line. */
    String command() {
        return words.isEmpty() ? "" : words.get(0).group();
    }

    @Override
    public List<String> arguments() {
        return words.stream().skip(1).map(MatchResult::group).toList();
    }

    @Override
    public String textFrom(int index) {
        return index + 1 < words.size() ? line.substring(words.get(index + 1).start()) : "";
    }

    @Override
    public <A extends Address> A address(String word, AddressType<A> type) {
        Optional<A> named = directory.addressOf(word, type);
        if (named.isPresent()) {
            return named.get();
        }
        try {
            return type.parse(word);
        } catch (BadInputException e) {
            List<String> names = directory.names();
            if (names.contains(word)) {
                throw new BadInputException("the node " + Text.quote(word) + " has no " + type);
            }
            if (names.size() < 2 || word.matches("[0-9.]*")) {
                throw e;
            }
            throw new BadInputException(
                    Text.quote(word) + " is neither an address nor a node; " + Text.suggest(word, names));
        }
    }

    @Override
    public Optional<String> nameOf(Address address) {
        return directory.nameOf(address);
    }

    @Override
    public Optional<Conversation> converse() {
        return input.get();
    }

    @Override
    public void println(String text) {
        output.accept(Stream.of(text.split("\t", -1)).map(Text::escape).collect(Collectors.joining("\t")));
    }
}

package io.pixstack.node;

import io.pixstack.api.address.Address;
import io.pixstack.api.address.AddressType;
import io.pixstack.api.address.IPv4Address;
import io.pixstack.api.config.BadInputException;
import io.pixstack.api.plugin.Conversation;
import io.pixstack.api.plugin.Invocation;
import io.pixstack.api.util.Text;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A line from the console, split into words. */
final class TypedLine implements Invocation {
    private static final Pattern WORD = Pattern.compile("[^\\s\\p{Zs}]+");

    private final String line;
    private final List<MatchResult> words;
    private final NodeDirectory directory;
    private final Consumer<String> output;
    private final Supplier<Optional<Conversation>> input;

    /** The addresses that stations have given when asked, by callsign. */
    private final Map<String, IPv4Address> answers = new HashMap<>();

    private @Nullable Conversation conversation;
    private @Nullable String unknownCallsign;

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
            if (type.equals(IPv4Address.TYPE) && directory instanceof StationDirectory stations) {
                Optional<String> callsign = stations.worthAsking(word);
                if (callsign.isPresent()) {
                    return type.parse(answerOf(callsign.get()).toString());
                }
            }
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
        return directory.nameOf(address).or(() -> answers.entrySet().stream()
                .filter(answer -> answer.getValue().equals(address))
                .map(Map.Entry::getKey)
                .findFirst());
    }

    @Override
    public Optional<Conversation> converse() {
        if (conversation == null) {
            conversation = input.get().orElse(null);
        }
        return Optional.ofNullable(conversation);
    }

    @Override
    public void println(String text) {
        output.accept(Stream.of(text.split("\t", -1)).map(Text::escape).collect(Collectors.joining("\t")));
    }

    /** Returns the callsign whose unknown address made the command refuse, if that was the reason. */
    Optional<String> lacking(BadInputException refusal) {
        return Optional.ofNullable(unknownCallsign)
                .filter(callsign -> !answers.containsKey(callsign))
                .filter(callsign -> String.valueOf(refusal.getMessage()).contains(notKnown(callsign)));
    }

    void answered(String callsign, IPv4Address address) {
        answers.put(callsign, address);
    }

    private IPv4Address answerOf(String callsign) {
        IPv4Address answer = answers.get(callsign);
        if (answer == null) {
            unknownCallsign = callsign;
            throw new BadInputException(notKnown(callsign));
        }
        return answer;
    }

    private static String notKnown(String callsign) {
        return "the address of " + callsign + " is not known";
    }
}

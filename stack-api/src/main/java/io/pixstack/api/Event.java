package io.pixstack.api;

import io.pixstack.api.address.Address;
import io.pixstack.api.util.Text;
import java.time.Duration;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Collectors;

/**
 * Something that a layer tells people.
 *
 * @param template a sentence in which each {@code {}} stands for an argument
 */
public record Event(Kind kind, Scope scope, String template, List<Object> arguments) {
    /** Who should see it. */
    public enum Kind {
        /** The console's user. */
        OUTPUT,
        /** Someone who is following the network. */
        NOTE,
        /** The operator. */
        WARNING
    }

    /** Returns the sentence, with control characters in the arguments escaped. */
    public String text() {
        return text(Address::toString);
    }

    /** Returns the sentence, with addresses written as {@code names} has them and a list written as a route. */
    public String text(Function<Address, String> names) {
        StringBuilder text = new StringBuilder();
        int from = 0;
        for (Object argument : arguments) {
            int gap = template.indexOf("{}", from);
            if (gap < 0) {
                break;
            }
            text.append(template, from, gap).append(Text.escape(describe(argument, names)));
            from = gap + 2;
        }
        return text.append(template, from, template.length()).toString();
    }

    private static String describe(Object argument, Function<Address, String> names) {
        if (argument instanceof Address address) {
            return names.apply(address);
        }
        if (argument instanceof List<?> route) {
            return route.stream().map(hop -> describe(hop, names)).collect(Collectors.joining(" > "));
        }
        return argument instanceof Duration duration ? Text.duration(duration) : argument.toString();
    }
}

package io.pixstack.node;

import io.pixstack.api.Controllable;
import io.pixstack.api.config.BadInputException;
import io.pixstack.api.config.Option;
import io.pixstack.api.config.Options;
import io.pixstack.node.file.OptionText;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/**
 * A new value for one option of a layer or a protocol.
 *
 * @param path its name after those of the options that it is nested in, as in {@code dsr.cache}
 * @param value empty if the option is now left out and has no default
 */
record OptionChange<T>(String path, Option<T> option, Optional<T> value) {
    /** Returns the changes from one set of options to another. Those inside a nested mapping are listed one by one. */
    static List<OptionChange<?>> between(Options before, Options after) {
        return between("", before, after);
    }

    /** Gives a running part the value, and returns whether the part has it now. */
    boolean applyTo(Controllable part) {
        try {
            return value.flatMap(wanted -> part.xControl(option.set(wanted))).isPresent();
        } catch (BadInputException notWhileItRuns) {
            return false;
        }
    }

    /** Returns the change that would bring a part back to the value that it has now. */
    OptionChange<T> undoing(Controllable part) {
        return new OptionChange<>(path, option, part.xControl(option.get()));
    }

    String valueText() {
        return value.map(given -> OptionText.value(given, option.type().members()))
                .orElse("-");
    }

    private static List<OptionChange<?>> between(String prefix, Options before, Options after) {
        List<OptionChange<?>> changes = new ArrayList<>();
        for (Option<?> option : before.differences(after)) {
            Optional<Options> nestedBefore = nested(before, option);
            Optional<Options> nestedAfter = nested(after, option);
            if (nestedBefore.isPresent() && nestedAfter.isPresent()) {
                changes.addAll(between(prefix + option.name() + ".", nestedBefore.get(), nestedAfter.get()));
            } else {
                changes.add(to(after, prefix, option));
            }
        }
        return changes;
    }

    private static <T> OptionChange<T> to(Options after, String prefix, Option<T> option) {
        return new OptionChange<>(prefix + option.name(), option, after.find(option));
    }

    /** Returns the options of a group, or of a feature that is on. */
    private static Optional<Options> nested(Options options, Option<?> option) {
        return options.find(option)
                .<Object>map(value -> value instanceof Optional<?> feature ? feature.orElse(null) : value)
                .filter(Options.class::isInstance)
                .map(Options.class::cast);
    }
}

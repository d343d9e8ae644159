package io.pixstack.api.config;

import java.util.List;

/** A value as it was written in a file, before an {@link OptionType} gives it a meaning. */
public sealed interface ConfigValue {
    Location location();

    /** Returns an exception that points at this value. */
    default BadInputException error(String problem) {
        return new BadInputException(location(), problem);
    }

    /** A word, a number or a string. A key with no value has an empty one. */
    record Scalar(Location location, String text) implements ConfigValue {}

    /** A list. */
    record Sequence(Location location, List<ConfigValue> items) implements ConfigValue {}

    /** Keys and values, in the order written. */
    record Mapping(Location location, List<Entry> entries) implements ConfigValue {}

    /** One key of a {@link Mapping}, and its value. */
    record Entry(Scalar key, ConfigValue value) {}
}

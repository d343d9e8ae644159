package io.pixstack.api.config;

import java.util.List;
import java.util.stream.Stream;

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
    record Mapping(Location location, List<Entry> entries) implements ConfigValue {
        /** Makes one with no keys. */
        public Mapping(Location location) {
            this(location, List.of());
        }

        /** Returns this with one more key, which is placed where its value is. */
        public Mapping with(String key, ConfigValue value) {
            Entry added = new Entry(new Scalar(value.location(), key), value);
            return new Mapping(
                    location, Stream.concat(entries.stream(), Stream.of(added)).toList());
        }

        /** Returns this with one more key, whose value is a word. */
        public Mapping with(String key, String text) {
            return with(key, new Scalar(location, text));
        }
    }

    /** One key of a {@link Mapping}, and its value. */
    record Entry(Scalar key, ConfigValue value) {}
}

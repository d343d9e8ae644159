package io.pixstack.api.config;

import io.pixstack.api.address.HostPort;
import io.pixstack.api.address.IPv4Address;
import io.pixstack.api.address.IPv4Prefix;
import io.pixstack.api.util.Text;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Turns what a user wrote into a value, or says what is wrong with it.
 *
 * @param <T> the type of the value
 */
public final class OptionType<T> {
    public static final OptionType<String> TEXT = scalar("text", text -> text);
    /** Any value, left as it was written, for a reader that gives it a meaning later. */
    public static final OptionType<ConfigValue> ANY = of("a value", value -> value);

    public static final OptionType<Boolean> BOOLEAN =
            scalar("true or false", Quantities::bool).withSchema(Schemas.BOOLEAN);
    public static final OptionType<IPv4Address> IPV4_ADDRESS = scalar("an IPv4 address", IPv4Address::parse);
    public static final OptionType<IPv4Prefix> IPV4_PREFIX = scalar("a prefix such as 10.0.0.0/8", IPv4Prefix::parse);
    public static final OptionType<HostPort> HOST_PORT = scalar("host:port", HostPort::parse);

    /** A time with its unit, such as {@code 250ms}, {@code 1.5s} or {@code 1h30m}. */
    public static final OptionType<Duration> DURATION =
            scalar("a time such as 30s", Quantities::duration).withSchema(Schemas.DURATION);

    /** A share from 0 to 1, written as {@code 0.05} or {@code 5%}. */
    public static final OptionType<Double> FRACTION =
            scalar("a share such as 5%", Quantities::fraction).withSchema(Schemas.FRACTION);

    /** Bits a second, written as {@code 9600}, {@code 9.6k} or {@code 10Mbit/s}. */
    public static final OptionType<Long> BIT_RATE = scalar("bits a second", Quantities::bitRate);

    /** Metres, written as {@code 250}, {@code 250m} or {@code 1.5km}. A coordinate may be negative. */
    public static final OptionType<Double> LENGTH = scalar("a length such as 250m", Quantities::length);

    /** Metres a second, written as {@code 20}, {@code 20m/s} or {@code 72km/h}. */
    public static final OptionType<Double> SPEED = scalar("a speed such as 20m/s", Quantities::speed);

    /** A file's name, relative to the folder of the file that names it. */
    public static final OptionType<Path> PATH =
            of("a file name", OptionType::path).withSchema(Schemas.SCALAR);

    private final String description;
    private final Function<ConfigValue, T> parser;
    private final Predicate<T> valid;
    private final List<Option<?>> members;
    private final Map<String, Object> schema;
    private @Nullable BiFunction<T, Integer, T> counting;

    private OptionType(
            String description,
            Function<ConfigValue, T> parser,
            Predicate<T> valid,
            List<Option<?>> members,
            Map<String, Object> schema) {
        this.description = description;
        this.parser = parser;
        this.valid = valid;
        this.members = members;
        this.schema = schema;
    }

    /** Returns a type of any shape. The parser refuses by throwing {@link BadInputException}. */
    public static <T> OptionType<T> of(String description, Function<ConfigValue, T> parser) {
        return new OptionType<>(description, parser, value -> true, List.of(), Map.of());
    }

    /** Returns a type that is written as one word or string. */
    public static <T> OptionType<T> scalar(String description, Function<String, T> parser) {
        return OptionType.<T>of(description, value -> parser.apply(text(value, description)))
                .withSchema(Schemas.SCALAR);
    }

    /** Returns the type of whole numbers in a range, written in decimal or after {@code 0x}. */
    public static OptionType<Integer> integer(int least, int most) {
        String description = "a whole number from " + least + " to " + most;
        return scalar(description, text -> Quantities.integer(text, description))
                .where(description, value -> value >= least && value <= most)
                .withSchema(Schemas.integer(least, most));
    }

    /** Returns the type of times in a range. */
    public static OptionType<Duration> duration(Duration least, Duration most) {
        return DURATION.where(
                "a time from " + Text.duration(least) + " to " + Text.duration(most),
                value -> value.compareTo(least) >= 0 && value.compareTo(most) <= 0);
    }

    /** Returns the type of an enum's constants, written in lower case with hyphens. */
    public static <E extends Enum<E>> OptionType<E> oneOf(Class<E> type) {
        List<E> constants = List.of(type.getEnumConstants());
        List<String> words = constants.stream().map(Text::word).toList();
        return scalar("one of " + String.join(", ", words), text -> {
                    int index = words.indexOf(text.strip().toLowerCase(Locale.ROOT));
                    if (index < 0) {
                        throw new BadInputException(
                                "unknown value " + Text.quote(text) + "; " + Text.suggest(text, words));
                    }
                    return constants.get(index);
                })
                .withSchema(Map.of("enum", words));
    }

    /** Returns the type of lists. A single item may stand without brackets. */
    public static <T> OptionType<List<T>> listOf(OptionType<T> item) {
        return new OptionType<>(
                "a list, each item " + item,
                value -> items(value).stream().map(item::parse).toList(),
                list -> list.stream().allMatch(item.valid),
                item.members,
                Schemas.list(item.schema));
    }

    /** Returns the type of mappings whose keys the user chooses. They keep their order. */
    public static <K, V> OptionType<Map<K, V>> mapOf(OptionType<K> keyType, OptionType<V> valueType) {
        String description = "a mapping from " + keyType + " to " + valueType;
        OptionType<Map<K, V>> type = of(description, value -> {
            Map<K, V> map = new LinkedHashMap<>();
            for (ConfigValue.Entry entry : entries(value)) {
                if (map.put(keyType.parse(entry.key()), valueType.parse(entry.value())) != null) {
                    throw entry.key().error(Text.quote(entry.key().text()) + " is given twice; remove one");
                }
            }
            return Collections.unmodifiableMap(map);
        });
        return type.where(
                        description,
                        map -> map.keySet().stream().allMatch(keyType.valid)
                                && map.values().stream().allMatch(valueType.valid))
                .withSchema(Schemas.mapping(keyType.schema, valueType.schema));
    }

    /** Returns the type of a nested mapping of options. */
    public static OptionType<Options> group(List<Option<?>> members) {
        return new OptionType<>(
                "a mapping", value -> Options.parse(value, members), value -> true, members, Schemas.group(members));
    }

    /** Returns the type of a feature that is {@code false}, {@code true}, or a mapping of its options. */
    public static OptionType<Optional<Options>> feature(List<Option<?>> members) {
        String description = "true, false or a mapping";
        return new OptionType<>(
                description,
                value -> value instanceof ConfigValue.Mapping
                        ? Optional.of(Options.parse(value, members))
                        : Optional.of(Options.NONE).filter(none -> Quantities.bool(text(value, description))),
                value -> true,
                members,
                Schemas.anyOf(Schemas.BOOLEAN, Schemas.with(Schemas.group(members), "type", "object")));
    }

    /** Returns a type that is written as this one, and whose values are made from this one's. */
    public <U> OptionType<U> map(Function<T, U> convert) {
        return new OptionType<>(description, value -> convert.apply(parse(value)), value -> true, members, schema);
    }

    /** Returns this type, narrowed to the values that pass a test. */
    public OptionType<T> where(String narrowDescription, Predicate<T> test) {
        return new OptionType<>(narrowDescription, parser, valid.and(test), members, schema);
    }

    /** Returns this type with another {@link #schema}. Only one made by {@link #of} needs it, to allow less than anything. */
    public OptionType<T> withSchema(Map<String, Object> jsonSchema) {
        return new OptionType<>(description, parser, valid, members, Map.copyOf(jsonSchema));
    }

    /**
     * Returns this type for a value that each station must have its own of, such as a link address. When a lab copies a
     * node, each copy gets the value that is so many steps after the first one's. Call this last, after {@link #where}.
     */
    public OptionType<T> counted(BiFunction<T, Integer, T> stepsAfter) {
        OptionType<T> type = withSchema(schema);
        type.counting = stepsAfter;
        return type;
    }

    /** Returns how the copies of a node count this value up, if the type is {@link #counted}. */
    public Optional<BiFunction<T, Integer, T>> counting() {
        return Optional.ofNullable(counting);
    }

    /**
     * Returns how a value is written, as a JSON Schema (draft 7) made of maps, lists, strings, numbers and booleans. It
     * guides an editor, and allows some values that {@link #parse} refuses.
     */
    public Map<String, Object> schema() {
        return schema;
    }

    /**
     * Reads a value.
     *
     * @throws BadInputException with the value's file and line
     */
    public T parse(ConfigValue value) {
        try {
            return check(parser.apply(value));
        } catch (BadInputException e) {
            throw e.at(value.location());
        }
    }

    /** Reads a value from the console or the command line. */
    public T parse(String text) {
        return parse(new ConfigValue.Scalar(Location.NOWHERE, text));
    }

    /** Returns the options nested in a {@link #group} or a {@link #feature}. */
    public List<Option<?>> members() {
        return members;
    }

    /** Returns what a value must be, such as "a whole number from 0 to 15". */
    @Override
    public String toString() {
        return description;
    }

    T check(T value) {
        if (!valid.test(value)) {
            throw new BadInputException(Text.quote(Text.value(value)) + " is not allowed here; write " + description);
        }
        return value;
    }

    static List<ConfigValue.Entry> entries(ConfigValue value) {
        if (value instanceof ConfigValue.Mapping mapping) {
            return mapping.entries();
        }
        if (isBlank(value)) {
            return List.of();
        }
        throw value.error("expected keys and values here, as in {key: value}; a colon needs a space after it");
    }

    private static List<ConfigValue> items(ConfigValue value) {
        if (value instanceof ConfigValue.Sequence sequence) {
            return sequence.items();
        }
        return isBlank(value) ? List.of() : List.of(value);
    }

    private static boolean isBlank(ConfigValue value) {
        return value instanceof ConfigValue.Scalar scalar && scalar.text().isEmpty();
    }

    private static String text(ConfigValue value, String description) {
        if (value instanceof ConfigValue.Scalar scalar) {
            return scalar.text();
        }
        throw value.error("expected " + description + " here, not a list or a mapping");
    }

    private static Path path(ConfigValue value) {
        String name = text(value, "a file name").strip();
        try {
            if (!name.isEmpty()) {
                return Path.of(value.location().file()).resolveSibling(name);
            }
        } catch (InvalidPathException e) {
            throw value.error(Text.quote(name) + " cannot be a file name: " + e.getReason());
        }
        throw value.error("a file name is missing here");
    }
}

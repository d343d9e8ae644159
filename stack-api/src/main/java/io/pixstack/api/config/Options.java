package io.pixstack.api.config;

import io.pixstack.api.util.Text;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Immutable values for some options: {@code Options.NONE.with(KISSProtocol.AIR_RATE, 9600)}. */
public final class Options {
    /** Leaves every option at its default. */
    public static final Options NONE = new Options(Location.NOWHERE, Map.of());

    /** @param written what the value was read from, unless a program gave it */
    private record Given(
            Object value, Location location, @Nullable ConfigValue written) {}

    private final Location location;
    private final Map<Option<?>, Given> values;

    private Options(Location location, Map<Option<?>, Given> values) {
        this.location = location;
        this.values = values;
    }

    /**
     * Reads a mapping whose keys are the names of the {@code declared} options, in any letter case.
     *
     * @throws BadInputException for an unknown, repeated or missing key, or a bad value
     */
    public static Options parse(ConfigValue written, List<Option<?>> declared) {
        List<String> names = declared.stream().map(Option::name).toList();
        Map<Option<?>, Given> values = new LinkedHashMap<>();
        for (ConfigValue.Entry entry : OptionType.entries(written)) {
            ConfigValue.Scalar key = entry.key();
            int index = names.indexOf(key.text().strip().toLowerCase(Locale.ROOT));
            if (index < 0) {
                // A missing space or a stray comma turns part of a secret into a key, which must not be repeated.
                boolean secretNear =
                        declared.stream().anyMatch(option -> option.type().equals(Secret.INLINE));
                throw key.error("unknown key" + (secretNear ? "" : " " + Text.quote(key.text())) + "; "
                        + Text.suggest(key.text(), names));
            }
            Option<?> option = declared.get(index);
            if (values.put(option, new Given(option.type().parse(entry.value()), key.location(), entry.value()))
                    != null) {
                throw key.error("'" + option + "' is given twice; remove one");
            }
        }
        for (Option<?> option : declared) {
            if (option.isRequired() && !values.containsKey(option)) {
                throw option.missing(written.location());
            }
        }
        return new Options(written.location(), values);
    }

    /** Returns these options with one value added or replaced. */
    public <T> Options with(Option<T> option, T value) {
        Map<Option<?>, Given> changed = new LinkedHashMap<>(values);
        changed.put(option, new Given(option.type().check(value), Location.NOWHERE, null));
        return new Options(location, changed);
    }

    /**
     * Returns the value given, or the default.
     *
     * @throws BadInputException if there is neither
     */
    public <T> T get(Option<T> option) {
        Optional<T> value = find(option);
        if (value.isEmpty()) {
            throw option.missing(location);
        }
        return value.get();
    }

    /** Returns the value given, or the default, if there is either. */
    @SuppressWarnings("unchecked") // parse and with store only values of the option's own type
    public <T> Optional<T> find(Option<T> option) {
        Given given = values.get(option);
        return given == null ? option.defaultValue() : Optional.of((T) given.value());
    }

    /**
     * Refuses these options unless they are all among the {@code declared}, and include those that are required.
     *
     * @throws BadInputException for another layer's option, which would be ignored, or a missing one
     */
    public void check(List<Option<?>> declared) {
        values.forEach((option, given) -> {
            if (!declared.contains(option)) {
                throw error(
                        option,
                        "this '" + option + "' is not one of its own options; use its constants for " + declared);
            }
            Object value = given.value() instanceof Optional<?> feature ? feature.orElse(null) : given.value();
            if (value instanceof Options nested && !option.type().members().isEmpty()) {
                nested.check(option.type().members());
            }
        });
        declared.stream().filter(Option::isRequired).forEach(this::get);
    }

    /** Returns whether the option was given, as opposed to left at its default. */
    public boolean has(Option<?> option) {
        return values.containsKey(option);
    }

    /**
     * Returns the options that only one of the two gives, or whose values differ. Places and the order of keys do not
     * count. Values of a type that has no {@code equals} are compared as they were written, and finding that out may
     * read a key file again.
     */
    public List<Option<?>> differences(Options other) {
        return Stream.concat(values.keySet().stream(), other.values.keySet().stream())
                .distinct()
                .filter(option -> !agree(option, values.get(option), other.values.get(option)))
                .toList();
    }

    private static boolean agree(Option<?> option, @Nullable Given one, @Nullable Given other) {
        if (one == null || other == null) {
            return false;
        }
        if (Values.same(one.value(), other.value())) {
            return true;
        }
        // The same text can give another value, as a key file's name does. Or no two values of this type are equal.
        ConfigValue text = other.written();
        return one.written() != null
                && text != null
                && Values.same(one.written(), text)
                && !Values.same(option.type().parse(text), option.type().parse(text));
    }

    /** Returns where these options were written. */
    public Location location() {
        return location;
    }

    /** Returns where an option was written, or where it would have been. */
    public Location location(Option<?> option) {
        Given given = values.get(option);
        return given == null ? location : given.location();
    }

    /** Returns an exception that points at an option's line. */
    public BadInputException error(Option<?> option, String problem) {
        return new BadInputException(location(option), problem);
    }
}

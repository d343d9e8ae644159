package io.pixstack.api.config;

import io.pixstack.api.Control;
import io.pixstack.api.ControlTable;
import io.pixstack.api.Operation;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The declaration of one option.
 *
 * @param <T> the type of its value
 */
public final class Option<T> {
    private final String name;
    private final OptionType<T> type;
    private final @Nullable T defaultValue;
    private final boolean required;
    private final String summary;
    private final Control<T> get;
    private final Operation<T, T> set;

    private Option(String name, OptionType<T> type, @Nullable T defaultValue, boolean required, String summary) {
        this.name = name;
        this.type = type;
        this.defaultValue = defaultValue;
        this.required = required;
        this.summary = summary;
        this.get = Control.named("get " + name);
        this.set = Operation.named("set " + name);
    }

    /** Declares an option with a default. */
    public static <T> Option<T> of(String name, OptionType<T> type, T defaultValue, String summary) {
        return new Option<>(name, type, defaultValue, false, summary);
    }

    /** Declares an option that may be left out. Its summary says what happens then. */
    public static <T> Option<T> optional(String name, OptionType<T> type, String summary) {
        return new Option<>(name, type, null, false, summary);
    }

    /** Declares an option that must be given. */
    public static <T> Option<T> required(String name, OptionType<T> type, String summary) {
        return new Option<>(name, type, null, true, summary);
    }

    /** Returns its key in a file. */
    public String name() {
        return name;
    }

    public OptionType<T> type() {
        return type;
    }

    public Optional<T> defaultValue() {
        return Optional.ofNullable(defaultValue);
    }

    public boolean isRequired() {
        return required;
    }

    public String summary() {
        return summary;
    }

    /** Returns the query for its present value, in a layer that has called {@link #expose}. */
    public Control<T> get() {
        return get;
    }

    /** Returns the operation that changes it while the layer runs. The result is the value now in force. */
    public Control<T> set(T value) {
        return set.with(type.check(value));
    }

    /** Lets {@code xControl} and the console read and change it. The setter may refuse with {@link BadInputException}. */
    public void expose(ControlTable controls, Supplier<T> getter, Consumer<T> setter) {
        controls.answer(get, getter).handle(set, value -> {
            setter.accept(value);
            return getter.get();
        });
    }

    BadInputException missing(Location location) {
        return new BadInputException(location, "'" + name + "' is missing; add it (" + type + "): " + summary);
    }

    @Override
    public String toString() {
        return name;
    }
}

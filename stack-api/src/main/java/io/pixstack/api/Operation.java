package io.pixstack.api;

/**
 * A control operation that takes an argument: {@code ax25.xControl(SET_DSR_MODULE.with(module))}.
 *
 * @param <I> the type of its argument
 * @param <R> the type of its result
 */
public final class Operation<I, R> {
    private final String name;

    private Operation(String name) {
        this.name = name;
    }

    /** Declares an operation. Two declarations are different operations, whatever their names. */
    public static <I, R> Operation<I, R> named(String name) {
        return new Operation<>(name);
    }

    public Control<R> with(I argument) {
        return new Control<>(this, argument);
    }

    @Override
    public String toString() {
        return name;
    }
}

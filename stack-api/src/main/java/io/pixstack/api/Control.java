package io.pixstack.api;

/**
 * A control operation, ready for {@link Controllable#xControl}: a query such as {@link Controls#MTU}, or an {@link
 * Operation} with its argument.
 *
 * @param <R> the type of its result
 */
public final class Control<R> {
    private final Bound<?, R> bound;

    /** An operation together with an argument of its type. */
    record Bound<I, R>(Operation<I, R> operation, I argument) {}

    <I> Control(Operation<I, R> operation, I argument) {
        bound = new Bound<>(operation, argument);
    }

    /** Declares a query. Two declarations are different queries, whatever their names. */
    public static <R> Control<R> named(String name) {
        return Operation.<String, R>named(name).with("");
    }

    Bound<?, R> bound() {
        return bound;
    }

    @Override
    public String toString() {
        return bound.operation().toString();
    }
}

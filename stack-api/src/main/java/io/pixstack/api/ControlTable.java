package io.pixstack.api;

import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** The control operations that one layer answers. It passes all others down. */
public final class ControlTable implements Controllable {
    private interface Handler<I, R> {
        Optional<R> handle(I argument, Supplier<Optional<R>> below);
    }

    private final Map<Operation<?, ?>, Handler<?, ?>> handlers = new HashMap<>();
    private final @Nullable Controllable below;
    private @Nullable Controllable preferred;

    /** Makes a table with nothing below it. */
    public ControlTable() {
        below = null;
    }

    public ControlTable(Controllable below) {
        this.below = below;
    }

    /** Answers a query. */
    public <R> ControlTable answer(Control<R> query, Supplier<R> answer) {
        return put(query.bound().operation(), (argument, lower) -> Optional.of(answer.get()));
    }

    /** Answers a query by changing the answer from below, if there is one. */
    public <R> ControlTable adjust(Control<R> query, UnaryOperator<R> change) {
        return put(query.bound().operation(), (argument, lower) -> lower.get().map(change));
    }

    /** Performs an operation. */
    public <I, R> ControlTable handle(Operation<I, R> operation, Function<I, R> handler) {
        return put(operation, (argument, lower) -> Optional.of(handler.apply(argument)));
    }

    /** Performs an operation for some arguments. An empty result is final, and is not passed down. */
    public <I, R> ControlTable handleSome(Operation<I, R> operation, Function<I, Optional<R>> handler) {
        return put(operation, (argument, lower) -> handler.apply(argument));
    }

    /** Lets a module that is plugged into this layer answer first. */
    public ControlTable prefer(Controllable module) {
        preferred = module;
        return this;
    }

    @Override
    public <R> Optional<R> xControl(Control<R> control) {
        return xControl(control, below);
    }

    /** Performs an operation as if {@code lower} lay below this table. A session needs that. */
    public <R> Optional<R> xControl(Control<R> control, @Nullable Controllable lower) {
        Optional<R> answer = preferred == null ? Optional.empty() : preferred.xControl(control);
        return answer.isPresent()
                ? answer
                : dispatch(control.bound(), () -> lower == null ? Optional.empty() : lower.xControl(control));
    }

    private <I, R> ControlTable put(Operation<I, R> operation, Handler<I, R> handler) {
        handlers.put(operation, handler);
        return this;
    }

    private <I, R> Optional<R> dispatch(Control.Bound<I, R> control, Supplier<Optional<R>> lower) {
        @SuppressWarnings("unchecked") // put pairs each operation with a handler of its own types
        Handler<I, R> handler = (Handler<I, R>) handlers.get(control.operation());
        return handler == null ? lower.get() : handler.handle(control.argument(), lower);
    }
}

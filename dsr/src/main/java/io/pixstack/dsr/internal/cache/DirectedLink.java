package io.pixstack.dsr.internal.cache;

import org.jspecify.annotations.Nullable;

/** A link, in one direction. */
public record DirectedLink<A>(A from, A to) {
    // Written out, because a record's own are slow until the optimising compiler has seen them.
    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof DirectedLink<?> hop && from.equals(hop.from) && to.equals(hop.to);
    }

    @Override
    public int hashCode() {
        return from.hashCode() * 0x9e3779b1 + to.hashCode();
    }
}

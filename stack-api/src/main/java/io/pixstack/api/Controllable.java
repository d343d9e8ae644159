package io.pixstack.api;

import java.util.Optional;

/** Something that answers control operations, and passes down those that it does not know. */
public interface Controllable {
    /** Performs an operation. The result is empty if neither this layer nor any below knows it. */
    <R> Optional<R> xControl(Control<R> control);
}

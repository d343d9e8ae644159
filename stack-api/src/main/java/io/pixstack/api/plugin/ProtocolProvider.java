package io.pixstack.api.plugin;

import io.pixstack.api.Component;
import io.pixstack.api.NetworkStack;
import io.pixstack.api.config.BadInputException;
import io.pixstack.api.config.Options;

/** Makes a component that serves the whole node, and is named under {@code protocols}. */
public interface ProtocolProvider extends Provider {
    /**
     * Makes the component, after the stack's interfaces and the implied components. The caller adds it to the stack.
     *
     * @throws BadInputException if the options or the stack do not suit it
     */
    Component create(NetworkStack stack, Options options);

    /** Returns whether a stack with these interfaces gets the component unasked, as one with addresses gets IP. */
    default boolean isImplied(NetworkStack stack) {
        return false;
    }
}

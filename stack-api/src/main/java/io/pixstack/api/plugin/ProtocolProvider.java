package io.pixstack.api.plugin;

import io.pixstack.api.Component;
import io.pixstack.api.InterfaceListener;
import io.pixstack.api.NetworkStack;
import io.pixstack.api.StackInterface;
import io.pixstack.api.config.BadInputException;
import io.pixstack.api.config.Options;
import java.util.List;
import java.util.stream.Stream;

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

    /**
     * Returns what a component that has just been made keeps hold of. The node closes it and makes it anew when one of
     * those is made anew or changes its address, and when {@code reload} finds that the list would now be another. Leave
     * out what the component looks up at each use, or follows with an {@link InterfaceListener}, changes of address
     * included. Unless overridden, it is every interface and every earlier component.
     *
     * @return earlier components and interfaces. An interface's {@link StackInterface#link} or its {@link
     *     StackInterface#address} stands for that half of it. Anything else is compared with {@code equals}.
     */
    default List<?> dependencies(NetworkStack stack, Options options) {
        return Stream.concat(stack.interfaces().stream(), stack.components().stream())
                .toList();
    }
}

package io.pixstack.node.observe;

import io.pixstack.api.config.BadInputException;
import io.pixstack.api.config.Options;
import io.pixstack.api.plugin.Provider;
import java.util.function.Consumer;

/** Makes an observer that {@code run} and {@code lab} take by name, with {@code --observer}. A jar lists it under {@code META-INF/services}. */
public interface ObserverProvider extends Provider {
    /**
     * Makes an observer for one run.
     *
     * @param output prints a line for the user
     * @throws BadInputException if the options do not suit it
     */
    NodeObserver create(Options options, Consumer<String> output);
}

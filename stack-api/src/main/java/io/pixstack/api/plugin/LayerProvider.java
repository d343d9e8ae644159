package io.pixstack.api.plugin;

import io.pixstack.api.Protocol;
import io.pixstack.api.config.BadInputException;

/** Makes a layer that is named under an interface's {@code layers}. */
public interface LayerProvider extends Provider {
    /**
     * Makes the layer.
     *
     * @throws BadInputException if the options, or the layer below, do not suit it
     */
    Protocol<?> create(LayerSetup setup);
}

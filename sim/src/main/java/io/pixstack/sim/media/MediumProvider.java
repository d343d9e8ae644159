package io.pixstack.sim.media;

import io.pixstack.api.config.BadInputException;
import io.pixstack.api.plugin.Provider;
import java.util.Optional;

/**
 * Makes the ports of one kind of medium. A jar lists it under {@code META-INF/services}. Its options stand in a lab
 * file's {@code media}, under its name.
 */
public interface MediumProvider extends Provider {
    /**
     * Makes the port that stands in for a device, if the device is of this medium's kind.
     *
     * @throws BadInputException if it is, but its options or its place do not suit it
     */
    Optional<Port> create(PortSetup setup);

    /** Returns whether it takes only the devices that no other medium wants, as the built-in media do. */
    default boolean isFallback() {
        return false;
    }
}

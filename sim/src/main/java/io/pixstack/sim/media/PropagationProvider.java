package io.pixstack.sim.media;

import io.pixstack.api.config.Options;
import io.pixstack.api.plugin.Provider;
import java.util.random.RandomGenerator;

/** Makes the {@link Propagation} that a field names. A jar lists it under {@code META-INF/services}. */
public interface PropagationProvider extends Provider {
    /** The name of the one that a field has unless it names another. */
    String DEFAULT = "two-ray";

    /**
     * Makes the model for one run.
     *
     * @param range the field's, in metres
     * @param random decided by the lab's seed
     */
    Propagation create(double range, Options options, RandomGenerator random);
}

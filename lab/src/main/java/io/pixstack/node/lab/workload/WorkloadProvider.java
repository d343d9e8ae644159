package io.pixstack.node.lab.workload;

import io.pixstack.api.config.BadInputException;
import io.pixstack.api.config.Options;
import io.pixstack.api.plugin.Provider;

/**
 * Makes the workload that an item of a lab file's {@code traffic} names, as in {@code workload: {NAME: {OPTIONS}}}. A jar lists it under {@code META-INF/services}.
 */
public interface WorkloadProvider extends Provider {
    /**
     * Makes the workload.
     *
     * @throws BadInputException if the options do not suit it
     */
    Workload create(Options options);
}

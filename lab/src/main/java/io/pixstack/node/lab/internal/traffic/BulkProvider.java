package io.pixstack.node.lab.internal.traffic;

import io.pixstack.api.config.Option;
import io.pixstack.api.config.OptionType;
import io.pixstack.api.config.Options;
import io.pixstack.api.plugin.AbstractProvider;
import io.pixstack.node.lab.workload.Bulk;
import io.pixstack.node.lab.workload.Connection;
import io.pixstack.node.lab.workload.Workload;
import io.pixstack.node.lab.workload.WorkloadProvider;
import java.util.List;

/** The keys of a bulk flow. */
public final class BulkProvider extends AbstractProvider implements WorkloadProvider {
    private static final Option<Integer> BYTES = Option.optional(
            "bytes",
            OptionType.integer(1, Integer.MAX_VALUE),
            "How much a stream transfers; by default, it sends until its stop.");

    public BulkProvider() {
        super("bulk", "One transfer over a stream, as fast as it will go.", List.of(BYTES));
    }

    @Override
    public Workload create(Options options) {
        return new Bulk(options.find(BYTES).map(Long::valueOf).orElse(Connection.ENDLESS));
    }
}

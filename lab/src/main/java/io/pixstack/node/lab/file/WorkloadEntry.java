package io.pixstack.node.lab.file;

import io.pixstack.api.config.ConfigValue;
import io.pixstack.api.config.Option;
import io.pixstack.api.config.Options;
import io.pixstack.node.NodeSpec;
import io.pixstack.node.Plugins;
import io.pixstack.node.lab.internal.traffic.BulkProvider;
import io.pixstack.node.lab.internal.traffic.DatagramsProvider;
import io.pixstack.node.lab.internal.traffic.ExchangesProvider;
import io.pixstack.node.lab.spec.LabSpec;
import io.pixstack.node.lab.workload.Workload;
import io.pixstack.node.lab.workload.WorkloadProvider;
import java.util.List;
import java.util.stream.Collectors;

/**
 * The keys of a flow that say what it sends. The built-in workloads' options stand in the flow itself, and show which is
 * meant. Any other's are nested, so that no key can clash.
 */
final class WorkloadEntry {
    private static final WorkloadProvider DATAGRAMS = new DatagramsProvider();
    private static final WorkloadProvider BULK = new BulkProvider();
    private static final WorkloadProvider EXCHANGES = new ExchangesProvider();
    private static final List<WorkloadProvider> BUILT_IN = List.of(DATAGRAMS, BULK, EXCHANGES);

    static final List<Option<?>> OPTIONS = BUILT_IN.stream()
            .flatMap(provider -> provider.options().stream())
            .distinct()
            .toList();
    static final Option<ConfigValue> WORKLOAD = Option.optional(
            "workload",
            LabTypes.PART,
            "In place of the keys that say what is sent: the name of a plug-in's workload, or a name with its options.");

    private WorkloadEntry() {}

    static Workload parse(Options flow, String over, Plugins plugins) {
        List<Option<?>> given = OPTIONS.stream().filter(flow::has).toList();
        if (flow.has(WORKLOAD)) {
            if (!given.isEmpty()) {
                throw flow.error(
                        given.get(0),
                        "'" + given.get(0)
                                + "' does not go with 'workload'; remove it, or write the workload's own options under its name");
            }
            NodeSpec.Part<WorkloadProvider> named = NodeSpec.Part.parse(
                    flow.get(WORKLOAD), name -> plugins.named(WorkloadProvider.class, "workload", name));
            return named.provider().create(named.options());
        }
        // What 'over' names is known only when the nodes are built. A flow that does not suit it is refused then.
        if (given.isEmpty() && !over.equals(LabSpec.Flow.DEFAULT_TRANSPORT)) {
            return BULK.create(flow);
        }
        return BUILT_IN.stream()
                .filter(provider -> provider.options().containsAll(given))
                .findFirst()
                .orElseThrow(() -> flow.error(
                        given.get(given.size() - 1),
                        "the keys " + names(given) + " do not go together; datagrams take " + names(DATAGRAMS.options())
                                + ", a transfer takes " + names(BULK.options()) + ", and exchanges take "
                                + names(EXCHANGES.options())))
                .create(flow);
    }

    private static String names(List<Option<?>> options) {
        return options.stream().map(Option::name).collect(Collectors.joining(", ", "{", "}"));
    }
}

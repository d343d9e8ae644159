package io.pixstack.cli;

import io.pixstack.api.plugin.LayerProvider;
import io.pixstack.api.plugin.ProtocolProvider;
import io.pixstack.api.plugin.Provider;
import io.pixstack.node.Dialect;
import io.pixstack.node.NodeFormat;
import io.pixstack.node.lab.file.LabFormat;
import io.pixstack.node.lab.workload.WorkloadProvider;
import io.pixstack.node.observe.ObserverProvider;
import io.pixstack.sim.media.MediumProvider;
import io.pixstack.sim.media.PropagationProvider;
import java.util.List;

/**
 * One kind of plug-in that has a name.
 *
 * @param plural the topic of help that lists them
 * @param use says where one is named
 */
record ProviderKind(Class<? extends Provider> type, String noun, String plural, String use) {
    static final List<ProviderKind> ALL = List.of(
            new ProviderKind(
                    LayerProvider.class, "layer", "layers", "Listed bottom first under an interface's 'layers':"),
            new ProviderKind(ProtocolProvider.class, "protocol", "protocols", "Listed under 'protocols':"),
            new ProviderKind(
                    MediumProvider.class, "medium", "media", "Chosen by the device; options go under a lab's 'media':"),
            new ProviderKind(
                    PropagationProvider.class, "propagation", "propagations", "Named under a field's 'propagation':"),
            new ProviderKind(WorkloadProvider.class, "workload", "workloads", "Named under a flow's 'workload':"),
            new ProviderKind(ObserverProvider.class, "observer", "observers", "Named by --observer:"),
            new ProviderKind(NodeFormat.class, "node format", "formats", "Read as a node:"),
            new ProviderKind(LabFormat.class, "lab format", "formats", "Read as a lab:"),
            new ProviderKind(Dialect.class, "dialect", "dialects", "Changes the console:"));
}

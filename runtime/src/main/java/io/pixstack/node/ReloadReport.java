package io.pixstack.node;

import io.pixstack.api.NetworkStack;
import io.pixstack.api.StackInterface;
import io.pixstack.api.address.InterfaceAddress;
import io.pixstack.node.observe.NodeView;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;

/** Says what a reload did. It goes by which objects are still the same, and not by what was planned. */
final class ReloadReport {
    /** A node as it was before a reload. */
    record Snapshot(Map<PartName, NodeView.Part> parts, Map<String, Optional<InterfaceAddress>> addresses) {
        static Snapshot of(NodeView node) {
            return new Snapshot(
                    PartName.index(node.parts()),
                    node.stack().interfaces().stream()
                            .collect(Collectors.toMap(StackInterface::name, StackInterface::address)));
        }
    }

    private final ReloadPlan plan;
    private final NetworkStack stack;
    private final Snapshot earlier;
    private final Map<PartName, NodeView.Part> present;
    private final List<String> lines = new ArrayList<>();

    private ReloadReport(ReloadPlan plan, Snapshot earlier, NodeView node) {
        this.plan = plan;
        this.stack = node.stack();
        this.earlier = earlier;
        this.present = PartName.index(node.parts());
    }

    /** Returns a line for each change. */
    static List<String> ofSuccess(ReloadPlan plan, Snapshot earlier, NodeView node) {
        ReloadReport report = new ReloadReport(plan, earlier, node);
        report.interfaces();
        report.protocols();
        report.options();
        report.routes();
        return List.copyOf(report.lines);
    }

    /** Returns the names of the interfaces and protocols that going back made anew. */
    static List<String> restarted(ReloadPlan plan, Snapshot earlier, NodeView node) {
        ReloadReport report = new ReloadReport(plan, earlier, node);
        return report.present.keySet().stream()
                .filter(part -> !report.stayed(part))
                .map(part -> part.interfaceName().isEmpty() ? part.provider() : part.interfaceName())
                .distinct()
                .toList();
    }

    private void interfaces() {
        List<String> old = names(plan.before.interfaces());
        List<String> now = names(plan.after.interfaces());
        old.stream()
                .filter(name -> !now.contains(name))
                .forEach(name -> lines.add("interface " + name + " is removed"));
        for (NodeSpec.Interface each : plan.after.interfaces()) {
            String subject = "interface " + each.name();
            StackInterface running = stack.findInterface(each.name()).orElseThrow();
            List<PartName> layers = List.copyOf(PartName.index(each).keySet());
            if (!old.contains(each.name())) {
                lines.add(subject + " is added");
                continue;
            }
            if (!plan.keepsLink(each.name()) || !layers.stream().allMatch(this::stayed)) {
                lines.add(subject + " is restarted"
                        + (stayed(layers.get(0)) ? " above " + layers.get(0).provider() + ", which stays open" : "")
                        + (running.isEnabled() ? "" : "; it is still down"));
            }
            if (!running.address().equals(earlier.addresses().get(each.name()))) {
                lines.add(subject
                        + running.address()
                                .map(address -> " has the address " + address)
                                .orElse(" has no address"));
            }
        }
        if (!old.stream()
                .filter(now::contains)
                .toList()
                .equals(now.stream().filter(old::contains).toList())) {
            lines.add("the interfaces are in the order " + String.join(", ", now));
        }
    }

    private void protocols() {
        plan.before.protocols().stream()
                .filter(old -> plan.after.findProtocol(old.name()).isEmpty())
                .forEach(old -> lines.add("protocol " + old.name() + " is removed"));
        for (Blueprint.Protocol each : plan.after.protocols()) {
            PartName name = PartName.ofProtocol(each.name());
            if (!earlier.parts().containsKey(name)) {
                lines.add("protocol " + each.name() + " is added");
            } else if (!stayed(name)) {
                lines.add("protocol " + each.name() + " is restarted"
                        + (plan.changesOf(name).isEmpty() ? ", because what it runs on has changed" : ""));
            }
        }
    }

    private void options() {
        present.keySet().stream().filter(this::stayed).forEach(part -> plan.changesOf(part)
                .forEach(change -> lines.add(part.describe(change.path()) + " is " + change.valueText())));
    }

    private void routes() {
        List<String> old = routes(plan.before);
        List<String> now = routes(plan.after);
        old.stream().filter(route -> !now.contains(route)).forEach(route -> lines.add(route + " is removed"));
        now.stream().filter(route -> !old.contains(route)).forEach(route -> lines.add(route + " is added"));
        plan.after.gateways().forEach((to, gateways) -> {
            List<?> oldGateways = plan.before.gateways().getOrDefault(to, List.of());
            if (!oldGateways.equals(gateways)
                    && oldGateways.size() == gateways.size()
                    && oldGateways.containsAll(gateways)) {
                lines.add("the routes to " + to + " are tried in the order " + gateways);
            }
        });
    }

    private boolean stayed(PartName name) {
        NodeView.Part old = earlier.parts().get(name);
        NodeView.Part now = present.get(name);
        return old != null && now != null && old.component().equals(now.component());
    }

    private static List<String> names(List<NodeSpec.Interface> interfaces) {
        return interfaces.stream().map(NodeSpec.Interface::name).toList();
    }

    private static List<String> routes(Blueprint node) {
        return node.spec().routes().stream()
                .map(route -> "route " + route.to() + " via " + route.via())
                .toList();
    }
}

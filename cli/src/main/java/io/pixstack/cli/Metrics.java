package io.pixstack.cli;

import io.pixstack.api.Controls;
import io.pixstack.api.Counter;
import io.pixstack.api.NetworkStack;
import io.pixstack.node.observe.NodeView;
import java.util.StringJoiner;
import java.util.TreeMap;
import java.util.stream.Collectors;

/** Writes a stack's state in Prometheus's text format. */
final class Metrics {
    private final StringBuilder text = new StringBuilder();
    private String family = "";

    private Metrics() {}

    static String of(NodeView node) {
        NetworkStack stack = node.stack();
        Metrics metrics = new Metrics();
        metrics.start("interface_up", "gauge", "Whether an interface is enabled and has a carrier.");
        stack.interfaces().forEach(each -> metrics.sample(each.isUp() ? 1 : 0, "interface", each.name()));
        metrics.start("channel_load_ratio", "gauge", "The share of recent time in which a shared channel was in use.");
        stack.interfaces().forEach(each -> each.link().xControl(Controls.LOAD).ifPresent(load -> {
            metrics.sample(Double.toString(load.heard()), "interface", each.name(), "by", "others");
            metrics.sample(Double.toString(load.sent()), "interface", each.name(), "by", "self");
        }));
        metrics.start("routes", "gauge", "The IP routes in use.");
        stack.routes().all().stream()
                .collect(Collectors.groupingBy(route -> route.origin().name(), TreeMap::new, Collectors.counting()))
                .forEach((origin, count) -> metrics.sample(count, "origin", origin));
        metrics.start("events_total", "counter", "What each layer has done.");
        node.counters().stream()
                .filter(counter -> !counter.isDrop())
                .forEach(counter -> metrics.sample(counter, "counter"));
        metrics.start("drops_total", "counter", "The packets that each layer has dropped.");
        node.counters().stream().filter(Counter::isDrop).forEach(counter -> metrics.sample(counter, "reason"));
        return metrics.text.toString();
    }

    private void start(String name, String type, String help) {
        family = "pixstack_" + name;
        text.append("# HELP " + family + " " + help + "\n# TYPE " + family + " " + type + "\n");
    }

    private void sample(Counter counter, String label) {
        sample(
                counter.value(),
                "interface",
                counter.scope().interfaceName(),
                "layer",
                counter.scope().layer(),
                label,
                counter.name());
    }

    private void sample(long value, String... labels) {
        sample(Long.toString(value), labels);
    }

    private void sample(String value, String... labels) {
        StringJoiner pairs = new StringJoiner(",", "{", "} ");
        for (int i = 0; i < labels.length; i += 2) {
            pairs.add(labels[i] + "=\""
                    + labels[i + 1].replace("\\", "\\\\").replace("\"", "\\\"").replace("\n", "\\n") + '"');
        }
        text.append(family).append(pairs).append(value).append('\n');
    }
}

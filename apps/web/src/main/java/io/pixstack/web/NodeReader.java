package io.pixstack.web;

import io.pixstack.api.Controls;
import io.pixstack.api.Counter;
import io.pixstack.api.Scope;
import io.pixstack.api.address.IPv4Prefix;
import io.pixstack.api.config.Option;
import io.pixstack.api.plugin.Provider;
import io.pixstack.api.plugin.Table;
import io.pixstack.node.observe.CoreTables;
import io.pixstack.node.observe.NodeView;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Takes what the page shows from a node's tables and counters, by their names. It belongs to the stack's thread. */
final class NodeReader {
    static final int MOST_ROUTES = 500;
    static final int MOST_ROWS = 2000;

    static final List<String> BOXES = List.of("inbox", "outbox");
    static final List<String> ROUTES =
            List.of("routes", "dsr-routes", "aodv-routes", "rip-routes", "ospf-neighbors", "keynet-routes");

    /** What a map is drawn from, besides the routes. */
    private static final List<String> MESH = List.of("stations", "station-links", "heard", "neighbors", "ospf-map");

    private final NodeView node;
    private final FrameSampler sampler;
    private final Consumer<IPv4Prefix> routeListener = this::routeChanged;

    /** Kept until a route changes, since a router may have so many that listing them holds up its packets. */
    private @Nullable TableCopy routes;

    /** Starts to watch a node, until {@link #close}. */
    NodeReader(NodeView node) {
        this.node = node;
        sampler = new FrameSampler(node);
        node.stack().addTapListener(sampler);
        node.stack().routes().addListener(routeListener);
    }

    void close() {
        node.stack().removeTapListener(sampler);
        node.stack().routes().removeListener(routeListener);
    }

    Reading read(Object life, List<Reading.Ping> pings) {
        long now = node.stack().context().wallClock().toEpochMilli();
        List<Provider> providers = new ArrayList<>();
        Set<Table> declared = new LinkedHashSet<>();
        Set<String> commands = new HashSet<>();
        for (NodeView.Part part : node.parts()) {
            if (!providers.contains(part.provider())) {
                providers.add(part.provider());
                declared.addAll(part.provider().tables());
                part.provider().commands().forEach(command -> commands.add(command.name()));
            }
        }
        return new Reading(
                life,
                now,
                providers,
                commands,
                sendsBeacons(),
                links(now),
                tables(declared, now),
                drops(),
                pings,
                sampler.take());
    }

    private void routeChanged(IPv4Prefix prefix) {
        routes = null;
    }

    private Map<String, TableCopy> tables(Set<Table> declared, long now) {
        Map<String, List<NodeView.Rows>> found = new HashMap<>();
        for (Table table : declared) {
            String name = table.name();
            if (BOXES.contains(name) || ROUTES.contains(name) || MESH.contains(name)) {
                node.read(table).ifPresent(rows -> found.computeIfAbsent(name, unused -> new ArrayList<>())
                        .add(rows));
            }
        }
        Map<String, TableCopy> copies = new HashMap<>();
        found.forEach((name, rows) -> copies.put(
                name, TableCopy.of(rows, ROUTES.contains(name) ? MOST_ROUTES : MOST_ROWS, BOXES.contains(name), now)));
        if (routes == null) {
            routes = copy(CoreTables.ROUTES, now);
        }
        copies.put(CoreTables.ROUTES.name(), routes);
        return copies;
    }

    private TableCopy copy(Table core, long now) {
        return TableCopy.of(List.of(node.read(core).orElseThrow()), MOST_ROUTES, false, now);
    }

    private boolean sendsBeacons() {
        for (NodeView.Part part : node.parts()) {
            for (Option<?> option : part.provider().options()) {
                if (option.name().equals("beacon")
                        && part.options().find(option).orElse(null) instanceof Optional<?> feature
                        && feature.isPresent()) {
                    return true;
                }
            }
        }
        return false;
    }

    private List<Reading.Link> links(long now) {
        List<Reading.Link> links = new ArrayList<>();
        for (TableCopy.Row row : copy(CoreTables.INTERFACES, now).named()) {
            String name = row.text("interface");
            links.add(new Reading.Link(
                    name,
                    row.text("state"),
                    row.text("address"),
                    row.text("link-address"),
                    node.interfaceNamed(name).link().xControl(Controls.LOAD)));
        }
        return links;
    }

    private List<Reading.Drop> drops() {
        List<Reading.Drop> drops = new ArrayList<>();
        for (Counter counter : node.counters()) {
            if (counter.isDrop() && counter.value() > 0 && drops.size() < MOST_ROWS) {
                Scope scope = counter.scope();
                drops.add(
                        new Reading.Drop(scope.interfaceName(), scope.layer() + "." + counter.name(), counter.value()));
            }
        }
        return drops;
    }
}

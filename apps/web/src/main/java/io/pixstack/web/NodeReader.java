package io.pixstack.web;

import io.pixstack.api.Controls;
import io.pixstack.api.Counter;
import io.pixstack.api.Scope;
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
import java.util.Set;

/** Takes what the page shows from a node's tables and counters, by their names. It runs on the stack's thread. */
final class NodeReader {
    static final int MOST_ROUTES = 500;
    static final int MOST_ROWS = 2000;

    static final List<String> BOXES = List.of("inbox", "outbox");
    static final List<String> ROUTES =
            List.of("routes", "dsr-routes", "aodv-routes", "rip-routes", "ospf-neighbors", "keynet-routes");

    /** What a map is drawn from, besides the routes. */
    private static final List<String> MESH = List.of("stations", "station-links", "heard", "neighbors", "ospf-map");

    private NodeReader() {}

    static Reading read(NodeView node, Object life, List<Reading.Ping> pings, List<Reading.Frame> frames) {
        long now = node.stack().context().wallClock().toEpochMilli();
        List<Provider> providers = new ArrayList<>();
        Set<Table> declared = new LinkedHashSet<>(CoreTables.ALL);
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
                links(node, now),
                tables(node, declared, now),
                drops(node),
                pings,
                frames);
    }

    private static Map<String, TableCopy> tables(NodeView node, Set<Table> declared, long now) {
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
        return copies;
    }

    private static List<Reading.Link> links(NodeView node, long now) {
        List<Reading.Link> links = new ArrayList<>();
        List<NodeView.Rows> table = List.of(node.read(CoreTables.INTERFACES).orElseThrow());
        for (TableCopy.Row row : TableCopy.of(table, MOST_ROWS, false, now).named()) {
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

    private static List<Reading.Drop> drops(NodeView node) {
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

package io.pixstack.lnx.internal.file;

import io.pixstack.api.address.HostPort;
import io.pixstack.api.address.IPv4Address;
import io.pixstack.api.util.Text;
import io.pixstack.node.file.FileKinds;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** Reads a {@code .net} file into the nodes of generation 3 that the course's generator makes from it. */
final class NetTopology {
    static final String ARROW = "<->";
    static final int FIRST_PORT = 5000;
    static final int LAST_PORT = 0xffff;

    private static final int FIRST_ADDRESS = IPv4Address.parse("192.168.0.1").bits();
    private static final int MAX_LINKS = 32_000;

    private record Declared(String name, HostPort socket, List<LNXNode.Interface> interfaces, Line line) {}

    private final Map<String, Declared> nodes = new LinkedHashMap<>();
    private int links;

    private NetTopology() {}

    static List<LNXNode> parse(List<Line> lines) {
        NetTopology topology = new NetTopology();
        lines.stream().filter(line -> !line.text().contains(ARROW)).forEach(topology::addNode);
        lines.stream().filter(line -> line.text().contains(ARROW)).forEach(topology::addLink);
        return topology.nodes.values().stream().map(NetTopology::finish).toList();
    }

    private void addNode(Line line) {
        if (!line.keyword(0).equals("node")) {
            throw line.error(
                    Text.quote(line.text()) + " is neither 'node NAME HOST' nor 'A <-> B'; correct or remove the line");
        }
        line.require("node NAME HOST");
        String name = line.get(1, FileKinds.NAME::parse);
        if (FIRST_PORT + nodes.size() > LAST_PORT) {
            throw line.error("there is no UDP port left for " + name + "; use fewer nodes");
        }
        HostPort socket = line.get(2, host -> HostPort.parse(Line.bracketed(host) + ":" + (FIRST_PORT + nodes.size())));
        Declared first = nodes.putIfAbsent(name, new Declared(name, socket, new ArrayList<>(), line));
        if (first != null) {
            throw line.error("the node " + Text.quote(name) + " is also on line "
                    + first.line().location().line() + "; rename or remove one");
        }
    }

    private void addLink(Line line) {
        List<String> ends =
                Stream.of(line.text().split(ARROW, -1)).map(String::strip).toList();
        if (ends.size() != 2 || ends.contains("")) {
            throw line.error(Text.quote(line.text()) + " is not a link; write two nodes, as in 'A <-> B'");
        }
        Declared left = find(ends.get(0), line);
        Declared right = find(ends.get(1), line);
        if (left.name().equals(right.name())) {
            throw line.error("this links " + left.name() + " to itself; name two nodes");
        }
        if (links == MAX_LINKS) {
            throw line.error("192.168.0.0/16 has no room for more than " + MAX_LINKS + " links; use fewer");
        }
        int address = FIRST_ADDRESS + 2 * links++;
        attach(left, address, right, address + 1, line);
        attach(right, address + 1, left, address, line);
    }

    private static void attach(Declared node, int local, Declared peer, int remote, Line line) {
        node.interfaces()
                .add(LNXNode.pointToPoint(
                        node.interfaces().size(),
                        new IPv4Address(local),
                        node.socket(),
                        new LNXNode.Neighbor(new IPv4Address(remote), peer.socket(), line.location())));
    }

    private Declared find(String name, Line line) {
        Declared found = nodes.get(name);
        if (found == null) {
            throw line.error("unknown node " + Text.quote(name) + "; " + Text.suggest(name, nodes.keySet()));
        }
        return found;
    }

    private static LNXNode finish(Declared node) {
        if (node.interfaces().isEmpty()) {
            throw node.line()
                    .error(node.name() + " is in no link; add one, as in '" + node.name()
                            + " <-> B', or remove the node");
        }
        return LNXNode.router(
                node.name(), Generation.THIRD, node.interfaces(), node.line().location());
    }
}

package io.pixstack.node.internal.lnx;

import io.pixstack.api.address.HostPort;
import io.pixstack.api.address.IPv4Address;
import io.pixstack.api.config.Location;
import io.pixstack.api.internal.Text;
import io.pixstack.node.lab.internal.LabSpec;
import io.pixstack.sim.LinkQuality;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;

/** Finds the links among some nodes, and says where their files disagree. */
final class Agreement {
    /** One interface of one node. */
    private record End(LNXNode node, LNXNode.Interface port) {
        String name() {
            return node.name() + ":" + port.name();
        }
    }

    private final Map<Integer, List<End>> byPort = new HashMap<>();
    private final Map<IPv4Address, End> byAddress = new HashMap<>();
    private final Map<Set<String>, LabSpec.Link> links = new LinkedHashMap<>();
    private final Map<Set<String>, String> disputes = new LinkedHashMap<>();
    private final List<String> absentees = new ArrayList<>();

    Agreement(List<LNXNode> nodes) {
        List<End> ends = nodes.stream()
                .flatMap(node -> node.interfaces().stream().map(port -> new End(node, port)))
                .toList();
        ends.forEach(this::index);
        ends.forEach(end -> end.port().neighbors().forEach(neighbor -> follow(end, neighbor)));
    }

    /** Returns a link wherever two nodes list each other's sockets. */
    List<LabSpec.Link> links() {
        return List.copyOf(links.values());
    }

    /** Returns one warning for each pair of interfaces that disagree, which names both their lines. */
    List<String> disputes() {
        return List.copyOf(disputes.values());
    }

    /** Returns a warning for each neighbour that none of the files describes. */
    List<String> absentees() {
        return List.copyOf(absentees);
    }

    private void index(End end) {
        HostPort socket = end.port().listen();
        listeningAt(socket).stream()
                .filter(other -> !other.node().location().equals(end.node().location()))
                .findFirst()
                .ifPresent(other -> dispute(
                        end.port().location(),
                        end,
                        other,
                        end.node().name() + " listens on " + socket + ", and so does "
                                + other.node().name() + " in "
                                + place(other.port().location()) + "; give each a port of its own"));
        byPort.computeIfAbsent(socket.port(), port -> new ArrayList<>()).add(end);
        byAddress.putIfAbsent(end.port().address().address(), end);
    }

    private void follow(End from, LNXNode.Neighbor wanted) {
        List<End> listeners = listeningAt(wanted.socket());
        Optional<End> found = listeners.stream()
                .filter(end -> backTo(from, end).isPresent())
                .max(Comparator.comparing(end -> has(end, wanted)))
                .or(() -> listeners.stream().max(Comparator.comparing(end -> has(end, wanted))));
        End owner = byAddress.get(wanted.address());
        String claim = from.node().name() + " expects " + wanted.address() + " at " + wanted.socket();
        if (found.isPresent() && has(found.get(), wanted)) {
            checkWayBack(from, wanted, found.get());
        } else if (owner != null && !isSame(owner.port().listen(), wanted.socket())) {
            dispute(
                    wanted.location(),
                    from,
                    owner,
                    claim + ", but " + place(owner.port().location()) + " has it at "
                            + owner.port().listen() + "; make them agree");
        } else if (found.isPresent()) {
            End to = found.get();
            dispute(
                    wanted.location(),
                    from,
                    to,
                    claim + ", but " + place(to.port().location()) + " gives that end the address "
                            + to.port().address().address() + "; make them agree");
        } else {
            absentees.add(place(wanted.location()) + ": " + claim + ", which no other file here describes");
        }
        found.filter(to -> !to.node().name().equals(from.node().name())
                        && backTo(from, to).isPresent())
                .ifPresent(to -> links.putIfAbsent(
                        pair(from, to),
                        new LabSpec.Link(List.of(from.name(), to.name()), LinkQuality.PERFECT, wanted.location())));
    }

    private void checkWayBack(End from, LNXNode.Neighbor wanted, End to) {
        LNXNode one = from.node();
        LNXNode other = to.node();
        String there = place(to.port().location());
        IPv4Address own = from.port().address().address();
        boolean named =
                to.port().neighbors().stream().anyMatch(back -> back.address().equals(own));
        if (!named && backTo(from, to).isEmpty()) {
            dispute(
                    wanted.location(),
                    from,
                    to,
                    one.name() + " has a link to " + other.name() + ", but " + there + " has none back to " + own
                            + " at " + from.port().listen() + "; add it there, or remove it here");
        } else if (one.generation() == Generation.FOURTH && other.generation() == Generation.FOURTH) {
            if (!from.port().address().prefix().equals(to.port().address().prefix())) {
                dispute(
                        from.port().location(),
                        from,
                        to,
                        "this link is " + from.port().address().prefix() + ", but " + there + " has it as "
                                + to.port().address().prefix() + "; make them agree");
            }
        } else if (one.rip().isPresent()
                && other.rip().isPresent()
                && !one.generation().ripDialect.equals(other.generation().ripDialect)) {
            dispute(
                    wanted.location(),
                    from,
                    to,
                    one.name() + " is of generation " + one.generation().number + " and "
                            + there + " of generation " + other.generation().number
                            + ", whose RIP differs; write both in the same format");
        }
    }

    private static Optional<LNXNode.Neighbor> backTo(End from, End to) {
        return to.port().neighbors().stream()
                .filter(back -> isSame(back.socket(), from.port().listen()))
                .findFirst();
    }

    private static boolean has(End end, LNXNode.Neighbor wanted) {
        return end.port().address().address().equals(wanted.address());
    }

    private List<End> listeningAt(HostPort socket) {
        return byPort.getOrDefault(socket.port(), List.of()).stream()
                .filter(end -> isSame(end.port().listen(), socket))
                .toList();
    }

    private void dispute(Location where, End one, End other, String problem) {
        disputes.putIfAbsent(pair(one, other), place(where) + ": " + problem);
    }

    private static Set<String> pair(End one, End other) {
        return new TreeSet<>(List.of(one.name(), other.name()));
    }

    private static boolean isSame(HostPort one, HostPort other) {
        List<String> hosts = Stream.of(one.host(), other.host())
                .map(host -> host.equals("localhost") ? "127.0.0.1" : host)
                .toList();
        return one.port() == other.port() && (hosts.get(0).equals(hosts.get(1)) || hosts.contains("0.0.0.0"));
    }

    private static String place(Location location) {
        return Text.escape(location.toString());
    }
}

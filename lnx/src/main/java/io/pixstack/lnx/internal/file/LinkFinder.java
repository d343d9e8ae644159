package io.pixstack.lnx.internal.file;

import io.pixstack.api.address.HostPort;
import io.pixstack.api.address.IPv4Address;
import io.pixstack.api.config.Location;
import io.pixstack.api.util.Text;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Finds the links among some nodes, and says where their files disagree. */
final class LinkFinder {
    /** Two interfaces, each as {@code node:interface}, that list each other. */
    record Link(List<String> endpoints, Location location) {}

    /** One interface of one node. */
    private static final class End {
        private final int number;
        private final LNXNode node;
        private final LNXNode.Interface port;
        private final String name;
        private final LNXNode.Neighbor[] neighborsByPort;

        End(int number, LNXNode node, LNXNode.Interface port) {
            this.number = number;
            this.node = node;
            this.port = port;
            name = node.name() + ":" + port.name();
            neighborsByPort = port.neighbors().stream()
                    .sorted(Comparator.comparingInt(each -> each.socket().port()))
                    .toArray(LNXNode.Neighbor[]::new);
        }

        LNXNode node() {
            return node;
        }

        LNXNode.Interface port() {
            return port;
        }

        /** Returns whether it has a neighbour at another end's socket. */
        boolean lists(End other) {
            HostPort socket = other.port.listen();
            int low = 0;
            for (int high = neighborsByPort.length; low < high; ) {
                int middle = (low + high) >>> 1;
                if (neighborsByPort[middle].socket().port() < socket.port()) {
                    low = middle + 1;
                } else {
                    high = middle;
                }
            }
            for (; low < neighborsByPort.length && neighborsByPort[low].socket().port() == socket.port(); low++) {
                if (isSame(neighborsByPort[low].socket(), socket)) {
                    return true;
                }
            }
            return false;
        }
    }

    private record Pair(int lower, int higher) {
        @Override
        public int hashCode() {
            // The default hash collides often for the pairs of one large subnet.
            return lower * 0x9e3779b1 + higher;
        }

        @Override
        public boolean equals(@Nullable Object other) {
            return other instanceof Pair pair && lower == pair.lower && higher == pair.higher;
        }
    }

    private final Map<Integer, List<End>> byPort = new HashMap<>();
    private final Map<IPv4Address, End> byAddress = new HashMap<>();
    /** Holds only a node's first interface on each socket. */
    private final Map<Integer, List<End>> listeners = new HashMap<>();

    private final Map<Pair, Link> links = new LinkedHashMap<>();
    private final Map<Pair, String> disputes = new LinkedHashMap<>();
    private final List<String> absentees = new ArrayList<>();

    LinkFinder(List<LNXNode> nodes) {
        List<End> ends = new ArrayList<>();
        nodes.forEach(node -> node.interfaces().forEach(port -> ends.add(new End(ends.size(), node, port))));
        ends.forEach(this::index);
        ends.forEach(end -> end.port().neighbors().forEach(neighbor -> follow(end, neighbor)));
    }

    /** Returns a link wherever two nodes list each other's sockets. */
    List<Link> links() {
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
        List<End> earlier = listeners.computeIfAbsent(socket.port(), port -> new ArrayList<>());
        earlier.stream()
                .filter(other -> isSame(other.port().listen(), socket))
                .filter(other -> !other.node().location().equals(end.node().location()))
                .findFirst()
                .ifPresent(other -> dispute(
                        end.port().location(),
                        end,
                        other,
                        end.node().name() + " listens on " + socket + ", and so does "
                                + other.node().name() + " in "
                                + place(other.port().location()) + "; give each a port of its own"));
        if (earlier.stream()
                .noneMatch(other -> other.node().location().equals(end.node().location())
                        && other.port().listen().equals(socket))) {
            earlier.add(end);
        }
        byPort.computeIfAbsent(socket.port(), port -> new ArrayList<>()).add(end);
        byAddress.putIfAbsent(end.port().address().address(), end);
    }

    private void follow(End from, LNXNode.Neighbor wanted) {
        End owner = byAddress.get(wanted.address());
        Optional<End> found = owner != null && isSame(owner.port().listen(), wanted.socket()) && owner.lists(from)
                ? Optional.of(owner)
                : likeliest(from, wanted);
        if (found.isPresent() && has(found.get(), wanted)) {
            checkWayBack(from, wanted, found.get());
        } else if (owner != null && !isSame(owner.port().listen(), wanted.socket())) {
            dispute(
                    wanted.location(),
                    from,
                    owner,
                    claim(from, wanted) + ", but " + place(owner.port().location()) + " has it at "
                            + owner.port().listen() + "; make them agree");
        } else if (found.isPresent()) {
            End to = found.get();
            dispute(
                    wanted.location(),
                    from,
                    to,
                    claim(from, wanted) + ", but " + place(to.port().location()) + " gives that end the address "
                            + to.port().address().address() + "; make them agree");
        } else {
            absentees.add(
                    place(wanted.location()) + ": " + claim(from, wanted) + ", which no other file here describes");
        }
        found.filter(to -> !to.node().name().equals(from.node().name()) && to.lists(from))
                .ifPresent(to ->
                        links.putIfAbsent(pair(from, to), new Link(List.of(from.name, to.name), wanted.location())));
    }

    private Optional<End> likeliest(End from, LNXNode.Neighbor wanted) {
        List<End> candidates = listeningAt(wanted.socket());
        return candidates.stream()
                .filter(end -> end.lists(from))
                .max(Comparator.comparing(end -> has(end, wanted)))
                .or(() -> candidates.stream().max(Comparator.comparing(end -> has(end, wanted))));
    }

    private static String claim(End from, LNXNode.Neighbor wanted) {
        return from.node().name() + " expects " + wanted.address() + " at " + wanted.socket();
    }

    private void checkWayBack(End from, LNXNode.Neighbor wanted, End to) {
        LNXNode one = from.node();
        LNXNode other = to.node();
        Location there = to.port().location();
        IPv4Address own = from.port().address().address();
        if (!to.lists(from)
                && to.port().neighbors().stream()
                        .noneMatch(back -> back.address().equals(own))) {
            dispute(
                    wanted.location(),
                    from,
                    to,
                    one.name() + " has a link to " + other.name() + ", but " + place(there) + " has none back to " + own
                            + " at " + from.port().listen() + "; add it there, or remove it here");
        } else if (one.generation() == Generation.FOURTH && other.generation() == Generation.FOURTH) {
            if (!from.port().address().prefix().equals(to.port().address().prefix())) {
                dispute(
                        from.port().location(),
                        from,
                        to,
                        "this link is " + from.port().address().prefix() + ", but " + place(there) + " has it as "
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
                            + place(there) + " of generation " + other.generation().number
                            + ", whose RIP differs; write both in the same format");
        }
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

    private static Pair pair(End one, End other) {
        return new Pair(Math.min(one.number, other.number), Math.max(one.number, other.number));
    }

    private static boolean isSame(HostPort one, HostPort other) {
        return one.port() == other.port()
                && (host(one).equals(host(other))
                        || one.host().equals("0.0.0.0")
                        || other.host().equals("0.0.0.0"));
    }

    private static String host(HostPort socket) {
        return socket.host().equals("localhost") ? "127.0.0.1" : socket.host();
    }

    private static String place(Location location) {
        return Text.escape(location.toString());
    }
}

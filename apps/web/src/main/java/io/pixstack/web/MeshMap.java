package io.pixstack.web;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/** Stations and their links, of bounded size. The first that is added is the station whose page it is. */
final class MeshMap {
    static final int MOST_NODES = 200;
    static final int MOST_LINKS = 2000;

    private record Node(String name, String address, Optional<Long> hops) {}

    private record Ends(String one, String other) {}

    /** A link that is not direct says only that one end lies somewhere beyond the other. */
    private record Link(Optional<Long> quality, boolean direct) {}

    private final Map<String, Node> nodes = new LinkedHashMap<>();
    private final Map<String, String> aliases = new HashMap<>();
    private final Map<Ends, Link> links = new LinkedHashMap<>();
    private final Set<String> omitted = new HashSet<>();

    /** Says that a station also goes by another address. The first claim to an address holds. */
    void alias(String address, String id) {
        if (!address.isEmpty() && !nodes.containsKey(address)) {
            aliases.putIfAbsent(address, idOf(id));
        }
    }

    boolean has(String address) {
        return nodes.containsKey(idOf(address));
    }

    boolean isLinked(String address) {
        String id = idOf(address);
        return links.keySet().stream()
                .anyMatch(ends -> ends.one().equals(id) || ends.other().equals(id));
    }

    /** Adds a station, unless it is there already. */
    void add(String id, String name, String address, Optional<Long> hops) {
        if (id.isEmpty() || has(id)) {
            return;
        }
        if (nodes.size() == MOST_NODES) {
            omitted.add(idOf(id));
        } else {
            nodes.put(idOf(id), new Node(name, address, hops));
            alias(address, id);
        }
    }

    /** Gives an address to a station that is known only by its callsign. */
    void locate(String id, String address) {
        nodes.computeIfPresent(
                idOf(id),
                (unused, node) -> node.address().isEmpty() ? new Node(node.name(), address, node.hops()) : node);
        alias(address, id);
    }

    /** Joins two stations, and adds them if need be. A link has the quality of its worse direction. */
    void link(String from, String to, Optional<Long> quality) {
        join(from, to, new Link(quality, true));
    }

    void placeBeyond(String gateway, String destination) {
        join(gateway, destination, new Link(Optional.empty(), false));
    }

    Object toJSON() {
        Map<String, Long> distances = distances();
        List<Object> nodeList = new ArrayList<>();
        nodes.forEach((id, node) -> nodeList.add(JSONValues.object(
                "id", id,
                "self", nodeList.isEmpty(),
                "name", node.name(),
                "address", node.address(),
                "hops", node.hops().orElse(distances.get(id)))));
        List<Object> linkList = new ArrayList<>();
        links.forEach((ends, link) -> linkList.add(JSONValues.object(
                "from",
                ends.one(),
                "to",
                ends.other(),
                "quality",
                link.quality().orElse(null),
                "direct",
                link.direct())));
        return JSONValues.object("nodes", nodeList, "links", linkList, "omitted", omitted.size());
    }

    private void join(String from, String to, Link link) {
        add(from, "", "", Optional.empty());
        add(to, "", "", Optional.empty());
        String one = idOf(from);
        String other = idOf(to);
        Ends ends = one.compareTo(other) < 0 ? new Ends(one, other) : new Ends(other, one);
        if (has(one) && has(other) && !one.equals(other) && (links.size() < MOST_LINKS || links.containsKey(ends))) {
            links.merge(
                    ends,
                    link,
                    (a, b) -> new Link(
                            Stream.concat(a.quality().stream(), b.quality().stream())
                                    .min(Long::compare),
                            a.direct() || b.direct()));
        }
    }

    /** Counts hops over the direct links. A network, such as OSPF's map has between routers, is no hop of its own. */
    private Map<String, Long> distances() {
        Map<String, List<String>> neighbors = new HashMap<>();
        links.forEach((ends, link) -> {
            if (link.direct()) {
                neighbors.computeIfAbsent(ends.one(), id -> new ArrayList<>()).add(ends.other());
                neighbors.computeIfAbsent(ends.other(), id -> new ArrayList<>()).add(ends.one());
            }
        });
        Map<String, Long> distances = new HashMap<>();
        Deque<Map.Entry<String, Long>> next = new ArrayDeque<>();
        nodes.keySet().stream().limit(1).forEach(self -> next.add(Map.entry(self, 0L)));
        while (!next.isEmpty()) {
            Map.Entry<String, Long> at = next.removeFirst();
            if (distances.putIfAbsent(at.getKey(), at.getValue()) == null) {
                for (String neighbor : neighbors.getOrDefault(at.getKey(), List.of())) {
                    if (at.getKey().contains("/")) {
                        next.addFirst(Map.entry(neighbor, at.getValue()));
                    } else {
                        next.addLast(Map.entry(neighbor, at.getValue() + 1));
                    }
                }
            }
        }
        return distances;
    }

    private String idOf(String address) {
        return aliases.getOrDefault(address, address);
    }
}

package io.pixstack.lnx.internal.file;

import io.pixstack.api.address.HostPort;
import io.pixstack.api.address.IPv4Address;
import io.pixstack.api.address.IPv4Prefix;
import io.pixstack.api.address.InterfaceAddress;
import io.pixstack.api.config.BadInputException;
import io.pixstack.api.config.ConfigValue;
import io.pixstack.api.config.Location;
import io.pixstack.api.config.Option;
import io.pixstack.api.config.OptionType;
import io.pixstack.api.config.Options;
import io.pixstack.api.util.Text;
import io.pixstack.node.NodeSpec;
import io.pixstack.node.file.FileKinds;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Reads a {@code .json} topology into the nodes of generation 4 that the course's generator makes from it. */
final class JSONTopology {
    private enum Type {
        HOST,
        ROUTER
    }

    private static final OptionType<List<ConfigValue>> LIST = OptionType.listOf(OptionType.ANY);

    private static final Option<List<ConfigValue>> NODES = Option.required("nodes", LIST, "the hosts and routers");
    private static final Option<List<ConfigValue>> NETWORKS =
            Option.required("networks", LIST, "the subnets that join them");
    private static final Option<String> NAME = Option.required("name", FileKinds.NAME, "the node's name");
    private static final Option<Type> TYPE = Option.required("type", OptionType.oneOf(Type.class), "host or router");
    private static final Option<String> LABEL = Option.optional("name", OptionType.TEXT, "the network's name");
    private static final Option<List<ConfigValue>> LINKS = Option.required("links", LIST, "the nodes on this network");
    private static final Option<IPv4Prefix> PREFIX = Option.optional("prefix", OptionType.IPV4_PREFIX, "its addresses");

    /** Some of the course's files have this key, but routers on one network always advertise to each other. */
    private static final Option<List<ConfigValue>> ADVERTISERS =
            Option.optional("advertise-routes-from", LIST, "unused");

    /** Each node on a network lists all the others, so their number grows with the square of its size. */
    private static final int MAX_NEIGHBORS = 1_000_000;

    private record Declared(
            String name,
            Type type,
            List<LNXNode.Interface> interfaces,
            List<LNXNode.Neighbor> routers,
            Location location) {}

    private record Member(Declared node, LNXNode.Neighbor seen) {}

    private final Map<String, Declared> nodes = new LinkedHashMap<>();
    private int nextPort = NetTopology.FIRST_PORT;
    private int nextSubnet;
    private long neighbors;

    private JSONTopology() {}

    static List<LNXNode> parse(ConfigValue written) {
        Options file = read(written, List.of(NODES, NETWORKS));
        JSONTopology topology = new JSONTopology();
        file.get(NODES).forEach(topology::addNode);
        if (topology.nodes.isEmpty()) {
            throw file.error(NODES, "there are no nodes; list them, each with a name and a type");
        }
        file.get(NETWORKS).forEach(topology::addNetwork);
        return topology.nodes.values().stream().map(JSONTopology::finish).toList();
    }

    private void addNode(ConfigValue written) {
        Options node = read(written, List.of(NAME, TYPE));
        String name = node.get(NAME);
        Declared first = nodes.putIfAbsent(
                name, new Declared(name, node.get(TYPE), new ArrayList<>(), new ArrayList<>(), node.location(NAME)));
        if (first != null) {
            throw node.error(
                    NAME,
                    "the node " + Text.quote(name) + " is also on line "
                            + first.location().line() + "; rename or remove one");
        }
    }

    private void addNetwork(ConfigValue written) {
        Options network = read(written, List.of(LABEL, LINKS, PREFIX, ADVERTISERS));
        IPv4Prefix prefix = network.find(PREFIX).orElseGet(() -> nextPrefix(written));
        long size = network.get(LINKS).size();
        neighbors += size * (size - 1);
        if (neighbors > MAX_NEIGHBORS) {
            throw network.error(
                    LINKS,
                    "with these " + size + " nodes, all nodes together have more than " + MAX_NEIGHBORS
                            + " neighbours; put fewer on one network");
        }
        List<Member> members = new ArrayList<>();
        for (ConfigValue link : network.get(LINKS)) {
            members.add(member(link, prefix, members));
        }
        for (Member member : members) {
            List<Member> others = members.stream()
                    .filter(other -> !other.seen().equals(member.seen()))
                    .toList();
            List<LNXNode.Interface> interfaces = member.node().interfaces();
            interfaces.add(new LNXNode.Interface(
                    "if" + interfaces.size(),
                    new InterfaceAddress(member.seen().address(), prefix),
                    member.seen().socket(),
                    others.stream().map(Member::seen).toList(),
                    member.seen().location()));
            others.stream()
                    .filter(other -> other.node().type() == Type.ROUTER)
                    .forEach(router -> member.node().routers().add(router.seen()));
        }
    }

    private IPv4Prefix nextPrefix(ConfigValue network) {
        if (nextSubnet > 255) {
            throw network.error("10.0.0.0/24 to 10.255.0.0/24 are used up; give this network a 'prefix'");
        }
        return IPv4Prefix.parse("10." + nextSubnet++ + ".0.0/24");
    }

    private Member member(ConfigValue link, IPv4Prefix prefix, List<Member> earlier) {
        String name = FileKinds.NAME.parse(link);
        Declared node = nodes.get(name);
        if (node == null) {
            throw link.error("unknown node " + Text.quote(name) + "; " + Text.suggest(name, nodes.keySet()));
        }
        if (earlier.stream().anyMatch(other -> other.node().name().equals(name))) {
            throw link.error(name + " is on this network twice; remove one");
        }
        int host = earlier.size() + 1;
        if (host >= Integer.toUnsignedLong(~prefix.mask())) {
            throw link.error(prefix + " has no address left for " + name + "; give the network a shorter 'prefix'");
        }
        IPv4Address address = new IPv4Address(prefix.network().bits() + host);
        if (!address.isUnicast() || address.isLoopback()) {
            throw link.error(address + " cannot be a node's address; give the network a 'prefix' such as 10.0.0.0/24");
        }
        if (nextPort > NetTopology.LAST_PORT) {
            throw link.error("there is no UDP port left for " + name + "; use fewer interfaces");
        }
        return new Member(node, new LNXNode.Neighbor(address, new HostPort("127.0.0.1", nextPort++), link.location()));
    }

    /** People add keys of their own, such as remarks. Those are passed over, unless they look like a slip of the pen. */
    private static Options read(ConfigValue written, List<Option<?>> declared) {
        if (!(written instanceof ConfigValue.Mapping mapping)) {
            return Options.parse(written, declared);
        }
        List<String> names = declared.stream().map(Option::name).toList();
        List<ConfigValue.Entry> meant = mapping.entries().stream()
                .filter(entry -> Text.suggest(entry.key().text().strip(), names).endsWith("?"))
                .toList();
        return Options.parse(new ConfigValue.Mapping(mapping.location(), meant), declared);
    }

    private static LNXNode finish(Declared node) {
        if (node.interfaces().isEmpty()) {
            throw new BadInputException(
                    node.location(), node.name() + " is on no network; add it to a network's 'links', or remove it");
        }
        boolean isRouter = node.type() == Type.ROUTER;
        List<NodeSpec.StaticRoute> routes = node.routers().stream()
                .limit(isRouter ? 0 : 1)
                .map(router -> new NodeSpec.StaticRoute(IPv4Prefix.DEFAULT, router.address(), router.location()))
                .toList();
        Optional<LNXNode.RIP> rip =
                isRouter ? Optional.of(LNXNode.RIP.to(node.routers(), node.location())) : Optional.empty();
        return new LNXNode(node.name(), Generation.FOURTH, node.interfaces(), rip, routes, node.location());
    }
}

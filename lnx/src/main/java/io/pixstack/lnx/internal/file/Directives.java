package io.pixstack.lnx.internal.file;

import io.pixstack.api.address.HostPort;
import io.pixstack.api.address.IPv4Address;
import io.pixstack.api.address.IPv4Prefix;
import io.pixstack.api.config.ConfigValue;
import io.pixstack.api.config.OptionType;
import io.pixstack.api.util.Text;
import io.pixstack.node.NodeSpec;
import io.pixstack.node.file.FileKinds;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Reads a node file of generation 4. The order of its lines does not matter. */
final class Directives {
    static final List<String> KEYWORDS = List.of("interface", "neighbor", "routing", "route", "rip", "tcp");

    private static final List<String> RIP_KEYWORDS =
            List.of("advertise-to", "periodic-update-rate", "route-timeout-threshold", "originate");
    private static final List<String> TCP_KEYWORDS = List.of("rto-min", "rto-max");
    private static final OptionType<Integer> POSITIVE = OptionType.integer(1, Integer.MAX_VALUE);

    private final Map<String, LNXNode.Interface> interfaces = new LinkedHashMap<>();
    private final Map<IPv4Address, Line> neighbors = new HashMap<>();
    private final List<NodeSpec.StaticRoute> routes = new ArrayList<>();
    private final Map<IPv4Address, Line> advertiseTo = new LinkedHashMap<>();
    private final List<ConfigValue> originate = new ArrayList<>();
    private final Map<String, ConfigValue> timers = new LinkedHashMap<>();
    private @Nullable Line routing;

    private Directives() {}

    static LNXNode parse(List<Line> lines, String name) {
        Directives file = new Directives();
        lines.forEach(line -> requireOneOf(line, 0, KEYWORDS));
        lines.stream().filter(line -> line.keyword(0).equals("interface")).forEach(file::addInterface);
        if (file.interfaces.isEmpty()) {
            throw lines.get(0).error("this node has no interface; add 'interface NAME ADDRESS/LENGTH HOST:PORT'");
        }
        lines.forEach(file::add);
        return new LNXNode(
                name,
                Generation.FOURTH,
                List.copyOf(file.interfaces.values()),
                file.rip(),
                file.routes,
                lines.get(0).location());
    }

    private void add(Line line) {
        switch (line.keyword(0)) {
            case "neighbor" -> addNeighbor(line);
            case "routing" -> setRouting(line);
            case "route" -> {
                line.require("route PREFIX via ADDRESS");
                routes.add(new NodeSpec.StaticRoute(line.get(1, IPv4Prefix::parse), line.host(3), line.location()));
            }
            case "rip" -> addRIP(line);
            case "tcp" -> {
                line.require("tcp " + requireOneOf(line, 1, TCP_KEYWORDS) + " MICROSECONDS");
                line.get(2, POSITIVE::parse);
            }
            default -> {}
        }
    }

    private void addInterface(Line line) {
        line.require("interface NAME ADDRESS/LENGTH HOST:PORT");
        String name = line.get(1, FileKinds.NAME::parse);
        LNXNode.Interface added = new LNXNode.Interface(
                name,
                line.get(2, FileKinds::interfaceAddress),
                line.get(3, HostPort::parse),
                new ArrayList<>(),
                line.location());
        LNXNode.Interface first = interfaces.putIfAbsent(name, added);
        if (first != null) {
            throw line.error("the interface " + Text.quote(name) + " is also on line "
                    + first.location().line() + "; rename or remove one");
        }
    }

    private void addNeighbor(Line line) {
        line.require("neighbor ADDRESS at HOST:PORT via INTERFACE");
        IPv4Address address = line.host(1);
        String name = line.words().get(5);
        LNXNode.Interface via = interfaces.get(name);
        if (via == null) {
            throw line.error("unknown interface " + Text.quote(name) + "; " + Text.suggest(name, interfaces.keySet()));
        }
        if (address.equals(via.address().address())) {
            throw line.error(address + " is this node's own address; write the neighbour's");
        }
        if (!via.address().prefix().contains(address)) {
            throw line.error(address + " is outside " + via.address().prefix() + ", the subnet of " + name
                    + "; correct the address or the interface");
        }
        Line first = neighbors.putIfAbsent(address, line);
        if (first != null) {
            throw line.error("the neighbour " + address + " is also on line "
                    + first.location().line() + "; remove one");
        }
        via.neighbors().add(new LNXNode.Neighbor(address, line.get(3, HostPort::parse), line.location()));
    }

    private void setRouting(Line line) {
        line.require("routing " + requireOneOf(line, 1, List.of("static", "rip")));
        if (routing != null && !routing.keyword(1).equals(line.keyword(1))) {
            throw line.error(
                    "line " + routing.location().line() + " says 'routing " + routing.keyword(1) + "'; remove one");
        }
        routing = line;
    }

    private void addRIP(Line line) {
        switch (requireOneOf(line, 1, RIP_KEYWORDS)) {
            case "advertise-to" -> {
                line.require("rip advertise-to ADDRESS");
                advertiseTo.putIfAbsent(line.host(2), line);
            }
            case "originate" -> {
                line.require("rip originate prefix PREFIX");
                originate.add(line.value(line.get(3, IPv4Prefix::parse)));
            }
            case "periodic-update-rate" -> setTimer("update", line);
            default -> setTimer("timeout", line);
        }
    }

    private void setTimer(String option, Line line) {
        line.require("rip " + line.keyword(1) + " MILLISECONDS");
        ConfigValue first = timers.putIfAbsent(option, line.value(line.get(2, POSITIVE::parse) + "ms"));
        if (first != null) {
            throw line.error("'" + line.keyword(1) + "' is also on line "
                    + first.location().line() + "; remove one");
        }
    }

    private Optional<LNXNode.RIP> rip() {
        List<ConfigValue> peers = new ArrayList<>();
        advertiseTo.forEach((address, line) -> {
            if (!neighbors.containsKey(address)) {
                throw line.error(address + " is not a neighbour; add a 'neighbor' line for it, or correct the address");
            }
            peers.add(line.value(address));
        });
        return Optional.ofNullable(routing)
                .filter(line -> line.keyword(1).equals("rip"))
                .map(line -> new LNXNode.RIP(peers, originate, timers, line.location()));
    }

    private static String requireOneOf(Line line, int index, List<String> choices) {
        String word = line.keyword(index);
        if (!choices.contains(word)) {
            throw line.error((word.isEmpty()
                            ? "this line ends too soon"
                            : "unknown word " + Text.quote(line.words().get(index)))
                    + "; " + Text.suggest(word, choices));
        }
        return word;
    }
}

package io.pixstack.node.lab.internal.network;

import io.pixstack.api.RouteTable;
import io.pixstack.api.address.Address;
import io.pixstack.api.address.AddressType;
import io.pixstack.api.address.IPv4Address;
import io.pixstack.api.config.BadInputException;
import io.pixstack.api.config.Location;
import io.pixstack.api.util.Text;
import io.pixstack.node.NodeDirectory;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Stream;

/** A lab's nodes, by name and by address. */
public final class LabNodes {
    private final Map<String, LabNode> byName = new LinkedHashMap<>();
    private final Map<String, List<Address>> addresses = new HashMap<>();
    private final Map<Address, LabNode> byAddress = new HashMap<>();
    private final Consumer<String> warnings;

    public LabNodes(Consumer<String> warnings) {
        this.warnings = warnings;
    }

    public void add(LabNode node) {
        Location location = node.spec().location();
        if (byName.putIfAbsent(node.name(), node) != null) {
            throw new BadInputException(
                    location, "two nodes are named " + Text.quote(node.name()) + "; give each a name of its own");
        }
        List<Address> own = node.node().addresses();
        addresses.put(node.name(), own);
        for (Address address : own) {
            LabNode first = byAddress.putIfAbsent(address, node);
            if (first != null && address.isUnicast()) {
                warnings.accept(AddressClashes.warning(first.name(), node.spec(), address));
            }
        }
    }

    public List<LabNode> all() {
        return List.copyOf(byName.values());
    }

    /** Returns the node with this name or address, or refuses with the nearest name. */
    public LabNode get(String word) {
        LabNode named = byName.get(word);
        if (named != null) {
            return named;
        }
        return byName.values().stream()
                .filter(node -> addressWritten(node, word).isPresent())
                .findFirst()
                .orElseThrow(() -> new BadInputException(
                        "unknown node " + Text.quote(word) + "; " + Text.suggest(word, byName.keySet())));
    }

    /** Returns the address of a node that a word spells, unless the word is its name. */
    public Optional<Address> addressWritten(LabNode node, String word) {
        return addressesOf(node)
                .filter(address ->
                        !word.equals(node.name()) && address.toString().equalsIgnoreCase(word))
                .findFirst();
    }

    /** Returns the name of the node that has an address, or else the address. */
    public String describe(Address address) {
        LabNode node = byAddress.get(address);
        return node == null ? address.toString() : node.name();
    }

    /**
     * Returns the addresses at which one node might reach another, best first. They are of the same kind as {@code
     * usual}, which is the only one if there is no route to any.
     */
    public List<Address> routedAddresses(LabNode from, LabNode to, Address usual) {
        if (!(usual instanceof IPv4Address first)) {
            return List.of(usual);
        }
        RouteTable routes = from.node().stack().routes();
        List<Address> routed = new ArrayList<>(2);
        if (routes.lookup(first.bits()) != null) {
            routed.add(usual);
        }
        for (Address other : addresses.getOrDefault(to.name(), List.of())) {
            if (other instanceof IPv4Address ip && !routed.contains(ip) && routes.lookup(ip.bits()) != null) {
                routed.add(ip);
            }
        }
        return routed.isEmpty() ? List.of(usual) : routed;
    }

    /** Returns the names as one node's console sees them. */
    public NodeDirectory seenFrom(LabNode asker) {
        return new NodeDirectory() {
            @Override
            public List<String> names() {
                return List.copyOf(byName.keySet());
            }

            @Override
            public <A extends Address> Optional<A> addressOf(String name, AddressType<A> type) {
                LabNode node = byName.get(name);
                if (node == null) {
                    return Optional.empty();
                }
                return addressesOf(node)
                        .flatMap(address -> as(type, address).stream())
                        .findFirst()
                        .flatMap(usual ->
                                as(type, routedAddresses(asker, node, usual).get(0)));
            }

            @Override
            public Optional<String> nameOf(Address address) {
                return Optional.ofNullable(byAddress.get(address)).map(LabNode::name);
            }
        };
    }

    private Stream<Address> addressesOf(LabNode node) {
        return addresses.getOrDefault(node.name(), List.of()).stream();
    }

    /** Returns an address with its precise type, if it is of that type. A stopped node cannot be asked. */
    private static <A extends Address> Optional<A> as(AddressType<A> type, Address address) {
        try {
            return Optional.of(type.parse(address.toString())).filter(address::equals);
        } catch (BadInputException otherType) {
            return Optional.empty();
        }
    }
}

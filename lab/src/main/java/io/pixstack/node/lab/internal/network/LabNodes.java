package io.pixstack.node.lab.internal.network;

import io.pixstack.api.Controls;
import io.pixstack.api.InterfaceListener;
import io.pixstack.api.RouteTable;
import io.pixstack.api.StackInterface;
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
    private static final int AX25_HARDWARE = 3;

    private final Map<String, List<Address>> callsigns = new HashMap<>();
    private final Map<String, LabNode> byName = new LinkedHashMap<>();
    private final Map<String, List<Address>> addresses = new HashMap<>();
    private final Map<Address, LabNode> byAddress = new HashMap<>();
    private final Map<Address, LabNode> fixed = new HashMap<>();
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
        for (Address address : node.node().addresses()) {
            LabNode first = fixed.get(address);
            if (first != null && address.isUnicast() && !isAuto(node, address)) {
                warnings.accept(AddressClashes.warning(first.name(), node.spec(), address));
            } else if (!isAuto(node, address)) {
                fixed.put(address, node);
            }
        }
        callsigns.put(
                node.name(),
                node.node().stack().interfaces().stream()
                        .map(StackInterface::link)
                        .filter(link ->
                                link.xControl(Controls.ARP_HARDWARE_TYPE).equals(Optional.of(AX25_HARDWARE)))
                        .<Address>flatMap(
                                link -> link.xControl(link.addressType().localAddress()).stream())
                        .toList());
        follow(node);
        node.whenRestarted(() -> follow(node));
    }

    /** Keeps up with a running node's addresses. */
    private void follow(LabNode node) {
        readAddresses(node);
        node.node().stack().addListener(new InterfaceListener() {
            @Override
            public void addressChanged(StackInterface changed) {
                readAddresses(node);
            }
        });
    }

    private void readAddresses(LabNode node) {
        List<Address> own = node.node().addresses();
        List<Address> former = addresses.put(node.name(), own);
        own.forEach(address -> byAddress.putIfAbsent(address, node));
        for (Address left : former == null ? List.<Address>of() : former) {
            if (!own.contains(left) && byAddress.remove(left, node)) {
                byName.values().stream()
                        .filter(other -> has(other, left))
                        .findFirst()
                        .ifPresent(other -> byAddress.put(left, other));
            }
        }
    }

    /** Returns whether a node has an address now, or had it when it stopped. */
    public boolean has(LabNode node, Address address) {
        return addresses.getOrDefault(node.name(), List.of()).contains(address);
    }

    /** The nodes settle a clash over such an address themselves. */
    private static boolean isAuto(LabNode node, Address address) {
        return node.node().stack().interfaces().stream()
                .filter(StackInterface::hasAutoAddress)
                .anyMatch(each -> each.address().orElseThrow().address().equals(address));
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
                .filter(address -> !word.equals(node.name()) && spells(word, address))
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
        if (!(usual instanceof IPv4Address earlier)) {
            return List.of(usual);
        }
        IPv4Address first = has(to, earlier)
                ? earlier
                : addressesOf(to)
                        .flatMap(address -> as(IPv4Address.TYPE, address).stream())
                        .findFirst()
                        .orElse(earlier);
        RouteTable routes = from.node().stack().routes();
        List<Address> routed = new ArrayList<>(2);
        if (routes.lookup(first.bits()) != null) {
            routed.add(first);
        }
        for (Address other : addresses.getOrDefault(to.name(), List.of())) {
            if (other instanceof IPv4Address ip && !routed.contains(ip) && routes.lookup(ip.bits()) != null) {
                routed.add(ip);
            }
        }
        return routed.isEmpty() ? List.of(first) : routed;
    }

    /** Returns the names as one node's console sees them. */
    public NodeDirectory seenFrom(LabNode asker) {
        return new NodeDirectory() {
            @Override
            public List<String> names() {
                return Stream.concat(
                                byName.keySet().stream(),
                                byName.values().stream()
                                        .flatMap(LabNodes.this::callsignsOf)
                                        .map(Object::toString))
                        .distinct()
                        .toList();
            }

            @Override
            public <A extends Address> Optional<A> addressOf(String name, AddressType<A> type) {
                LabNode node = byName.get(name);
                return node != null ? ofNode(node, type) : ofCallsign(name, type);
            }

            private <A extends Address> Optional<A> ofCallsign(String word, AddressType<A> type) {
                for (LabNode node : byName.values()) {
                    Optional<Address> callsign =
                            callsignsOf(node).filter(each -> spells(word, each)).findFirst();
                    if (callsign.isPresent()) {
                        return as(type, callsign.get()).or(() -> ofNode(node, type));
                    }
                }
                return Optional.empty();
            }

            private <A extends Address> Optional<A> ofNode(LabNode node, AddressType<A> type) {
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

    private Stream<Address> callsignsOf(LabNode node) {
        return callsigns.getOrDefault(node.name(), List.of()).stream();
    }

    /** An SSID of 0 is not printed, but may be typed. */
    private static boolean spells(String word, Address address) {
        return word.equalsIgnoreCase(address.toString()) || word.equalsIgnoreCase(address + "-0");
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

package io.pixstack.node;

import io.pixstack.api.address.IPv4Address;
import io.pixstack.api.address.IPv4Prefix;
import io.pixstack.api.plugin.ProtocolProvider;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * What a node is meant to be made of, with what only building it shows. It names no running object, so two nodes' can be
 * compared on any thread.
 *
 * @param added the interfaces that came after the spec's, as by {@code add}
 * @param protocols the implied ones too, in the order in which they are made
 * @param tncs the TNC of each interface that has one, by the interface's name
 */
record Blueprint(NodeSpec spec, List<NodeSpec.Interface> added, List<Protocol> protocols, Map<String, String> tncs) {
    /** @param dependencies what its provider listed, with a {@link Held} for each part of the node */
    record Protocol(NodeSpec.Part<ProtocolProvider> part, List<?> dependencies) {
        String name() {
            return part.provider().name();
        }

        Stream<Held> held() {
            return dependencies.stream().filter(Held.class::isInstance).map(Held.class::cast);
        }
    }

    /** A part of the node that a protocol keeps hold of. */
    record Held(Kind kind, String name) {}

    enum Kind {
        INTERFACE,
        LINK,
        ADDRESS,
        PROTOCOL
    }

    List<NodeSpec.Interface> interfaces() {
        return Stream.concat(spec.interfaces().stream(), added.stream()).toList();
    }

    Optional<NodeSpec.Interface> findInterface(String name) {
        return interfaces().stream().filter(each -> each.name().equals(name)).findFirst();
    }

    Optional<Protocol> findProtocol(String name) {
        return protocols.stream().filter(each -> each.name().equals(name)).findFirst();
    }

    /** Returns the static routes' gateways for each prefix, the preferred first. */
    Map<IPv4Prefix, List<IPv4Address>> gateways() {
        return spec.routes().stream()
                .collect(Collectors.groupingBy(
                        NodeSpec.StaticRoute::to,
                        LinkedHashMap::new,
                        Collectors.mapping(NodeSpec.StaticRoute::via, Collectors.toList())));
    }

    /** Returns the interface whose options hold for this one's device: the first of those that share a TNC. */
    String deviceOwner(String name) {
        return interfaces().stream()
                .map(NodeSpec.Interface::name)
                .filter(other -> tncs.containsKey(other) && tncs.get(other).equals(tncs.get(name)))
                .findFirst()
                .orElse(name);
    }
}

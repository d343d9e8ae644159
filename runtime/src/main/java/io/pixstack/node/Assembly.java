package io.pixstack.node;

import io.pixstack.api.BottomLayer;
import io.pixstack.api.Component;
import io.pixstack.api.Context;
import io.pixstack.api.NetworkStack;
import io.pixstack.api.Protocol;
import io.pixstack.api.StackInterface;
import io.pixstack.api.address.IPv4Address;
import io.pixstack.api.address.InterfaceAddress;
import io.pixstack.api.device.DeviceSpec;
import io.pixstack.api.plugin.LayerProvider;
import io.pixstack.api.plugin.LayerSetup;
import io.pixstack.api.plugin.ProtocolProvider;
import io.pixstack.node.observe.NodeView;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;

/** Makes a node's layers and protocols from their specs, takes them away again, and keeps the list of them. */
final class Assembly {
    private final NetworkStack stack;
    private final List<NodeView.Part> parts = new ArrayList<>();
    private final NodeView view;

    /** The bottom layers of interfaces that are between their old upper layers and their new ones. */
    private final Map<String, BottomLayer<?>> keptOpen = new HashMap<>();

    /** The interfaces that were disabled when they were taken away, and must not come back on the air. */
    private final Set<String> disabled = new HashSet<>();

    private final Map<String, String> tncs = new HashMap<>();

    Assembly(NetworkStack stack) {
        this.stack = stack;
        this.view = new NodeView(stack, parts);
    }

    NodeView view() {
        return view;
    }

    /** Returns the TNC of each interface that has one. */
    Map<String, String> tncs() {
        return Map.copyOf(tncs);
    }

    /** Builds an interface, on its earlier bottom layer if that was kept open. If it fails, it closes what it made. */
    void addInterface(NodeSpec.Interface wanted) {
        String name = wanted.name();
        BottomLayer<?> bottom = keptOpen.get(name);
        List<Protocol<?>> layers = new ArrayList<>();
        int partsBefore = parts.size();
        try {
            if (bottom == null) {
                int devicesBefore = stack.devices().size();
                stackUp(wanted, layers);
                tncs.remove(name);
                stack.devices().stream()
                        .skip(devicesBefore)
                        .filter(DeviceSpec.TNC.class::isInstance)
                        .forEach(tnc -> tncs.put(name, tnc.name()));
            } else {
                layers.add(bottom);
                stack.reuse(bottom, () -> stackUp(wanted, layers));
            }
        } catch (RuntimeException | Error e) {
            if (!isAdded(name, layers)) {
                closeOrphans(layers.subList(bottom == null ? 0 : 1, layers.size()), e);
                parts.subList(partsBefore, parts.size()).clear();
            }
            throw e;
        } finally {
            if (isAdded(name, layers)) {
                keptOpen.remove(name);
            }
        }
    }

    /** @param keepDevice whether the bottom layer should stay open for the next interface of this name, if it can */
    void removeInterface(String name, boolean keepDevice) {
        stack.findInterface(name).ifPresent(removed -> {
            if (removed.isEnabled()) {
                disabled.remove(name);
            } else {
                disabled.add(name);
            }
            if (keepDevice && removed.layers().get(0) instanceof BottomLayer<?> bottom) {
                keptOpen.put(name, bottom);
                stack.removeInterfaceAboveBottom(removed);
            } else {
                stack.removeInterface(removed);
            }
            parts.removeIf(part ->
                    part.interfaceName().equals(name) && !part.component().equals(keptOpen.get(name)));
        });
    }

    /** Gives a running interface the address that its spec has. */
    void readdress(NodeSpec.Interface wanted) {
        stack.findInterface(wanted.name())
                .ifPresent(running -> wanted.location().attempt(() -> {
                    running.setAddress(wanted.address());
                    return running;
                }));
    }

    /** Moves any automatic address that a static route takes for a neighbour's. */
    void avoidGateways(NodeSpec spec) {
        Predicate<IPv4Address> isGateway =
                address -> spec.routes().stream().anyMatch(route -> route.via().equals(address));
        stack.interfaces().stream()
                .filter(each -> each.address()
                        .map(InterfaceAddress::address)
                        .filter(isGateway)
                        .isPresent())
                .forEach(each -> each.moveAddress(isGateway));
    }

    /** Closes the bottom layers that no interface has taken. The stack does it, since it outlives their faults. */
    void closeKeptOpen() {
        keptOpen.keySet()
                .forEach(name -> parts.removeIf(part -> part.interfaceName().equals(name)));
        List<BottomLayer<?>> closing = List.copyOf(keptOpen.values());
        keptOpen.clear();
        closing.forEach(bottom -> stack.remove(stack.add(bottom)));
    }

    Blueprint.Protocol addProtocol(NodeSpec.Part<ProtocolProvider> part) {
        return part.location().attempt(() -> {
            Component component = part.provider().create(stack, part.options());
            try {
                return new Blueprint.Protocol(
                        part,
                        part.provider().dependencies(stack, part.options()).stream()
                                .map(this::named)
                                .toList());
            } finally {
                parts.add(new NodeView.Part("", part.provider(), part.options(), stack.add(component)));
            }
        });
    }

    void removeProtocol(String name) {
        findProtocol(name).ifPresent(part -> {
            parts.remove(part);
            stack.remove(part.component());
        });
    }

    Optional<NodeView.Part> findProtocol(String name) {
        return parts.stream()
                .filter(part ->
                        part.interfaceName().isEmpty() && part.provider().name().equals(name))
                .findFirst();
    }

    /** Puts the parts in a blueprint's order, which decides the node's first address and who answers a command. */
    void arrange(Blueprint blueprint) {
        Map<PartName, NodeView.Part> present = PartName.index(parts);
        parts.clear();
        PartName.index(blueprint).forEach((name, spec) -> {
            NodeView.Part part = present.remove(name);
            if (part != null) {
                parts.add(new NodeView.Part(part.interfaceName(), part.provider(), spec.options(), part.component()));
            }
        });
        parts.addAll(present.values());
        stack.putFirst(
                blueprint.interfaces().stream()
                        .flatMap(each -> stack.findInterface(each.name()).stream())
                        .toList(),
                parts.stream()
                        .filter(part -> part.interfaceName().isEmpty())
                        .map(NodeView.Part::component)
                        .toList());
    }

    /** Forgets what it knew of interfaces that are gone for good. */
    void forgetRemoved() {
        disabled.clear();
        tncs.keySet().removeIf(name -> stack.findInterface(name).isEmpty());
    }

    private void stackUp(NodeSpec.Interface wanted, List<Protocol<?>> layers) {
        for (NodeSpec.Part<LayerProvider> layer :
                wanted.layers().subList(layers.size(), wanted.layers().size())) {
            layers.add(layer.location().attempt(() -> createLayer(wanted, layers)));
        }
        var unused = wanted.location()
                .attempt(() ->
                        stack.addInterface(wanted.name(), wanted.address(), layers, !disabled.contains(wanted.name())));
    }

    private Protocol<?> createLayer(NodeSpec.Interface wanted, List<Protocol<?>> below) {
        int index = below.size();
        NodeSpec.Part<LayerProvider> part = wanted.layers().get(index);
        Context context = stack.context()
                .forInterface(wanted.name())
                .forLayer(part.provider().name());
        LayerSetup setup = index == 0
                ? new LayerSetup(context, part.options())
                : new LayerSetup(
                        context,
                        part.options(),
                        below.get(index - 1),
                        wanted.layers().get(index - 1).provider().name());
        Protocol<?> layer = part.provider().create(setup);
        parts.add(new NodeView.Part(wanted.name(), part.provider(), part.options(), layer));
        return layer;
    }

    private boolean isAdded(String name, List<Protocol<?>> layers) {
        return stack.findInterface(name)
                .filter(found -> found.layers().equals(layers))
                .isPresent();
    }

    private static void closeOrphans(List<Protocol<?>> layers, Throwable failure) {
        for (int i = layers.size() - 1; i >= 0; i--) {
            try {
                layers.get(i).close();
            } catch (RuntimeException e) {
                failure.addSuppressed(e);
            }
        }
    }

    private Object named(Object dependency) {
        for (StackInterface each : stack.interfaces()) {
            if (dependency.equals(each)) {
                return new Blueprint.Held(Blueprint.Kind.INTERFACE, each.name());
            } else if (each.layers().stream().anyMatch(dependency::equals)) {
                return new Blueprint.Held(Blueprint.Kind.LINK, each.name());
            } else if (each.address().filter(dependency::equals).isPresent()) {
                return new Blueprint.Held(Blueprint.Kind.ADDRESS, each.name());
            }
        }
        return parts.stream()
                .filter(part -> dependency.equals(part.component()))
                .<Object>map(part -> new Blueprint.Held(
                        Blueprint.Kind.PROTOCOL, part.provider().name()))
                .findFirst()
                .orElse(dependency);
    }
}

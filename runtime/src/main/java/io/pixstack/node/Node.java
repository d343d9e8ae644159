package io.pixstack.node;

import io.pixstack.api.Component;
import io.pixstack.api.Context;
import io.pixstack.api.Environment;
import io.pixstack.api.InterfaceListener;
import io.pixstack.api.NetworkStack;
import io.pixstack.api.Protocol;
import io.pixstack.api.StackInterface;
import io.pixstack.api.address.Address;
import io.pixstack.api.address.AddressType;
import io.pixstack.api.address.IPv4Address;
import io.pixstack.api.address.InterfaceAddress;
import io.pixstack.api.address.NoAddress;
import io.pixstack.api.config.BadInputException;
import io.pixstack.api.config.Location;
import io.pixstack.api.config.Options;
import io.pixstack.api.device.DeviceException;
import io.pixstack.api.plugin.LayerProvider;
import io.pixstack.api.plugin.LayerSetup;
import io.pixstack.api.plugin.ProtocolProvider;
import io.pixstack.api.plugin.Transport;
import io.pixstack.node.observe.NodeView;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The stack that a {@link NodeSpec} describes, built in some environment. It belongs to that environment's thread. */
public final class Node implements AutoCloseable {
    /**
     * What {@link #check} found.
     *
     * @param description the stack, as lines for people
     * @param warnings what its layers warned of while they were built
     */
    public record Checked(List<String> description, List<String> warnings) {}

    private final NodeSpec spec;
    private final NetworkStack stack;
    private final List<NodeView.Part> parts = new ArrayList<>();
    private final List<CompletableFuture<?>> commands = new ArrayList<>();

    private final InterfaceListener renewal = new Renewal();
    private final NodeView view;
    private final boolean takesNewLinks;
    private @Nullable Plugins plugins;

    private Node(NodeSpec spec, Environment environment) {
        takesNewLinks = environment.takesNewLinks();
        this.spec = spec;
        this.stack = new NetworkStack(spec.name(), environment);
        this.view = new NodeView(stack, parts);
    }

    /**
     * Builds a node, on the environment's thread: interfaces, implied protocols, listed protocols, and then routes. If
     * it fails, it closes what it had opened.
     *
     * @param plugins where to look for implied protocols
     * @throws BadInputException with the file and line of the part that was refused
     * @throws DeviceException if a device cannot be opened
     */
    public static Node build(NodeSpec spec, Plugins plugins, Environment environment) {
        return assemble(spec, environment, node -> {
            node.plugins = plugins;
            spec.interfaces().forEach(node::addInterface);
            node.addProtocols(plugins);
            spec.routes().forEach(node::addRoute);
        });
    }

    /**
     * Builds a node on devices that do nothing, describes it and closes it.
     *
     * @throws BadInputException as {@link #build} would
     */
    public static Checked check(NodeSpec spec, Plugins plugins) {
        return NodeCheck.run(spec, plugins);
    }

    static Node assemble(NodeSpec spec, Environment environment, Consumer<Node> assembly) {
        Node node = new Node(spec, environment);
        try {
            at(spec.location(), () -> assembly.accept(node));
            return node;
        } catch (RuntimeException | Error e) {
            node.close();
            throw e;
        }
    }

    public String name() {
        return spec.name();
    }

    public NodeSpec spec() {
        return spec;
    }

    public NetworkStack stack() {
        return stack;
    }

    /** Returns the node's first address of a type. */
    public <A extends Address> Optional<A> address(AddressType<A> type) {
        if (type.equals(IPv4Address.TYPE)) {
            return ipAddresses().findFirst().map(address -> type.parse(address.toString()));
        }
        return Stream.concat(stack.components().stream(), layers())
                .flatMap(part -> part.xControl(type.localAddress()).stream())
                .findFirst();
    }

    /** Returns every address that the node has: those of IP, then those of other networks, then those of its links. */
    public List<Address> addresses() {
        Set<Address> all = new LinkedHashSet<>();
        ipAddresses().forEach(all::add);
        stack.components()
                .forEach(each -> each.xControl(Transport.QUERY).ifPresent(transport -> all.add(transport.address())));
        layers().forEach(layer ->
                layer.xControl(layer.addressType().localAddress()).ifPresent(all::add));
        all.removeIf(NoAddress.class::isInstance);
        return List.copyOf(all);
    }

    /**
     * Builds an interface and adds it to the running node. If that fails, the node is left as it was.
     *
     * @throws BadInputException if its layers do not fit
     * @throws DeviceException if its device cannot be opened
     */
    public void addInterface(NodeSpec.Interface wanted) {
        List<Protocol<?>> layers = new ArrayList<>();
        try {
            for (NodeSpec.Part<LayerProvider> layer : wanted.layers()) {
                at(layer.location(), () -> layers.add(createLayer(wanted, layers)));
            }
            at(wanted.location(), () -> stack.addInterface(wanted.name(), wanted.address(), layers));
        } catch (RuntimeException | Error e) {
            if (stack.findInterface(wanted.name()).isEmpty()) {
                closeOrphans(layers, e);
                parts.removeIf(part -> part.interfaceName().equals(wanted.name()));
            }
            throw e;
        }
    }

    /** Interrupts the console's commands, and closes the stack. */
    @Override
    public void close() {
        List.copyOf(commands).forEach(command -> command.cancel(false));
        stack.close();
    }

    /** Returns the node's parts, counters and tables. */
    public NodeView view() {
        return view;
    }

    /** Returns the plug-ins that it was built with; for a stack that a program assembled, those on the class path. */
    public Plugins plugins() {
        if (plugins == null) {
            plugins = Plugins.load();
        }
        return plugins;
    }

    /** Returns whether an interface that is added now can lead anywhere. In a lab, whose links are fixed, it cannot. */
    public boolean takesNewLinks() {
        return takesNewLinks;
    }

    void cancelOnClose(CompletableFuture<?> command) {
        commands.add(command);
        var unused = command.whenComplete((result, failure) -> commands.removeIf(CompletableFuture::isDone));
    }

    private Stream<IPv4Address> ipAddresses() {
        return stack.interfaces().stream()
                .flatMap(each -> each.address().stream())
                .map(InterfaceAddress::address);
    }

    private Stream<Protocol<?>> layers() {
        return stack.interfaces().stream().flatMap(each -> each.layers().stream());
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

    private static void closeOrphans(List<Protocol<?>> layers, Throwable failure) {
        for (int i = layers.size() - 1; i >= 0; i--) {
            try {
                layers.get(i).close();
            } catch (RuntimeException e) {
                failure.addSuppressed(e);
            }
        }
    }

    private void addProtocols(Plugins plugins) {
        Map<String, NodeSpec.Part<ProtocolProvider>> listed = new LinkedHashMap<>();
        spec.protocols().forEach(part -> listed.put(part.provider().name(), part));
        for (ProtocolProvider provider : plugins.protocols()) {
            if (provider.isImplied(stack)) {
                NodeSpec.Part<ProtocolProvider> part = listed.remove(provider.name());
                addProtocol(part != null ? part : new NodeSpec.Part<>(provider, Options.NONE, spec.location()));
            }
        }
        listed.values().forEach(this::addProtocol);
    }

    private void addProtocol(NodeSpec.Part<ProtocolProvider> part) {
        at(part.location(), () -> {
            Component component = stack.add(part.provider().create(stack, part.options()));
            parts.add(new NodeView.Part("", part.provider(), part.options(), component));
        });
        // Last among the listeners, it makes protocols anew only once the others have followed an address.
        stack.removeListener(renewal);
        stack.addListener(renewal);
    }

    private void addRoute(NodeSpec.StaticRoute route) {
        at(route.location(), () -> {
            stack.interfaces().stream()
                    .filter(each ->
                            each.address().map(InterfaceAddress::address).equals(Optional.of(route.via())))
                    .forEach(each -> each.moveAddress(address ->
                            spec.routes().stream().anyMatch(other -> other.via().equals(address))));
            if (ipAddresses().anyMatch(route.via()::equals)) {
                throw new BadInputException("the gateway " + route.via() + " is this node itself; name a neighbour");
            }
            stack.addBackupRoute(route.to(), route.via());
        });
    }

    private static void at(Location location, Runnable step) {
        location.attempt(() -> {
            step.run();
            return true;
        });
    }

    /** Closes the protocols that cannot follow an address before it changes, and makes them anew afterwards. */
    private final class Renewal implements InterfaceListener {
        /** One that the new address does not suit stays here, and is tried again at the next change. */
        private final List<NodeSpec.Part<ProtocolProvider>> closed = new ArrayList<>();

        @Override
        public void addressChanging(StackInterface changed) {
            for (int i = parts.size() - 1; i >= 0; i--) {
                NodeView.Part part = parts.get(i);
                if (part.interfaceName().isEmpty()
                        && part.provider() instanceof ProtocolProvider provider
                        && !provider.followsAddresses()) {
                    parts.remove(i);
                    stack.remove(part.component());
                    closed.add(
                            0,
                            new NodeSpec.Part<>(
                                    provider, part.options(), part.options().location()));
                }
            }
        }

        @Override
        public void addressChanged(StackInterface changed) {
            for (NodeSpec.Part<ProtocolProvider> part : List.copyOf(closed)) {
                try {
                    addProtocol(part);
                    closed.remove(part);
                } catch (BadInputException | DeviceException e) {
                    stack.context()
                            .forLayer(part.provider().name())
                            .warn(
                                    "has stopped, since the address of {} changed: {}",
                                    changed.name(),
                                    String.valueOf(e.getMessage()));
                }
            }
        }
    }
}

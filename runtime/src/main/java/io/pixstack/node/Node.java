package io.pixstack.node;

import io.pixstack.api.Environment;
import io.pixstack.api.NetworkStack;
import io.pixstack.api.Protocol;
import io.pixstack.api.address.Address;
import io.pixstack.api.address.AddressType;
import io.pixstack.api.address.IPv4Address;
import io.pixstack.api.address.InterfaceAddress;
import io.pixstack.api.address.NoAddress;
import io.pixstack.api.config.BadInputException;
import io.pixstack.api.config.Location;
import io.pixstack.api.config.Options;
import io.pixstack.api.device.DeviceException;
import io.pixstack.api.plugin.ProtocolProvider;
import io.pixstack.api.plugin.Transport;
import io.pixstack.node.internal.console.SettingListener;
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

    private final NetworkStack stack;
    private final Assembly assembly;
    private final Reloader reloader;
    private final ReloadQueue reloads = new ReloadQueue(this);
    private final List<CompletableFuture<?>> commands = new ArrayList<>();
    private final boolean takesNewLinks;
    private volatile @Nullable Plugins plugins;

    /** Whether a spec describes it, as opposed to a program's having filled its stack. */
    private volatile boolean described;

    private Node(NodeSpec spec, Environment environment) {
        takesNewLinks = environment.takesNewLinks();
        stack = new NetworkStack(spec.name(), environment);
        assembly = new Assembly(stack);
        reloader = new Reloader(assembly, new Blueprint(spec, List.of(), List.of(), Map.of()));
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
        return build(spec, List.of(), plugins, environment);
    }

    static Node build(NodeSpec spec, List<NodeSpec.Interface> added, Plugins plugins, Environment environment) {
        return assemble(spec, environment, node -> {
            node.plugins = plugins;
            node.described = true;
            spec.interfaces().forEach(node.assembly::addInterface);
            added.forEach(node.assembly::addInterface);
            node.assembly.avoidGateways(spec);
            node.reloader.setBlueprint(new Blueprint(spec, added, node.addProtocols(plugins), node.assembly.tncs()));
            node.reloader.followAddresses();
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

    static Node assemble(NodeSpec spec, Environment environment, Consumer<Node> filling) {
        Node node = new Node(spec, environment);
        try {
            at(spec.location(), () -> filling.accept(node));
            return node;
        } catch (RuntimeException | Error e) {
            node.close();
            throw e;
        }
    }

    public String name() {
        return stack.name();
    }

    /** Returns the spec that it was built from, or last reloaded with. */
    public NodeSpec spec() {
        return blueprint().spec();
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
        reloader.requireIdle();
        assembly.addInterface(wanted);
        Blueprint old = blueprint();
        reloader.setBlueprint(new Blueprint(
                old.spec(),
                Stream.concat(
                                old.added().stream().filter(each -> !each.name().equals(wanted.name())),
                                Stream.of(wanted))
                        .toList(),
                old.protocols(),
                assembly.tncs()));
    }

    /**
     * Gives the running node another spec of the same name, and leaves alone the parts that it does not change. The spec
     * is checked on the calling thread, which may read files, so do not call this on a live stack's own thread.
     *
     * @return a line for people about each change. It fails with {@link BadInputException} if the spec has a mistake, and
     *     then nothing has changed; or with {@link DeviceException} if a part could not be started, and then the node has
     *     gone back to what it had.
     */
    public CompletableFuture<List<String>> reload(NodeSpec wanted) {
        CompletableFuture<List<String>> result = stack.threads().newFuture();
        try {
            requireReloadable();
            ReloadPlan plan = ReloadPlan.of(blueprint(), wanted, plugins());
            var unused = stack.call(() -> {
                        cancelOnClose(result);
                        reloader.start(plan, result);
                        return true;
                    })
                    .exceptionally(result::completeExceptionally);
        } catch (BadInputException e) {
            result.completeExceptionally(e);
        }
        return result;
    }

    /** Interrupts the console's commands, and closes the stack. */
    @Override
    public void close() {
        List.copyOf(commands).forEach(command -> command.cancel(false));
        assembly.closeKeptOpen();
        stack.close();
    }

    /** Returns the node's parts, counters and tables. */
    public NodeView view() {
        return assembly.view();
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

    Blueprint blueprint() {
        return reloader.blueprint();
    }

    ReloadQueue reloads() {
        return reloads;
    }

    SettingListener settings() {
        return reloader::remember;
    }

    void requireReloadable() {
        if (!takesNewLinks) {
            throw new BadInputException(
                    "a lab's nodes and links are fixed when it starts; use 'set', or change its file, and start the lab again");
        } else if (!described) {
            throw new BadInputException(
                    "a program assembled this stack, so nothing says what its parts are; start it from a NodeSpec");
        }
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

    private List<Blueprint.Protocol> addProtocols(Plugins plugins) {
        List<Blueprint.Protocol> made = new ArrayList<>();
        Map<String, NodeSpec.Part<ProtocolProvider>> listed = new LinkedHashMap<>();
        spec().protocols().forEach(part -> listed.put(part.provider().name(), part));
        for (ProtocolProvider provider : plugins.protocols()) {
            if (provider.isImplied(stack)) {
                NodeSpec.Part<ProtocolProvider> part = listed.remove(provider.name());
                made.add(assembly.addProtocol(
                        part != null ? part : new NodeSpec.Part<>(provider, Options.NONE, spec().location())));
            }
        }
        listed.values().forEach(part -> made.add(assembly.addProtocol(part)));
        return List.copyOf(made);
    }

    private void addRoute(NodeSpec.StaticRoute route) {
        at(route.location(), () -> {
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
}

package io.pixstack.api;

import static java.util.Objects.requireNonNull;

import io.pixstack.api.address.IPv4Address;
import io.pixstack.api.address.IPv4Prefix;
import io.pixstack.api.address.InterfaceAddress;
import io.pixstack.api.config.BadInputException;
import io.pixstack.api.device.DeviceSpec;
import io.pixstack.api.util.MemoryShortage;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.RejectedExecutionException;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * One node's stack: its interfaces, the components that serve the whole node, its route table and its counters.
 *
 * <p>It belongs to its environment's thread. Other threads use {@link #call} and {@link #threads}.
 */
public final class NetworkStack implements AutoCloseable {
    private final String name;
    private final Environment environment;
    private final Context context;
    private final Threads threads;
    private final RouteTable routes = new RouteTable();
    private final StaticRoutes staticRoutes = new StaticRoutes(routes);
    private final List<StackInterface> interfaces = new CopyOnWriteArrayList<>();
    private final List<InterfaceListener> listeners = new CopyOnWriteArrayList<>();
    private final List<Component> components = new ArrayList<>();
    private final Map<String, Counter> counters = new TreeMap<>();
    private final Map<Class<?>, Object> shared = new HashMap<>();
    private final Map<String, StackInterface> interfacesByName = new HashMap<>();
    private final Map<Scope, DeviceSpec> devices = new LinkedHashMap<>();
    private final Map<String, Integer> linkTypes = new HashMap<>();
    private List<Tap.Listener> tapListeners = List.of();
    private boolean tapped;
    private boolean closing;
    private volatile boolean closed;

    public NetworkStack(String name, Environment environment) {
        this.name = name;
        this.environment = environment;
        this.context = new Context(this, environment, new Scope("", "stack"));
        this.threads = new Threads(this, environment);
        listeners.add(staticRoutes);
    }

    public String name() {
        return name;
    }

    public Context context() {
        return context;
    }

    /** Returns the threads and the clock of the stack's applications. Any thread may call this. */
    public Threads threads() {
        return threads;
    }

    public RouteTable routes() {
        return routes;
    }

    /**
     * Adds an interface, which starts enabled. The stack closes its layers. If a listener refuses it by throwing, the
     * stack is left as it was, and the layers are still the caller's to close.
     *
     * @param address its IPv4 address, which may be {@link InterfaceAddress#auto}, or null if it carries no IP
     * @param layers bottom first
     */
    public StackInterface addInterface(
            String interfaceName, @Nullable InterfaceAddress address, List<? extends Protocol<?>> layers) {
        return addInterface(interfaceName, address, layers, true);
    }

    /** Adds an interface as {@link #addInterface(String, InterfaceAddress, List)} does, enabled or not. */
    public StackInterface addInterface(
            String interfaceName,
            @Nullable InterfaceAddress address,
            List<? extends Protocol<?>> layers,
            boolean enabled) {
        if (layers.isEmpty()) {
            throw new IllegalArgumentException("interface " + interfaceName + " needs at least one layer");
        }
        if (findInterface(interfaceName).isPresent()) {
            throw new IllegalArgumentException("there is already an interface named " + interfaceName);
        }
        StackInterface added = new StackInterface(
                interfaceName,
                address,
                layers,
                routes,
                listeners,
                (prefix, link) -> new AutoAddress(context.forInterface(interfaceName), prefix, link));
        interfaces.add(added);
        interfacesByName.put(interfaceName, added);
        List<InterfaceListener> told = new ArrayList<>();
        try {
            for (InterfaceListener listener : listeners) {
                listener.added(added);
                told.add(listener);
            }
        } catch (RuntimeException refusal) {
            interfaces.remove(added);
            interfacesByName.remove(interfaceName);
            told.forEach(listener -> listener.removed(added));
            added.detach();
            throw refusal;
        }
        added.setEnabled(enabled);
        return added;
    }

    /** Takes an interface down, and closes its layers. */
    public void removeInterface(StackInterface removed) {
        remove(removed, removed.layers(), scope -> true);
    }

    /**
     * Takes an interface down, and closes all its layers but the bottom one. That is the caller's, to close or to {@link
     * #reuse}.
     */
    public void removeInterfaceAboveBottom(StackInterface removed) {
        Optional<Scope> bottom = devices.keySet().stream()
                .filter(scope -> scope.interfaceName().equals(removed.name()))
                .findFirst();
        remove(
                removed,
                removed.layers().subList(1, removed.layers().size()),
                scope -> !bottom.equals(Optional.of(scope)));
    }

    /**
     * Puts other layers on a bottom layer whose device is open. The layer forgets the receivers that it has, and tells
     * those that {@code attach} gives it of its carrier, as if that had just come.
     */
    public void reuse(BottomLayer<?> bottom, Runnable attach) {
        bottom.receivers().clear();
        attach.run();
        if (bottom.hasCarrier()) {
            bottom.receivers().carrierChanged(true);
        }
    }

    /** Moves these interfaces and components, in this order, ahead of any others. */
    public void putFirst(List<StackInterface> firstInterfaces, List<Component> firstComponents) {
        interfaces.sort(Comparator.comparingInt(each -> rank(firstInterfaces, each)));
        components.sort(Comparator.comparingInt(each -> rank(firstComponents, each)));
    }

    private static <T> int rank(List<T> first, T item) {
        int index = first.indexOf(item);
        return index < 0 ? first.size() : index;
    }

    private void remove(StackInterface removed, List<Protocol<?>> closed, Predicate<Scope> closedDevices) {
        if (interfaces.contains(removed)) {
            removed.setEnabled(false);
            interfaces.remove(removed);
            interfacesByName.remove(removed.name());
            listeners.forEach(listener -> listener.removed(removed));
            removed.detach();
            closeInReverse(closed);
            if (!closing) {
                devices.keySet()
                        .removeIf(scope -> scope.interfaceName().equals(removed.name()) && closedDevices.test(scope));
            }
        }
    }

    /** Returns the interfaces in the order in which they were added, unless {@link #putFirst} has changed it. */
    public List<StackInterface> interfaces() {
        return Collections.unmodifiableList(interfaces);
    }

    public Optional<StackInterface> findInterface(String interfaceName) {
        return Optional.ofNullable(interfacesByName.get(interfaceName));
    }

    /** Adds a listener, and tells it at once of the interfaces that exist and of those that are up. */
    public void addListener(InterfaceListener listener) {
        listeners.add(listener);
        interfaces.forEach(listener::added);
        interfaces.stream().filter(StackInterface::isUp).forEach(listener::up);
    }

    public void removeListener(InterfaceListener listener) {
        listeners.remove(listener);
    }

    /** Adds a listener, which is shown every frame that a bottom layer sends or receives. */
    public void addTapListener(Tap.Listener listener) {
        tapListeners = Stream.concat(tapListeners.stream(), Stream.of(listener)).toList();
        tapped = true;
    }

    /** Returns the link type of the frames that an interface shows to tap listeners, if it shows any. */
    public Optional<Integer> linkType(String interfaceName) {
        return Optional.ofNullable(linkTypes.get(interfaceName));
    }

    public void removeTapListener(Tap.Listener listener) {
        tapListeners =
                tapListeners.stream().filter(each -> !each.equals(listener)).toList();
        tapped = !tapListeners.isEmpty();
    }

    /**
     * Adds a static route, which is used while its interface is up. It replaces any others to the same prefix.
     *
     * @throws BadInputException if the gateway is on no interface's network
     */
    public void addStaticRoute(IPv4Prefix to, IPv4Address via) {
        staticRoutes.add(to, via, interfaceTo(via), false);
    }

    /**
     * Adds a static route that is used when those added before it to the same prefix are down, or their gateways have failed.
     *
     * @throws BadInputException if the gateway is on no interface's network
     */
    public void addBackupRoute(IPv4Prefix to, IPv4Address via) {
        staticRoutes.add(to, via, interfaceTo(via), true);
    }

    /**
     * Gives a prefix exactly these static routes, the preferred first. With no gateways it has none.
     *
     * @throws BadInputException if a gateway is on no interface's network
     */
    public void setStaticRoutes(IPv4Prefix to, List<IPv4Address> gateways) {
        Map<IPv4Address, StackInterface> hops = new LinkedHashMap<>();
        gateways.forEach(via -> hops.put(via, interfaceTo(via)));
        staticRoutes.set(to, hops);
    }

    /** Says that a gateway has stopped answering, or answers again. Returns whether any static route has a choice of it and another. */
    public boolean setGatewayFailed(IPv4Address gateway, boolean failed) {
        return staticRoutes.setFailed(gateway, failed);
    }

    private StackInterface interfaceTo(IPv4Address via) {
        return interfaces.stream()
                .filter(each -> each.isOnLink(via))
                .findFirst()
                .orElseThrow(() -> new BadInputException("the gateway " + via
                        + " is on none of this node's networks; name a neighbour that an interface reaches directly"));
    }

    /** Adds a component that serves the whole node, such as IP or a routing protocol. The stack closes it. */
    public <C extends Component> C add(C component) {
        components.add(component);
        return component;
    }

    /** Closes a component, and takes it out of the stack. */
    public void remove(Component component) {
        if (components.remove(component)) {
            closeInReverse(List.of(component));
        }
    }

    /** Returns the components in the order in which they were added, unless {@link #putFirst} has changed it. */
    public List<Component> components() {
        return Collections.unmodifiableList(components);
    }

    /** Returns the first component of a class. */
    public <C> Optional<C> find(Class<C> type) {
        return components.stream().filter(type::isInstance).map(type::cast).findFirst();
    }

    /** Returns what the stack's layers have asked to open, in order. */
    public List<DeviceSpec> devices() {
        return List.copyOf(devices.values());
    }

    /** Returns every counter, sorted by scope and name. */
    public List<Counter> counters() {
        return List.copyOf(counters.values());
    }

    /**
     * Runs a task on the stack's thread and gives its result. Any thread may call this. The future waits in the stack's
     * time, as {@link Threads#newFuture} describes.
     */
    public <T> CompletableFuture<T> call(Supplier<T> task) {
        try {
            return threads.<T>newFuture()
                    .completeAsync(
                            () -> {
                                if (closed) {
                                    throw new IllegalStateException("the stack " + name + " is closed");
                                }
                                try {
                                    return task.get();
                                } catch (OutOfMemoryError e) {
                                    MemoryShortage.escalate(e);
                                    throw e;
                                }
                            },
                            environment);
        } catch (RejectedExecutionException e) {
            return CompletableFuture.failedFuture(new IllegalStateException("the stack " + name + " is closed", e));
        }
    }

    /** Closes the components, last first, so that they can still say goodbye; then the interfaces; then ends the threads. */
    @Override
    public void close() {
        if (!closing) {
            closing = true;
            try {
                closeInReverse(components);
                interfaces.forEach(this::removeInterface);
                devices.clear();
            } finally {
                closed = true;
                threads.stop();
            }
        }
    }

    /** Returns whether it has closed. Any thread may call this. */
    public boolean isClosed() {
        return closed;
    }

    boolean isTapped() {
        return tapped;
    }

    void show(Scope scope, int linkType, boolean sent, Message frame) {
        tapListeners.forEach(listener -> listener.frame(scope, linkType, sent, frame.view()));
    }

    boolean isClosing() {
        return closing;
    }

    void tapping(Scope scope, int linkType) {
        linkTypes.put(scope.interfaceName(), linkType);
    }

    void opening(Scope scope, DeviceSpec spec) {
        devices.put(scope, spec);
    }

    Counter counter(Scope scope, String counterName, boolean drop) {
        return counters.computeIfAbsent(scope + " " + counterName, key -> new Counter(scope, counterName, drop));
    }

    <T> T shared(Class<T> type, Supplier<T> create) {
        if (!shared.containsKey(type)) {
            shared.put(type, create.get());
        }
        return type.cast(requireNonNull(shared.get(type)));
    }

    private void closeInReverse(List<? extends Component> parts) {
        for (int i = parts.size() - 1; i >= 0; i--) {
            try {
                parts.get(i).close();
            } catch (RuntimeException e) {
                context.fault(e);
            }
        }
    }
}

package io.pixstack.node.lab.internal;

import static java.util.Objects.requireNonNull;

import io.pixstack.api.Message;
import io.pixstack.api.config.BadInputException;
import io.pixstack.api.plugin.Transport;
import io.pixstack.node.Node;
import io.pixstack.node.NodeSpec;
import io.pixstack.node.Plugins;
import io.pixstack.sim.SimulatedEnvironment;
import io.pixstack.sim.internal.media.Media;
import io.pixstack.sim.internal.media.Port;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;

/** One of a lab's nodes, through all its stops and starts. */
final class Station {
    private final NodeSpec spec;
    private final Plugins plugins;
    private final SimulatedEnvironment environment;
    private final Media media;
    private final LabWatcher watcher;
    private final Map<String, Transport> transports = new LinkedHashMap<>();
    private final Map<String, Consumer<Message>> receivers = new LinkedHashMap<>();

    private Node node;

    private boolean running = true;

    Station(NodeSpec spec, Plugins plugins, SimulatedEnvironment environment, Media media, LabWatcher watcher) {
        this.watcher = watcher;
        this.spec = spec;
        this.plugins = plugins;
        this.environment = environment.setDevices(media.devicesOf(spec.name()));
        this.media = media;
        this.node = Node.build(spec, plugins, environment);
        findTransports();
    }

    String name() {
        return spec.name();
    }

    NodeSpec spec() {
        return spec;
    }

    boolean isRunning() {
        return running;
    }

    /** Returns the running node, or refuses. */
    Node node() {
        if (!running) {
            throw new BadInputException(name() + " is stopped; start it first");
        }
        return node;
    }

    List<Port> ports() {
        return media.portsOf(name());
    }

    /** Returns the transports by name. Those of a stopped station only tell their addresses. */
    Map<String, Transport> transports() {
        return transports;
    }

    /** Hands what arrives over a transport to a receiver, now and after every restart. Only the first is kept. */
    void listen(Transport transport, Consumer<Message> receiver) {
        if (receivers.putIfAbsent(transport.name(), receiver) == null) {
            transport.listen(receiver);
        }
    }

    void stop() {
        if (running) {
            running = false;
            // The power goes first, so that no goodbye gets out.
            ports().forEach(Port::powerOff);
            node.close();
            watcher.powerChanged(name(), false);
        }
    }

    void start() {
        if (!running) {
            node = Node.build(spec, plugins, environment);
            running = true;
            findTransports();
            watcher.powerChanged(name(), true);
            receivers.forEach(
                    (name, receiver) -> requireNonNull(transports.get(name)).listen(receiver));
        }
    }

    private void findTransports() {
        transports.clear();
        node.stack().components().forEach(component -> component
                .xControl(Transport.QUERY)
                .ifPresent(transport -> transports.putIfAbsent(transport.name(), transport)));
    }
}

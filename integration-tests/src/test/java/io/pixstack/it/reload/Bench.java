package io.pixstack.it.reload;

import static org.junit.jupiter.api.Assertions.assertTrue;

import io.pixstack.api.Component;
import io.pixstack.api.Control;
import io.pixstack.api.Environment;
import io.pixstack.api.Message;
import io.pixstack.api.device.Device;
import io.pixstack.api.device.DeviceException;
import io.pixstack.api.device.DeviceListener;
import io.pixstack.api.device.DeviceSpec;
import io.pixstack.node.Node;
import io.pixstack.node.NodeConsole;
import io.pixstack.node.NodeSpec;
import io.pixstack.node.Plugins;
import io.pixstack.sim.SimulatedEnvironment;
import io.pixstack.sim.VirtualTime;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Proxy;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;

/**
 * Nodes in virtual time whose devices, unlike a lab's, can come and go. TNCs of one name hear each other, and sockets reach
 * those that they list. An exception in a layer ends the test.
 */
final class Bench {
    static final Plugins BUILT_IN = Plugins.load();

    final VirtualTime time = new VirtualTime();

    /** The names of the devices that refuse to open. */
    final Set<String> busy = new HashSet<>();

    /** The names of the devices that open, but never get a carrier. */
    final Set<String> absent = new HashSet<>();

    private final Plugins plugins;
    private final List<Plug> plugs = new ArrayList<>();
    private long seeds;

    Bench(Plugins plugins) {
        this.plugins = plugins;
    }

    Station start(String name, String file) {
        return new Station(name, file);
    }

    final class Station {
        final Node node;
        private final String name;

        private Station(String name, String file) {
            this.name = name;
            SimulatedEnvironment simulated = new SimulatedEnvironment(time, seeds++)
                    .setDevices((context, spec, listener) -> new Plug(name, spec, listener));
            node = Node.build(spec(file), plugins, takingNewLinks(simulated));
            time.advance(Duration.ofSeconds(1));
        }

        List<String> reload(String file) {
            return await(node.reload(spec(file)));
        }

        List<String> type(String line) {
            List<String> output = new ArrayList<>();
            await(new NodeConsole(node).run(line, output::add));
            return output;
        }

        boolean reaches(String address) {
            return await(new NodeConsole(node).run("ping " + address + " --count 2", line -> {}))
                    == NodeConsole.Outcome.SUCCEEDED;
        }

        /** Returns the layers and protocols by names such as {@code radio.kiss} and {@code ip}, in order. */
        Map<String, Component> parts() {
            Map<String, Component> parts = new LinkedHashMap<>();
            node.view()
                    .parts()
                    .forEach(part -> parts.put(
                            (part.interfaceName().isEmpty() ? "" : part.interfaceName() + ".")
                                    + part.provider().name(),
                            part.component()));
            return parts;
        }

        List<String> openDevices() {
            return plugs.stream()
                    .filter(plug -> plug.owner.equals(name))
                    .map(plug -> plug.spec.name())
                    .sorted()
                    .toList();
        }

        private NodeSpec spec(String file) {
            return NodeSpec.read(Path.of(name + ".yaml"), file, plugins);
        }
    }

    private <T> T await(CompletableFuture<T> result) {
        assertTrue(time.advanceUntil(result::isDone, Duration.ofHours(1)), "it never ended");
        try {
            return result.join();
        } catch (CompletionException e) {
            throw e.getCause() instanceof RuntimeException cause ? cause : e;
        }
    }

    private static Environment takingNewLinks(Environment simulated) {
        return (Environment) Proxy.newProxyInstance(
                Bench.class.getClassLoader(), new Class<?>[] {Environment.class}, (proxy, method, arguments) -> {
                    try {
                        return method.getName().equals("takesNewLinks") ? true : method.invoke(simulated, arguments);
                    } catch (InvocationTargetException e) {
                        throw e.getCause();
                    }
                });
    }

    private final class Plug implements Device {
        private final String owner;
        private final DeviceSpec spec;
        private final DeviceListener listener;

        Plug(String owner, DeviceSpec spec, DeviceListener listener) {
            if (busy.contains(spec.name())) {
                throw new DeviceException(spec.name() + " is in use");
            }
            this.owner = owner;
            this.spec = spec;
            this.listener = listener;
            plugs.add(this);
            later(() -> listener.carrierChanged(!absent.contains(spec.name())));
        }

        @Override
        public void send(int peer, Message frame) {
            for (Plug other : plugs) {
                int sender = indexAt(other, peer);
                if (sender >= 0 && plugs.contains(this)) {
                    Message copy = Message.of(frame.finishChecksum().toBytes());
                    other.later(() -> other.listener.received(sender, copy));
                }
            }
        }

        @Override
        public <R> Optional<R> xControl(Control<R> control) {
            return Optional.empty();
        }

        @Override
        public void close() {
            plugs.remove(this);
        }

        /** Returns the number by which another plug knows this one, if it is the peer, or else -1. */
        private int indexAt(Plug other, int peer) {
            if (spec instanceof DeviceSpec.Datagram from && other.spec instanceof DeviceSpec.Datagram to) {
                return from.peers().get(peer).equals(to.local()) ? to.peers().indexOf(from.local()) : -1;
            }
            return spec instanceof DeviceSpec.TNC && other.spec.name().equals(spec.name()) && !other.owner.equals(owner)
                    ? ONLY_PEER
                    : -1;
        }

        private void later(Runnable task) {
            time.schedule(Duration.ofMillis(2), () -> {
                if (plugs.contains(this)) {
                    task.run();
                }
            });
        }
    }
}

package io.pixstack.it.release;

import io.pixstack.api.Context;
import io.pixstack.api.Control;
import io.pixstack.api.Controls;
import io.pixstack.api.Counter;
import io.pixstack.api.Environment;
import io.pixstack.api.Event;
import io.pixstack.api.Message;
import io.pixstack.api.Participants;
import io.pixstack.api.Protocol;
import io.pixstack.api.RecordStore;
import io.pixstack.api.Scope;
import io.pixstack.api.Session;
import io.pixstack.api.address.Address;
import io.pixstack.api.address.IPv4Address;
import io.pixstack.api.device.Device;
import io.pixstack.api.device.DeviceListener;
import io.pixstack.api.device.DeviceSpec;
import io.pixstack.api.device.Driver;
import io.pixstack.api.plugin.Transport;
import io.pixstack.ax25.Callsign;
import io.pixstack.keynet.KeyAddress;
import io.pixstack.node.Node;
import io.pixstack.node.NodeConsole;
import io.pixstack.node.NodeSpec;
import io.pixstack.node.Plugins;
import io.pixstack.sim.SimulatedEnvironment;
import io.pixstack.sim.VirtualTime;
import java.nio.file.Path;
import java.security.SecureRandom;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.random.RandomGenerator;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** A {@link Station} of whichever build this class is loaded beside: see {@link ReleaseLoader}. */
public final class NodeStation implements Station {
    private static final Plugins PLUGINS = Plugins.load(NodeStation.class.getClassLoader());

    private final List<byte[]> received = new ArrayList<>();
    private Node node;

    @Override
    public void start(Path nodeFile, Site site, long seed) {
        node = Node.build(NodeSpec.read(nodeFile, PLUGINS), PLUGINS, new AtSite(site, seed));
        transports().forEach(transport -> transport.listen(message -> received.add(message.toBytes())));
        link().xOpenEnable(PID, (ends, message) -> received.add(message.toBytes()));
    }

    Node node() {
        return node;
    }

    @Override
    public CompletableFuture<Boolean> command(String line, Consumer<String> output) {
        return new NodeConsole(node).run(line, output).thenApply(outcome -> outcome != NodeConsole.Outcome.FAILED);
    }

    @Override
    public String address(String transport) {
        return transport(transport).address().toString();
    }

    @Override
    public void sendDatagram(String transport, String to, byte[] data) {
        Address address = transport.equals("udp") ? IPv4Address.parse(to) : KeyAddress.TYPE.parse(to);
        transport(transport).send(address, Message.of(data));
    }

    @Override
    public void sendPacket(String callsign, int pid, byte[] data) {
        open(callsign, pid).xPush(Message.of(data));
    }

    @Override
    public boolean isWritable(String callsign) {
        return open(callsign, PID).isWritable();
    }

    @Override
    public List<byte[]> takeReceived() {
        List<byte[]> taken = List.copyOf(received);
        received.clear();
        return taken;
    }

    @Override
    public long count(String name) {
        return node.stack().counters().stream()
                .filter(counter -> name(counter).equals(name))
                .mapToLong(Counter::value)
                .sum();
    }

    @Override
    public Map<String, Long> drops() {
        return node.stack().counters().stream()
                .filter(counter -> counter.isDrop() && counter.value() > 0)
                .collect(Collectors.toMap(NodeStation::name, Counter::value, Long::sum, TreeMap::new));
    }

    @Override
    public int mtu() {
        return link().xControl(Controls.MTU).orElseThrow();
    }

    @Override
    public void close() {
        node.close();
    }

    private Session open(String callsign, int pid) {
        Callsign local = link().xControl(Callsign.TYPE.localAddress()).orElseThrow();
        return link().xOpen(new Participants<>(local, Callsign.parse(callsign), pid));
    }

    private Protocol<Callsign> link() {
        return Callsign.TYPE.narrow(node.stack().interfaces().get(0).link()).orElseThrow();
    }

    private Transport transport(String name) {
        return transports().filter(each -> each.name().equals(name)).findFirst().orElseThrow();
    }

    private Stream<Transport> transports() {
        return node.stack().components().stream().flatMap(each -> each.xControl(Transport.QUERY).stream());
    }

    private static String name(Counter counter) {
        return counter.scope().layer() + "." + counter.name();
    }

    /** Time and the TNC are the site's, and the rest is a simulation's. */
    private static final class AtSite implements Environment {
        private final Site site;
        private final SimulatedEnvironment rest;

        AtSite(Site site, long seed) {
            this.site = site;
            rest = new SimulatedEnvironment(new VirtualTime(), seed);
        }

        @Override
        public long nanoTime() {
            return site.nanoTime();
        }

        @Override
        public RecordStore records(Context context) {
            return rest.records(context);
        }

        @Override
        public Instant wallClock() {
            return rest.wallClock().plusNanos(site.nanoTime());
        }

        @Override
        public Scheduled schedule(Duration delay, Runnable task) {
            return site.schedule(delay, task)::run;
        }

        @Override
        public void execute(Runnable task) {
            site.schedule(Duration.ZERO, task);
        }

        @Override
        public Device openDevice(Context context, DeviceSpec spec, Driver driver, DeviceListener listener) {
            Consumer<byte[]> out = open(spec, listener);
            return new Device() {
                @Override
                public void send(int peer, Message frame) {
                    out.accept(frame.toBytes());
                }

                @Override
                public <R> Optional<R> xControl(Control<R> control) {
                    return Optional.empty();
                }

                @Override
                public void close() {}
            };
        }

        /** Any other device than a TNC is up, and leads nowhere. */
        private Consumer<byte[]> open(DeviceSpec spec, DeviceListener listener) {
            if (spec instanceof DeviceSpec.TNC tnc) {
                return site.openTNC(
                        tnc.airRate(),
                        bytes -> listener.received(Device.ONLY_PEER, Message.of(bytes)),
                        listener::carrierChanged);
            }
            execute(() -> listener.carrierChanged(true));
            return bytes -> {};
        }

        @Override
        public RandomGenerator newRandom() {
            return rest.newRandom();
        }

        @Override
        public SecureRandom secureRandom() {
            return rest.secureRandom();
        }

        @Override
        public byte[] lastingSecret(String name, Function<Path, byte[]> keeper) {
            return rest.lastingSecret(name, keeper);
        }

        @Override
        public OptionalLong load(String key) {
            return rest.load(key);
        }

        @Override
        public void store(String key, long value) {
            rest.store(key, value);
        }

        @Override
        public void publish(Event event) {}

        @Override
        public void fault(Scope scope, RuntimeException exception) {
            throw exception;
        }
    }
}

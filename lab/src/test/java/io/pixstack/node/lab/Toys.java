package io.pixstack.node.lab;

import io.pixstack.api.AbstractProtocol;
import io.pixstack.api.Component;
import io.pixstack.api.Context;
import io.pixstack.api.Control;
import io.pixstack.api.ControlTable;
import io.pixstack.api.Message;
import io.pixstack.api.NetworkStack;
import io.pixstack.api.Participants;
import io.pixstack.api.Priority;
import io.pixstack.api.Protocol;
import io.pixstack.api.Session;
import io.pixstack.api.StackInterface;
import io.pixstack.api.address.Address;
import io.pixstack.api.address.IPv4Address;
import io.pixstack.api.address.NoAddress;
import io.pixstack.api.config.Option;
import io.pixstack.api.config.OptionType;
import io.pixstack.api.config.Options;
import io.pixstack.api.device.Device;
import io.pixstack.api.device.DeviceListener;
import io.pixstack.api.device.DeviceSpec;
import io.pixstack.api.device.Driver;
import io.pixstack.api.plugin.Command;
import io.pixstack.api.plugin.LayerProvider;
import io.pixstack.api.plugin.LayerSetup;
import io.pixstack.api.plugin.ProtocolProvider;
import io.pixstack.api.plugin.Transport;
import io.pixstack.node.Plugins;
import io.pixstack.node.file.YAML;
import io.pixstack.node.lab.file.LabFiles;
import io.pixstack.node.lab.spec.LabSpec;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;

/** The least that a lab needs of its plug-ins: two bottom layers, and a network layer that floods a tree of wires. */
public final class Toys {
    public static final Plugins PLUGINS = Plugins.of(
            new Bottom("cable", new DeviceSpec.Wire("cable")),
            new Bottom("modem", new DeviceSpec.TNC("modem", 1200, 0)),
            new Bottom("fast-modem", new DeviceSpec.TNC("modem", 9600, 0)),
            new FloodProvider());

    private static final Option<Integer> COPIES =
            Option.of("copies", OptionType.integer(1, 9), 1, "how often it sends each packet, ten seconds apart");
    private static final Option<Boolean> RELAY = Option.of("relay", OptionType.BOOLEAN, true, "whether it relays");
    private static final Option<Boolean> GIVE_UP =
            Option.of("give-up", OptionType.BOOLEAN, false, "whether it drops each packet after sending it");
    private static final Command POKE = new Command("poke", "ADDRESS", "find out whether a node answers");

    private static final int DATA = 0;
    private static final int PROBE = 1;
    private static final int ANSWER = 2;
    private static final int HEADER = 9;

    private Toys() {}

    /** Returns the seven lines of a lab in which a, b and c stand in a row, with options for a's and b's protocol. */
    public static String row(String a, String b, String secondLink) {
        return """
                nodes:
                  a: {interfaces: {east: {address: 10.0.1.1/24, layers: cable}}, protocols: {flood: {%s}}}
                  b: {interfaces: {west: {address: 10.0.1.2/24, layers: cable}, east: {layers: cable}}, protocols: {flood: {%s}}}
                  c: {interfaces: {west: {address: 10.0.1.3/24, layers: cable}}, protocols: flood}
                links:
                  - {endpoints: [a, b:west], delay: 10ms}
                  - {endpoints: [b:east, c:west], delay: 5ms, %s}
                """.formatted(a, b, secondLink);
    }

    public static String row() {
        return row("", "", "");
    }

    public static LabSpec spec(String text) {
        return LabFiles.parse(YAML.parse(text, "lab.yaml"), PLUGINS);
    }

    public static Lab lab(String text) {
        return Lab.of(spec(text), PLUGINS);
    }

    private record Bottom(String name, DeviceSpec spec) implements LayerProvider {
        @Override
        public String summary() {
            return "bare frames";
        }

        @Override
        public Protocol<?> create(LayerSetup setup) {
            return new Bare(setup.context(), spec);
        }
    }

    private static final class Bare extends AbstractProtocol<NoAddress> implements DeviceListener {
        private final Device device;

        Bare(Context context, DeviceSpec spec) {
            super(NoAddress.TYPE);
            Driver none = (unusedContext, thread, listener) -> {
                throw new AssertionError("a lab opened a real device");
            };
            device = context.openDevice(spec, none, this);
        }

        @Override
        protected void push(Participants<NoAddress> participants, Message message) {
            device.send(Device.ONLY_PEER, message);
        }

        @Override
        public void received(int peer, Message frame) {
            receivers().xDemux(Participants.NONE, frame);
        }

        @Override
        public void carrierChanged(boolean up) {}
    }

    private static final class FloodProvider implements ProtocolProvider {
        @Override
        public String name() {
            return "flood";
        }

        @Override
        public String summary() {
            return "relays to every other interface";
        }

        @Override
        public List<Option<?>> options() {
            return List.of(COPIES, RELAY, GIVE_UP);
        }

        @Override
        public List<Command> commands() {
            return List.of(POKE);
        }

        @Override
        public Component create(NetworkStack stack, Options options) {
            return new Flood(stack, options);
        }
    }

    private static final class Flood implements Component, Transport {
        private final Context context;
        private final Options options;
        private final IPv4Address own;
        private final List<Session> links = new ArrayList<>();
        private final ControlTable controls = new ControlTable();
        private Consumer<Message> receiver = message -> {};
        private CompletableFuture<Boolean> probe = new CompletableFuture<>();

        Flood(NetworkStack stack, Options options) {
            this.context = stack.context().forLayer("flood");
            this.options = options;
            own = stack.interfaces().get(0).address().orElseThrow().address();
            for (StackInterface each : stack.interfaces()) {
                Protocol<NoAddress> link = NoAddress.TYPE.narrow(each.link()).orElseThrow();
                Session session = link.xOpen(Participants.NONE);
                links.add(session);
                link.xOpenEnable(0, (participants, message) -> receive(session, message));
            }
            controls.answer(Transport.QUERY, () -> this).handle(POKE.run(), line -> {
                IPv4Address to = line.address(line.textFrom(0), IPv4Address.TYPE);
                line.println("poking " + to);
                return probe(to);
            });
        }

        @Override
        public String name() {
            return "udp";
        }

        @Override
        public Address address() {
            return own;
        }

        @Override
        public int maxPayload() {
            return 1000;
        }

        @Override
        public void send(Address to, Message payload) {
            for (int i = 0; i < options.get(COPIES); i++) {
                Message copy = payload.copy();
                context.schedule(Duration.ofSeconds(10L * i), () -> originate(DATA, to, copy));
            }
            if (options.get(GIVE_UP)) {
                context.schedule(Duration.ofMillis(1), () -> context.dropReason("gave-up")
                        .drop(payload));
            }
        }

        @Override
        public void listen(Consumer<Message> listener) {
            receiver = listener;
        }

        @Override
        public CompletableFuture<Boolean> probe(Address to) {
            CompletableFuture<Boolean> result = new CompletableFuture<>();
            probe = result;
            originate(PROBE, to, Message.allocate(0).setPriority(Priority.ROUTING));
            context.schedule(Duration.ofSeconds(1), () -> result.complete(false));
            return result;
        }

        @Override
        public <R> Optional<R> xControl(Control<R> control) {
            return controls.xControl(control);
        }

        @Override
        public void close() {}

        private void originate(int kind, Address to, Message message) {
            message.push(HEADER)
                    .setU8(0, kind)
                    .setInt(1, ((IPv4Address) to).bits())
                    .setInt(5, own.bits());
            links.forEach(link -> link.xPush(message.view()));
        }

        private void receive(Session from, Message message) {
            IPv4Address sender = new IPv4Address(message.getInt(5));
            if (message.getInt(1) != own.bits()) {
                if (options.get(RELAY)) {
                    links.stream().filter(link -> !link.equals(from)).forEach(link -> link.xPush(message.view()));
                }
            } else if (message.getU8(0) == DATA) {
                receiver.accept(message.pop(HEADER));
            } else if (message.getU8(0) == PROBE) {
                context.note("poked along {}", List.of(sender, own));
                originate(ANSWER, sender, Message.allocate(0));
            } else {
                probe.complete(true);
            }
        }
    }
}

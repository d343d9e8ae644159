package io.pixstack.node;

import io.pixstack.api.AbstractProtocol;
import io.pixstack.api.Component;
import io.pixstack.api.Control;
import io.pixstack.api.ControlTable;
import io.pixstack.api.Controllable;
import io.pixstack.api.Controls;
import io.pixstack.api.Message;
import io.pixstack.api.NetworkStack;
import io.pixstack.api.Participants;
import io.pixstack.api.Protocol;
import io.pixstack.api.Scope;
import io.pixstack.api.address.IPv4Address;
import io.pixstack.api.address.NoAddress;
import io.pixstack.api.config.BadInputException;
import io.pixstack.api.config.Option;
import io.pixstack.api.config.OptionType;
import io.pixstack.api.config.Options;
import io.pixstack.api.device.Device;
import io.pixstack.api.device.DeviceException;
import io.pixstack.api.device.DeviceListener;
import io.pixstack.api.device.DeviceSpec;
import io.pixstack.api.device.Driver;
import io.pixstack.api.plugin.Command;
import io.pixstack.api.plugin.LayerProvider;
import io.pixstack.api.plugin.LayerSetup;
import io.pixstack.api.plugin.ProtocolProvider;
import io.pixstack.api.plugin.Provider;
import io.pixstack.api.plugin.Table;
import io.pixstack.node.file.YAML;
import io.pixstack.sim.SimulatedEnvironment;
import io.pixstack.sim.VirtualTime;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicReference;

/** Small plug-ins: a {@code wire} on a device, a {@code tag} on top of it, an implied {@code net} and an {@code extra}. */
final class Toys {
    static final Option<String> PORT = Option.required("port", OptionType.TEXT, "the device");
    static final Option<Integer> HOPS = Option.of("max-hops", OptionType.integer(1, 9), 8, "a nested option");
    static final Option<List<String>> PEERS =
            Option.of("peers", OptionType.listOf(OptionType.TEXT), List.of(), "a list");
    static final Option<Optional<Options>> MESH =
            Option.of("mesh", OptionType.feature(List.of(HOPS, PEERS)), Optional.empty(), "a feature");
    static final Option<Integer> TTL = Option.of("ttl", OptionType.integer(1, 255), 64, "a number");
    static final Option<Boolean> REFUSE = Option.of("refuse", OptionType.BOOLEAN, false, "whether to fail");
    static final Table PATHS = new Table("paths", "routes through the mesh", "Target", "route", "age");
    static final Command SAY = new Command("say", "ADDRESS TEXT [--loud]", "Prints its text");
    static final Command HANG = new Command("hang", "", "Runs until it is completed");

    /** What was made and closed, in order. */
    final List<String> history = new ArrayList<>();

    final List<CompletableFuture<Boolean>> hanging = new ArrayList<>();
    final Plugins plugins = Plugins.of(new Wire(), new Tag(), new Net(), new Extra());
    final VirtualTime time = new VirtualTime();
    final List<DeviceListener> devices = new ArrayList<>();
    Driver driver = (context, thread, listener) -> {
        throw new DeviceException("the port is in use");
    };

    NodeSpec spec(String text) {
        return NodeSpec.parse(YAML.parse(text, "n.yaml"), "unnamed", plugins);
    }

    Node build(String text) {
        return Node.build(
                spec(text), plugins, new SimulatedEnvironment(time, 1).setDevices((context, spec, listener) -> {
                            devices.add(listener);
                            return new Plug();
                        }));
    }

    static final class Plug implements Device {
        @Override
        public void send(int peer, Message frame) {}

        @Override
        public <R> Optional<R> xControl(Control<R> control) {
            return Optional.empty();
        }

        @Override
        public void close() {}
    }

    private abstract static class Named implements Provider {
        @Override
        public String name() {
            return getClass().getSimpleName().toLowerCase(Locale.ROOT);
        }

        @Override
        public String summary() {
            return "a toy";
        }
    }

    private class Layer extends AbstractProtocol<NoAddress> {
        private final Scope scope;

        Layer(LayerSetup setup, Controllable below) {
            super(NoAddress.TYPE, below);
            scope = setup.context().scope();
            history.add("make " + scope);
        }

        ControlTable table() {
            return controls();
        }

        @Override
        protected void push(Participants<NoAddress> participants, Message message) {}

        @Override
        public void close() {
            history.add("close " + scope);
        }
    }

    private final class WireLayer extends Layer implements DeviceListener {
        private boolean carrier;

        WireLayer(LayerSetup setup) {
            super(setup, new ControlTable());
            controls().answer(Controls.MTU, () -> 100).answer(Controls.CARRIER, () -> carrier);
            setup.context().openDevice(new DeviceSpec.Wire(setup.options().get(PORT)), driver, this);
        }

        @Override
        public void received(int peer, Message frame) {}

        @Override
        public void carrierChanged(boolean up) {
            carrier = up;
            receivers().carrierChanged(up);
        }
    }

    private final class Wire extends Named implements LayerProvider {
        @Override
        public List<Option<?>> options() {
            return List.of(PORT);
        }

        @Override
        public Protocol<?> create(LayerSetup setup) {
            setup.requireBottom();
            return new WireLayer(setup);
        }
    }

    private final class Tag extends Named implements LayerProvider {
        @Override
        public List<Option<?>> options() {
            return List.of(MESH);
        }

        @Override
        public List<Table> tables() {
            return List.of(PATHS);
        }

        @Override
        public Protocol<?> create(LayerSetup setup) {
            Layer layer = new Layer(setup, setup.below());
            layer.table().adjust(Controls.MTU, mtu -> mtu - 4).answer(Controls.CARRIER, () -> true);
            setup.options().get(MESH).ifPresent(mesh -> {
                expose(HOPS, mesh, layer.table());
                expose(PEERS, mesh, layer.table());
                layer.table()
                        .answer(
                                PATHS.rows(),
                                () -> List.of(List.of("far\033away", List.of("a", "b"), Duration.ofMillis(1500))));
            });
            return layer;
        }
    }

    private final class Net extends Named implements ProtocolProvider {
        @Override
        public List<Option<?>> options() {
            return List.of(TTL);
        }

        @Override
        public List<Command> commands() {
            return List.of(SAY, HANG);
        }

        @Override
        public boolean isImplied(NetworkStack stack) {
            return stack.interfaces().stream().anyMatch(each -> each.address().isPresent());
        }

        @Override
        public Component create(NetworkStack stack, Options options) {
            ControlTable controls = new ControlTable()
                    .handle(SAY.run(), line -> {
                        IPv4Address to = line.address(line.arguments().get(0), IPv4Address.TYPE);
                        line.println(to + " " + line.nameOf(to).orElse("?") + " " + line.textFrom(1));
                        return CompletableFuture.completedFuture(true);
                    })
                    .handle(HANG.run(), line -> {
                        hanging.add(new CompletableFuture<>());
                        return hanging.get(hanging.size() - 1);
                    });
            expose(TTL, options, controls);
            return component("net", controls);
        }
    }

    private final class Extra extends Named implements ProtocolProvider {
        @Override
        public List<Option<?>> options() {
            return List.of(REFUSE);
        }

        @Override
        public Component create(NetworkStack stack, Options options) {
            if (options.get(REFUSE)) {
                throw new BadInputException("extra refuses");
            }
            stack.context().forLayer("extra").warn("this is {}", "unwise");
            return component("extra", new ControlTable());
        }
    }

    private static <T> void expose(Option<T> option, Options options, ControlTable controls) {
        AtomicReference<T> value = new AtomicReference<>(options.get(option));
        option.expose(controls, value::get, value::set);
    }

    private Component component(String name, ControlTable controls) {
        history.add("make " + name);
        return new Component() {
            @Override
            public <R> Optional<R> xControl(Control<R> control) {
                return controls.xControl(control);
            }

            @Override
            public void close() {
                history.add("close " + name);
            }
        };
    }
}

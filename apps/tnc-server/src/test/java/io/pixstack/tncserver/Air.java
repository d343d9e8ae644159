package io.pixstack.tncserver;

import static org.assertj.core.api.Assertions.assertThat;

import io.pixstack.api.Counter;
import io.pixstack.api.Event;
import io.pixstack.api.Message;
import io.pixstack.api.device.DeviceSpec;
import io.pixstack.api.plugin.Table;
import io.pixstack.ax25.AX25Frame;
import io.pixstack.ax25.FrameKind;
import io.pixstack.node.Node;
import io.pixstack.node.NodeSpec;
import io.pixstack.node.Plugins;
import io.pixstack.node.file.YAML;
import io.pixstack.sim.LinkQuality;
import io.pixstack.sim.SimulatedEnvironment;
import io.pixstack.sim.VirtualTime;
import io.pixstack.sim.media.Media;
import io.pixstack.sim.media.MediumObserver;
import io.pixstack.sim.media.Port;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BooleanSupplier;

/** Real nodes on simulated radios, each with both servers on a host of its own. */
final class Air implements MediumObserver {
    static final Plugins PLUGINS = Plugins.load();

    final VirtualTime time = new VirtualTime();
    final List<Message> transmitted = new ArrayList<>();
    final Media media;

    Air() {
        this(1);
    }

    Air(long seed) {
        media = new Media(time, seed, this);
    }

    static String radio(String callsign, int rate, String more) {
        return "{layers: [{kiss: {tcp: \"%s:1\", air-rate: %d}}, {ax25: {callsign: %s%s}}]}"
                .formatted(callsign, rate, callsign, more);
    }

    Station station(String callsign) {
        return station(callsign, 9600, "");
    }

    Station station(String callsign, int rate, String more) {
        return node(
                callsign,
                "{interfaces: {radio: %s}, protocols: [agw, kiss-server]}".formatted(radio(callsign, rate, more)));
    }

    Station node(String name, String file) {
        return new Station(name, file);
    }

    void link(Station one, Station other) {
        link(one.port("radio"), other.port("radio"), 0);
    }

    void link(Port one, Port other, double loss) {
        media.link(List.of(one, other), LinkQuality.PERFECT.withLoss(loss));
    }

    void run(int seconds) {
        time.advance(Duration.ofSeconds(seconds));
    }

    void await(int seconds, BooleanSupplier condition) {
        assertThat(time.advanceUntil(condition, Duration.ofSeconds(seconds)))
                .as("the condition holds within %d s", seconds)
                .isTrue();
    }

    List<AX25Frame> frames(FrameKind kind) {
        AX25Frame.Reader reader = new AX25Frame.Reader();
        return transmitted.stream()
                .flatMap(bytes -> reader.read(bytes.copy()).stream())
                .filter(frame -> frame.kind() == kind)
                .toList();
    }

    @Override
    public void transmitted(Port sender, Message frame, Duration airtime) {
        transmitted.add(frame.copy());
    }

    final class Station {
        final FakeHost host = new FakeHost();
        final List<Event> events = new ArrayList<>();
        final Node node;

        private Station(String name, String file) {
            node = Node.build(
                    NodeSpec.parse(YAML.parse(file, "node.yaml"), name, PLUGINS),
                    PLUGINS,
                    new SimulatedEnvironment(time, name.hashCode())
                            .onEvent(events::add)
                            .setDevices((context, spec, listener) -> spec instanceof DeviceSpec.Host
                                    ? host
                                    : media.devicesOf(name).open(context, spec, listener)));
        }

        Port port(String name) {
            return media.findPort(node.name(), name).orElseThrow();
        }

        FakeSocket connect(int port) {
            FakeSocket socket = new FakeSocket(time);
            socket.handler = host.listening.get("127.0.0.1:" + port).apply(socket);
            return socket;
        }

        Program agw() {
            return new Program(Air.this, connect(8000));
        }

        /** Returns a client that has registered a callsign, and has no frame unread. */
        Program agw(String callsign) {
            Program program = agw();
            assertThat(program.ask(0, 'X', callsign, "").data()).containsExactly(1);
            return program;
        }

        long count(String name) {
            return node.stack().counters().stream()
                    .filter(counter -> name.equals(counter.scope().layer() + "." + counter.name()))
                    .mapToLong(Counter::value)
                    .sum();
        }

        List<List<Object>> rows(Table table) {
            return node.stack().components().stream()
                    .flatMap(each -> each.xControl(table.rows()).stream())
                    .findFirst()
                    .orElseThrow();
        }
    }
}

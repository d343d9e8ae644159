package io.pixstack.cli;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.pixstack.api.Control;
import io.pixstack.api.ControlTable;
import io.pixstack.api.Event;
import io.pixstack.api.Message;
import io.pixstack.api.address.Address;
import io.pixstack.api.address.HostPort;
import io.pixstack.api.address.IPv4Address;
import io.pixstack.api.device.Device;
import io.pixstack.api.device.DeviceSpec;
import io.pixstack.api.stream.ByteStream;
import io.pixstack.api.stream.StreamHandler;
import io.pixstack.api.stream.StreamListener;
import io.pixstack.driver.HostStreams;
import io.pixstack.node.Node;
import io.pixstack.node.NodeSpec;
import io.pixstack.node.Plugins;
import io.pixstack.node.file.YAML;
import io.pixstack.sim.LinkQuality;
import io.pixstack.sim.SimulatedEnvironment;
import io.pixstack.sim.VirtualTime;
import io.pixstack.sim.media.Media;
import io.pixstack.sim.media.MediumObserver;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Function;

/**
 * Plays a program to the AGW or the KISS server, of a node whose two radios hear each other. The program writes its input
 * in pieces and then leaves. A socket that the server keeps after that is a finding.
 */
final class ServerFuzzTarget implements FuzzTarget {
    private static final Plugins PLUGINS = Plugins.load();
    private static final int PIECE = 50;
    private static final int MOST_BYTES = 4096;
    private static final String UI = "82a0a4a64040e09c60828282406103f06869";
    private static final String SABM = "9c609c9e8840e49c6082828240613f";
    private static final String NODE = """
            interfaces:
              a: {layers: [{kiss: {tcp: "a:1", air-rate: 9600}}, {ax25: {callsign: N0NOD-1}}]}
              b: {layers: [{kiss: {tcp: "b:1", air-rate: 9600}}, {ax25: {callsign: N0NOD-2, digipeat: true}}]}
            protocols: [%s]
            """;

    private final NodeSpec spec;
    private final byte[] seed;

    private ServerFuzzTarget(String server, byte[] seed) {
        spec = NodeSpec.parse(YAML.parse(NODE.formatted(server), "fuzz"), "n", PLUGINS);
        this.seed = seed;
    }

    static Map<String, FuzzTarget> all() {
        Message agw = Message.allocate(0);
        for (char kind : "PRGgmkXHy".toCharArray()) {
            agw.append(agw(kind, "N0BBB", "", ""));
        }
        String path = "\1N0NOD-2\0\0\0";
        agw.append(agw('C', "N0AAA", "N0BBB", ""))
                .append(agw('D', "N0AAA", "N0BBB", "hello\r"))
                .append(agw('Y', "N0BBB", "N0AAA", ""))
                .append(agw('v', "N0AAA", "N0CCC", path))
                .append(agw('c', "N0AAA", "N0DDD", ""))
                .append(agw('M', "N0AAA", "CQ", "text"))
                .append(agw('V', "N0AAA", "CQ", path + "text"))
                .append(agw('K', "", "", new String(HexFormat.of().parseHex("00" + UI), ISO_8859_1)))
                .append(agw('d', "N0AAA", "N0BBB", ""))
                .append(agw('x', "N0BBB", "", ""));
        String kiss = "4b495353204f4e0dc0011ec0c000" + UI + "dbdcc0c00c0102" + SABM + "c0c080" + UI + "0000c0c020" + UI
                + "0000c0c0ffc0";
        return new TreeMap<>(Map.of(
                "agw",
                new ServerFuzzTarget("agw", agw.toBytes()),
                "kiss-server",
                new ServerFuzzTarget(
                        "{kiss-server: {interface: a}}", HexFormat.of().parseHex(kiss))));
    }

    @Override
    public void run(byte[] input) {
        VirtualTime time = new VirtualTime();
        Media media = new Media(time, 1, new MediumObserver() {});
        Socket socket = new Socket(
                ByteBuffer.wrap(input, 0, Math.min(input.length, MOST_BYTES)).slice());
        Host host = new Host(socket);
        SimulatedEnvironment environment = new SimulatedEnvironment(time, 1)
                .onEvent(Event::text)
                .setDevices((context, device, listener) -> device instanceof DeviceSpec.Host
                        ? host
                        : media.devicesOf("n").open(context, device, listener));
        Node node = Node.build(spec, PLUGINS, environment);
        media.link(media.portsOf("n"), LinkQuality.PERFECT);
        StreamHandler server = host.acceptor.apply(socket);
        while (socket.arrived <= socket.input.limit() && !socket.ended) {
            socket.arrived += PIECE;
            server.readable(socket);
            time.advance(Duration.ofMillis(200));
        }
        time.advance(Duration.ofMinutes(10));
        if (!socket.ended) {
            throw new AssertionError("the server kept the socket of a program that left");
        }
        node.close();
    }

    @Override
    public List<byte[]> seeds() {
        return List.of(seed);
    }

    private static byte[] agw(char kind, String from, String to, String data) {
        return Message.allocate(36)
                .setU8(4, kind)
                .setBytes(8, from.getBytes(ISO_8859_1))
                .setBytes(18, to.getBytes(ISO_8859_1))
                .setU8(28, data.length())
                .append(data.getBytes(ISO_8859_1))
                .toBytes();
    }

    private static final class Host implements Device, HostStreams, StreamListener {
        final Socket socket;
        Function<ByteStream, StreamHandler> acceptor;

        Host(Socket socket) {
            this.socket = socket;
        }

        @Override
        public StreamListener listen(HostPort local, Function<ByteStream, StreamHandler> given) {
            acceptor = given;
            return this;
        }

        @Override
        public Address local() {
            return socket.local();
        }

        @Override
        public ByteStream connect(HostPort remote, StreamHandler handler) {
            throw new AssertionError("a server made a connection");
        }

        @Override
        public void send(int peer, Message frame) {}

        @Override
        public <R> Optional<R> xControl(Control<R> control) {
            return new ControlTable().answer(QUERY, () -> this).xControl(control);
        }

        @Override
        public void close() {}
    }

    private static final class Socket implements ByteStream {
        final ByteBuffer input;
        int arrived;
        boolean ended;

        Socket(ByteBuffer input) {
            this.input = input;
        }

        @Override
        public Address local() {
            return IPv4Address.parse("127.0.0.1");
        }

        @Override
        public Address remote() {
            return local();
        }

        @Override
        public int read(ByteBuffer into) {
            int count = Math.min(into.remaining(), Math.min(arrived, input.limit()) - input.position());
            into.put(input.slice().limit(count));
            input.position(input.position() + count);
            return count == 0 && arrived > input.limit() ? END : count;
        }

        @Override
        public int write(ByteBuffer from) {
            if (ended) {
                throw new AssertionError("a write after the end");
            }
            int count = from.remaining();
            from.position(from.limit());
            return count;
        }

        @Override
        public int unacknowledged() {
            return 0;
        }

        @Override
        public boolean canHalfClose() {
            return true;
        }

        @Override
        public void shutdownOutput() {
            ended = true;
        }

        @Override
        public void close() {
            ended = true;
        }

        @Override
        public void reset() {
            ended = true;
        }

        @Override
        public <R> Optional<R> xControl(Control<R> control) {
            return Optional.empty();
        }
    }
}

package io.pixstack.keynet;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.pixstack.api.Controls;
import io.pixstack.api.Counter;
import io.pixstack.api.Event;
import io.pixstack.api.LinkTiming;
import io.pixstack.api.Message;
import io.pixstack.api.NetworkStack;
import io.pixstack.api.Participants;
import io.pixstack.api.address.NoAddress;
import io.pixstack.api.config.Options;
import io.pixstack.sim.SimulatedEnvironment;
import io.pixstack.sim.VirtualTime;
import io.pixstack.sim.kit.TestLink;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.stream.IntStream;

/** Nodes joined by wires, in virtual time. */
final class Network {
    final class Wire {
        final int[] ends;
        final List<TestLink<NoAddress>> ports = new ArrayList<>(Arrays.asList(null, null));
        final String name = "w" + wires.size();
        boolean cut;
        boolean clearOnly;
        int frameMtu = 1500;

        Wire(int one, int other) {
            ends = new int[] {one, other};
        }

        /** Hands a packet to the node at one end. */
        void inject(int node, Message packet) {
            ports.get(ends[0] == node ? 0 : 1).inject(Participants.NONE, packet);
        }
    }

    final class Node {
        final SimulatedEnvironment environment =
                new SimulatedEnvironment(time, random.nextLong()).onEvent(event -> events.add(event));
        final List<String> received = new ArrayList<>();
        NetworkStack stack;
        KeynetProtocol keynet;
        boolean running;

        KeyAddress address() {
            return keynet.address();
        }

        long count(String counter) {
            return stack.counters().stream()
                    .filter(each -> each.name().equals(counter))
                    .mapToLong(Counter::value)
                    .reduce(Long::sum)
                    .orElseThrow();
        }
    }

    record Packet(int from, Wire wire, Message bytes) {
        int type() {
            return bytes.getU8(0);
        }
    }

    static final int PORT = 7000;

    final VirtualTime time = new VirtualTime();
    final List<Wire> wires = new ArrayList<>();
    final Map<Integer, Node> nodes = new TreeMap<>();
    final List<Event> events = new ArrayList<>();
    final Random random;
    Options options = Options.NONE;
    Predicate<Packet> passes = packet -> true;
    Runnable afterEachPacket = () -> {};
    LinkTiming timing = LinkTiming.FAST_WIRE;
    int jitterMillis = 1;

    Network(long seed) {
        random = new Random(seed);
    }

    Network line(int... members) {
        for (int i = 1; i < members.length; i++) {
            wires.add(new Wire(members[i - 1], members[i]));
        }
        return this;
    }

    Network startAll() {
        wires.stream().flatMapToInt(wire -> IntStream.of(wire.ends)).distinct().forEach(this::start);
        return run(5);
    }

    Network run(double seconds) {
        time.advance(Duration.ofMillis((long) (1000 * seconds)));
        return this;
    }

    Node node(int number) {
        return nodes.get(number);
    }

    void start(int number) {
        Node node = nodes.computeIfAbsent(number, unused -> new Node());
        node.stack = new NetworkStack("n" + number, node.environment);
        node.keynet = node.stack.add(new KeynetProtocol(node.stack, options));
        node.keynet.addHandler(
                PORT,
                (source, protection, payload) -> node.received.add(
                        numberOf(source) + " " + protection + " " + new String(payload.toBytes(), UTF_8)));
        node.running = true;
        wires.forEach(wire -> attach(number, wire));
    }

    /** Stops a node as if its power failed. */
    void kill(int number) {
        node(number).running = false;
        node(number).stack.close();
    }

    void send(int from, int to, Protection protection, String text) {
        node(from).keynet.send(node(to).address(), PORT, protection, Message.of(text.getBytes(UTF_8)));
    }

    Optional<Destination.Route> route(int from, int to) {
        return Optional.ofNullable(node(from).keynet.core.routes.find(node(to).address()))
                .map(destination -> destination.route);
    }

    /** Returns the distance of a route, or -1. */
    int distance(int from, int to) {
        return route(from, to).map(route -> route.claim().distance()).orElse(-1);
    }

    int numberOf(KeyAddress address) {
        return nodes.keySet().stream()
                .filter(number -> node(number).address().equals(address))
                .findFirst()
                .orElseThrow();
    }

    List<Packet> record(Predicate<Packet> wanted) {
        List<Packet> packets = new ArrayList<>();
        passes = passes.and(packet -> !wanted.test(packet)
                || packets.add(
                        new Packet(packet.from(), packet.wire(), packet.bytes().copy())));
        return packets;
    }

    void attach(int number, Wire wire) {
        for (int end = 0; end < 2; end++) {
            if (wire.ends[end] == number) {
                int far = wire.ends[1 - end];
                TestLink<NoAddress> port = new TestLink<>(NoAddress.TYPE)
                        .handle(Controls.PROTOCOL_NUMBER, type -> 0)
                        .answer(Controls.CLEAR_ONLY, wire.clearOnly)
                        .answer(Controls.FRAME_MTU, wire.frameMtu)
                        .answer(Controls.TIMING, timing)
                        .onPush(sent -> carry(new Packet(number, wire, sent.message()), far));
                wire.ports.set(end, port);
                node(number).stack.addInterface(wire.name, null, List.of(port));
            }
        }
    }

    private void carry(Packet packet, int to) {
        if (node(packet.from()).running && !packet.wire().cut && passes.test(packet)) {
            time.schedule(Duration.ofMillis(1 + random.nextInt(jitterMillis)), () -> {
                if (nodes.containsKey(to) && node(to).running) {
                    packet.wire().inject(to, packet.bytes());
                    afterEachPacket.run();
                }
            });
        }
    }
}

package io.pixstack.linkstate;

import io.pixstack.api.Controls;
import io.pixstack.api.Event;
import io.pixstack.api.LinkTiming;
import io.pixstack.api.Message;
import io.pixstack.api.NetworkStack;
import io.pixstack.api.Participants;
import io.pixstack.api.Route;
import io.pixstack.api.address.IPv4Address;
import io.pixstack.api.address.IPv4Prefix;
import io.pixstack.api.address.InterfaceAddress;
import io.pixstack.api.address.NoAddress;
import io.pixstack.api.config.Options;
import io.pixstack.api.plugin.Table;
import io.pixstack.ip.IPProtocol;
import io.pixstack.linkstate.internal.OSPFPacket;
import io.pixstack.linkstate.internal.PacketFormat;
import io.pixstack.linkstate.internal.Signature;
import io.pixstack.sim.VirtualTime;
import io.pixstack.sim.kit.TestLink;
import io.pixstack.sim.kit.TestStack;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Routers on shared segments, in virtual time. Router {@code r} has the id 1.1.1.r, and 10.0.n.r on segment {@code n}. */
final class Network {
    final class Segment {
        final int number = segments.size();
        final Map<Integer, Integer> costs = new TreeMap<>();
        final Map<Integer, TestLink<NoAddress>> ports = new TreeMap<>();
        final OSPFNetwork kind;
        boolean cut;

        Segment(OSPFNetwork kind, int... members) {
            this.kind = kind;
            IntStream.of(members).forEach(member -> costs.put(member, 10));
        }

        IPv4Address address(int router) {
            return IPv4Address.parse("10.0." + number + "." + router);
        }

        IPv4Prefix subnet() {
            return IPv4Prefix.containing(address(1), 24);
        }
    }

    record Packet(int from, Segment segment, Message datagram) {}

    static final Options QUICK = Options.NONE.with(OSPFProtocol.HELLO, Duration.ofSeconds(1));

    final VirtualTime time = new VirtualTime();
    final List<Segment> segments = new ArrayList<>();
    final Map<Integer, TestStack> routers = new TreeMap<>();
    final Map<Integer, Integer> mtus = new HashMap<>();
    final Map<Integer, Integer> frameMtus = new HashMap<>();
    final Random random;
    Consumer<Packet> tap = packet -> {};
    Predicate<Packet> lost = packet -> false;
    LinkTiming timing = LinkTiming.FAST_WIRE;
    double loss;

    Network(long seed) {
        random = new Random(seed);
    }

    Segment join(OSPFNetwork kind, int... members) {
        Segment segment = new Segment(kind, members);
        segments.add(segment);
        return segment;
    }

    Network line(int... members) {
        for (int i = 1; i < members.length; i++) {
            join(OSPFNetwork.POINT_TO_POINT, members[i - 1], members[i]);
        }
        return this;
    }

    Network startAll(Options options) {
        segments.stream()
                .flatMap(segment -> segment.costs.keySet().stream())
                .distinct()
                .forEach(router -> start(router, options));
        return run(30);
    }

    Network run(int seconds) {
        time.advance(Duration.ofSeconds(seconds));
        return this;
    }

    static IPv4Address id(int router) {
        return IPv4Address.parse("1.1.1." + router);
    }

    TestStack start(int number, Options options) {
        TestStack router = new TestStack(time, random.nextLong());
        routers.put(number, router);
        Map<String, Options> perInterface = new HashMap<>();
        for (Segment segment : segments) {
            if (segment.costs.containsKey(number)) {
                attach(number, segment);
                perInterface.put(
                        "s" + segment.number,
                        Options.NONE
                                .with(OSPFProtocol.NETWORK, segment.kind)
                                .with(OSPFProtocol.COST, segment.costs.get(number)));
            }
        }
        router.stack().add(new IPProtocol(router.stack(), Options.NONE));
        Options all = options.has(OSPFProtocol.ROUTER_ID) ? options : options.with(OSPFProtocol.ROUTER_ID, id(number));
        router.stack().add(new OSPFProtocol(router.stack(), all.with(OSPFProtocol.PER_INTERFACE, perInterface)));
        return router;
    }

    /** Stops a router as if its power failed. */
    void kill(int router) {
        segments.forEach(segment ->
                Optional.ofNullable(segment.ports.remove(router)).ifPresent(port -> port.onPush(sent -> {})));
        routers.remove(router).stack().close();
    }

    Optional<Route> route(int router, String prefix) {
        return routers.get(router).stack().routes().find(IPv4Prefix.parse(prefix));
    }

    String gateway(int router, String prefix) {
        return route(router, prefix)
                .map(route -> route.gateway() + " " + route.metric())
                .orElse("none");
    }

    /** Returns a table's rows, each as some of its cells. */
    List<String> show(int router, Table table, int... columns) {
        return routers
                .get(router)
                .stack()
                .find(OSPFProtocol.class)
                .orElseThrow()
                .xControl(table.rows())
                .orElseThrow()
                .stream()
                .map(row -> IntStream.of(columns)
                        .mapToObj(i -> row.get(i).toString())
                        .collect(Collectors.joining(" ")))
                .toList();
    }

    List<String> database(int router) {
        return show(router, OSPFProtocol.DATABASE, 0, 1, 2, 3, 4, 6);
    }

    List<String> warnings(int router) {
        return routers.get(router).events().stream()
                .filter(event -> event.kind() == Event.Kind.WARNING)
                .map(Event::text)
                .toList();
    }

    /** Sends a packet as if from a router that is on the segment. */
    void forge(int from, Segment segment, OSPFPacket packet) {
        forge(from, segment, Signature.sign(PacketFormat.write(packet, id(from).bits(), 0), List.of(), () -> 0));
    }

    void forge(int from, Segment segment, Message packet) {
        NetworkStack stack = routers.get(from).stack();
        stack.find(IPProtocol.class)
                .orElseThrow()
                .xOpen(
                        new Participants<>(segment.address(from), OSPFInterface.ALL_ROUTERS, PacketFormat.IP_PROTOCOL),
                        stack.findInterface("s" + segment.number).orElseThrow())
                .xPush(packet);
    }

    private void attach(int router, Segment segment) {
        TestLink<NoAddress> port = new TestLink<>(NoAddress.TYPE)
                .handle(Controls.PROTOCOL_NUMBER, type -> 0)
                .answer(Controls.MTU, mtus.getOrDefault(router, 1500))
                .answer(Controls.TIMING, timing)
                .onPush(sent -> carry(new Packet(router, segment, sent.message())));
        if (frameMtus.containsKey(router)) {
            port.answer(Controls.FRAME_MTU, frameMtus.get(router));
        }
        segment.ports.put(router, port);
        routers.get(router)
                .stack()
                .addInterface(
                        "s" + segment.number,
                        new InterfaceAddress(segment.address(router), segment.subnet()),
                        List.of(port));
    }

    private void carry(Packet packet) {
        tap.accept(packet);
        if (lost.test(packet)) {
            return;
        }
        IPv4Address to = new IPv4Address(packet.datagram().getInt(16));
        Segment segment = packet.segment();
        time.schedule(
                Duration.ofMillis(1),
                () -> segment.ports.forEach((router, port) -> {
                    if (router != packet.from()
                            && (to.isMulticast() || to.equals(segment.address(router)))
                            && !segment.cut
                            && random.nextDouble() >= loss) {
                        port.inject(Participants.NONE, packet.datagram());
                    }
                }));
    }
}

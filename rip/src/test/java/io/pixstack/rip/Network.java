package io.pixstack.rip;

import io.pixstack.api.Controls;
import io.pixstack.api.Message;
import io.pixstack.api.Participants;
import io.pixstack.api.Route;
import io.pixstack.api.StackInterface;
import io.pixstack.api.address.IPv4Address;
import io.pixstack.api.address.IPv4Prefix;
import io.pixstack.api.address.InterfaceAddress;
import io.pixstack.api.address.NoAddress;
import io.pixstack.api.config.Options;
import io.pixstack.ip.IPProtocol;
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
import java.util.stream.IntStream;

/** Routers joined by point-to-point links, in virtual time. Link {@code n} is the subnet 10.0.n.0/24. */
final class Network {
    /** Its first end has the address .1, and the other .2. */
    final class Link {
        final int number = links.size();
        final int[] ends;
        boolean cut;

        Link(int a, int b) {
            ends = new int[] {a, b};
        }

        IPv4Address address(int end) {
            return IPv4Address.parse("10.0." + number + "." + (end + 1));
        }

        IPv4Prefix subnet() {
            return IPv4Prefix.containing(address(0), 24);
        }

        StackInterface side(int end) {
            return routers.get(ends[end]).stack().findInterface("link" + number).orElseThrow();
        }

        TestLink<NoAddress> device(int end) {
            return devices.get(address(end));
        }
    }

    record Packet(int from, Link link, Duration time, Message bytes) {}

    final VirtualTime time = new VirtualTime();
    final List<Link> links = new ArrayList<>();
    final Map<Integer, TestStack> routers = new TreeMap<>();
    final List<Packet> packets = new ArrayList<>();

    /** How much later than a multicast a packet for one router arrives, as when it waits for ARP. */
    Duration unicastLag = Duration.ZERO;

    private final RIPDialect dialect;
    private final Map<IPv4Address, TestLink<NoAddress>> devices = new HashMap<>();
    private final Random random;

    Network(RIPDialect dialect, long seed) {
        this.dialect = dialect;
        this.random = new Random(seed);
    }

    Network line(int... nodes) {
        for (int i = 1; i < nodes.length; i++) {
            links.add(new Link(nodes[i - 1], nodes[i]));
        }
        return this;
    }

    Network startAll() {
        links.stream()
                .flatMapToInt(link -> IntStream.of(link.ends))
                .distinct()
                .forEach(node -> start(node, Options.NONE));
        time.advance(Duration.ofSeconds(1));
        return this;
    }

    TestStack start(int node, Options options) {
        TestStack router = new TestStack(time, random.nextLong());
        routers.put(node, router);
        List<IPv4Address> peers = new ArrayList<>();
        for (Link link : links) {
            for (int end = 0; end < 2; end++) {
                if (link.ends[end] == node) {
                    attach(router, link, end);
                    peers.add(link.address(1 - end));
                }
            }
        }
        router.stack().add(new IPProtocol(router.stack(), Options.NONE));
        Options all = options.with(RIPProtocol.DIALECT, dialect);
        router.stack()
                .add(new RIPProtocol(
                        router.stack(), dialect == RIPDialect.RIPV2 ? all : all.with(RIPProtocol.NEIGHBORS, peers)));
        return router;
    }

    /** Stops a router, with a goodbye or as if its power failed. */
    void stop(int node, boolean politely) {
        Runnable unplug = () -> links.forEach(
                link -> IntStream.of(0, 1).filter(end -> link.ends[end] == node).forEach(end -> Optional.ofNullable(
                                devices.remove(link.address(end)))
                        .ifPresent(device -> device.onPush(sent -> {}))));
        if (!politely) {
            unplug.run();
        }
        routers.remove(node).stack().close();
        unplug.run();
    }

    Optional<Route> route(int node, IPv4Prefix prefix) {
        return routers.get(node).stack().routes().find(prefix);
    }

    private void attach(TestStack router, Link link, int end) {
        TestLink<NoAddress> device = new TestLink<>(NoAddress.TYPE)
                .handle(Controls.PROTOCOL_NUMBER, type -> 0)
                .onPush(sent -> {
                    packets.add(new Packet(link.ends[end], link, time.elapsed(), sent.message()));
                    boolean multicast =
                            IPv4Address.TYPE.read(sent.message(), 16).isMulticast();
                    time.schedule((multicast ? Duration.ZERO : unicastLag).plusMillis(1), () -> {
                        if (!link.cut && link.device(1 - end) != null) {
                            link.device(1 - end).inject(Participants.NONE, sent.message());
                        }
                    });
                });
        devices.put(link.address(end), device);
        IPv4Prefix reached = dialect.advertisesHosts() ? new IPv4Prefix(link.address(1 - end), 32) : link.subnet();
        router.stack()
                .addInterface("link" + link.number, new InterfaceAddress(link.address(end), reached), List.of(device));
    }
}

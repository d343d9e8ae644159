package io.pixstack.cli;

import io.pixstack.api.Control;
import io.pixstack.api.Counter;
import io.pixstack.api.Event;
import io.pixstack.api.Message;
import io.pixstack.api.address.Address;
import io.pixstack.api.device.Device;
import io.pixstack.api.device.DeviceListener;
import io.pixstack.api.file.Pcapng;
import io.pixstack.node.Node;
import io.pixstack.node.NodeConsole;
import io.pixstack.node.NodeSpec;
import io.pixstack.node.Plugins;
import io.pixstack.node.file.YAML;
import io.pixstack.node.observe.Dissector;
import io.pixstack.sim.SimulatedEnvironment;
import io.pixstack.sim.VirtualTime;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.stream.Stream;

/**
 * Plays frames to a whole node, and to the decoders. An input is a series of frames, each after its length (2). The node
 * has the same seed each time, so that the recorded half of a conversation leads it into the protocol's later states.
 */
final class PacketFuzzTarget implements FuzzTarget {
    private static final Plugins PLUGINS = Plugins.load();
    private static final Dissector DISSECTOR = Dissector.load();
    private static final String RADIO =
            "[{kiss: {tcp: 'h:1', air-rate: 1M, txdelay: 1, txtail: 0, slottime: 1}}, {ax25: {callsign: N0CALL-#, %s}}]";
    private static final String LAN = "[{ethernet: {device: e, mac: '02:00:00:00:00:0#'}}]";
    private static final String[] BURSTS = {"ping 10.0.0.1 --count 2", "ping 10.0.0.1 --count 1 --size 1600"};
    private static final Duration STEP = Duration.ofMillis(100);
    private static final int MOST_FRAMES = 60;
    private static final int ACKMODE_COMMAND = 0x0c;

    /** What the target does to a frame, so that a mutation gets past the layers below. */
    private enum Framing {
        AS_IT_IS,
        KISS,
        /** As it is, but the seeds are recorded through a TNC that echoes tags. */
        ACKMODE,
        FRAME_CHECK,
        CHECKSUMS
    }

    /** Gives every input to each of several targets. */
    private record EachOf(List<FuzzTarget> targets) implements FuzzTarget {
        @Override
        public void run(byte[] input) throws IOException {
            for (FuzzTarget target : targets) {
                target.run(input);
            }
        }

        @Override
        public List<byte[]> seeds() throws IOException {
            List<byte[]> seeds = new ArrayList<>();
            for (FuzzTarget target : targets) {
                seeds.addAll(target.seeds());
            }
            return seeds;
        }
    }

    private final List<NodeSpec> specs;
    private final Framing framing;
    private final List<String> commands;
    private boolean hasLinks;

    private PacketFuzzTarget(String layers, String protocols, Framing framing, String... commands) {
        this("10.0.0.#/24", layers, protocols, framing, List.of(commands));
    }

    private PacketFuzzTarget(String address, String layers, String protocols, Framing framing, List<String> commands) {
        String text =
                "{interfaces: {l: {address: " + address + ", layers: " + layers + "}}, protocols: [" + protocols + "]}";
        this.specs = Stream.of("1", "2")
                .map(side -> NodeSpec.parse(
                        YAML.parse(text.replace("#", side).replace("@", side.equals("1") ? "2" : "1"), "fuzz"),
                        "n" + side,
                        PLUGINS))
                .toList();
        this.framing = framing;
        this.commands = commands;
    }

    static Map<String, FuzzTarget> all() {
        String ping = "ping 10.0.0.1 --count 2";
        String big = "ping 10.0.0.1 --count 1 --size 1600";
        Map<String, FuzzTarget> all = new TreeMap<>(Map.of(
                "kiss", new PacketFuzzTarget(RADIO.formatted("digipeat: true"), "", Framing.AS_IT_IS, ping),
                "ax25", new PacketFuzzTarget(RADIO.formatted("digipeat: true"), "", Framing.KISS, ping),
                "dsr-ax25", new PacketFuzzTarget(RADIO.formatted("dsr: {cache: link}"), "", Framing.KISS, ping),
                "dsr-ip",
                        new PacketFuzzTarget(
                                LAN,
                                "{dsr: {external-networks: true}}",
                                Framing.CHECKSUMS,
                                ping,
                                "ping 10.0.0.7 --count 1"),
                "arp", new PacketFuzzTarget(LAN, "", Framing.AS_IT_IS, "ping 10.0.0.1 --count 1 --size 0"),
                "ip",
                        new PacketFuzzTarget(
                                LAN, "", Framing.CHECKSUMS, big, "send 10.0.0.1 hello", "traceroute 10.0.0.1"),
                "rip",
                        new PacketFuzzTarget(
                                LAN, "{rip: {update: 1s, originate: [10.#.0.0/16, 0.0.0.0/0]}}", Framing.CHECKSUMS),
                "ospf",
                        new PacketFuzzTarget(
                                LAN, "{ospf: {hello: 1s, dead: 2s, originate: 10.#.0.0/16}}", Framing.CHECKSUMS),
                "keynet",
                        new PacketFuzzTarget(
                                LAN,
                                "keynet",
                                Framing.AS_IT_IS,
                                "ping PEER --count 1",
                                "send --protection signed PEER hi")));
        all.put(
                "kiss-ackmode",
                new PacketFuzzTarget(
                        RADIO.formatted("digipeat: true").replace("tcp:", "ackmode: true, tcp:"),
                        "",
                        Framing.ACKMODE,
                        ping));
        all.put(
                "udp-link",
                new PacketFuzzTarget(
                        "[{udp: {listen: 'h:#', neighbors: ['h:1', 'h:2']}}]", "", Framing.AS_IT_IS, ping));
        all.put(
                "axudp",
                new PacketFuzzTarget(
                        "[{axudp: {listen: 'h:#', neighbors: ['h:9']}}, {ax25: {callsign: N0CALL-#}}]",
                        "",
                        Framing.FRAME_CHECK,
                        ping));
        all.put(
                "auth",
                new PacketFuzzTarget(
                        LAN.replace("]", ", {auth: {key: a-key-of-some-length}}]"), "", Framing.AS_IT_IS, ping));
        all.put(
                "signed-routing",
                new PacketFuzzTarget(
                        LAN,
                        "{rip: {update: 2s, authentication: {key: k}}}, {ospf: {hello: 1s, dead: 2s, authentication: {key: k}}}",
                        Framing.CHECKSUMS));
        all.put(
                "rip-lnx",
                new EachOf(Stream.of("lnx2", "lnx3", "lnx4")
                        .<FuzzTarget>map(dialect -> new PacketFuzzTarget(
                                LAN,
                                "{rip: {dialect: " + dialect
                                        + ", update: 1s, neighbors: [10.0.0.@], originate: [10.#.0.1/32]}}",
                                Framing.CHECKSUMS))
                        .toList()));
        // In this prefix the two callsigns derive one address.
        String clashing = RADIO.formatted("dsr: false").replace("N0CALL-#", "N#AAA");
        all.put(
                "auto-address",
                new PacketFuzzTarget("auto 10.0.0.0/30", clashing, "", Framing.KISS, List.of("ping N1AAA")));
        all.put("inverse-arp", new PacketFuzzTarget(clashing, "", Framing.KISS, "ping N1AAA", "ping N3AAA"));
        all.put(
                "ax25-beacons",
                new PacketFuzzTarget(RADIO.formatted("dsr: true, beacon: {every: 1s, text: hi}"), "", Framing.KISS));
        String mailbox = "{messages: {mailbox: true}}";
        all.put(
                "messages",
                new PacketFuzzTarget(LAN, mailbox, Framing.CHECKSUMS, "msg 10.0.0.1 hello", "msg all hello"));
        all.put(
                "messages-ax25",
                new PacketFuzzTarget(
                        RADIO.formatted("mtu: 68"), mailbox, Framing.KISS, "msg N0CALL-1 " + "x".repeat(100)));
        all.put("aodv", new PacketFuzzTarget(LAN, "aodv", Framing.CHECKSUMS, ping, "ping 10.0.0.7 --count 1"));
        all.put("arq", new EachOf(List.copyOf(arqAlone())));
        all.put("arq-mesh", new EachOf(List.copyOf(meshBursts())));
        all.put("ax25-links", links("connected: true", "connected: {version: '2.2'}"));
        all.put("ax25-mesh-links", links("dsr: {arq: false}", "dsr: {compress: false}"));
        return all;
    }

    /** Each node calls the other, and echoes what its callers send. */
    private static FuzzTarget links(String... settings) {
        return new EachOf(Stream.of(settings)
                .<FuzzTarget>map(setting -> {
                    PacketFuzzTarget target = new PacketFuzzTarget(RADIO.formatted(setting), "", Framing.KISS);
                    target.hasLinks = true;
                    return target;
                })
                .toList());
    }

    /** On a wire and on a radio. Without compression, mutations reach the packets in a bundle. */
    static List<PacketFuzzTarget> arqAlone() {
        return List.of(
                new PacketFuzzTarget(LAN.replace("]", ", {arq: {compress: true}}]"), "", Framing.AS_IT_IS, BURSTS),
                new PacketFuzzTarget(
                        RADIO.formatted("mtu: 128").replace("]", ", {arq: {compress: false}}]"),
                        "",
                        Framing.KISS,
                        BURSTS));
    }

    static List<PacketFuzzTarget> meshBursts() {
        return Stream.of("dsr: true", "dsr: {compress: false}")
                .map(mesh -> new PacketFuzzTarget(RADIO.formatted(mesh), "", Framing.KISS, BURSTS))
                .toList();
    }

    @Override
    public void run(byte[] input) {
        play(input);
    }

    /** Returns the node's counters at the end. */
    List<Counter> play(byte[] input) {
        TestNode node = new TestNode(0, new VirtualTime());
        Message rest = Message.of(input);
        for (int frames = 0; rest.length() >= 2 && frames < MOST_FRAMES; frames++) {
            int length = Math.min(rest.getU16(0), rest.length() - 2);
            Message frame = rest.copy(2, length);
            rest.pop(2 + length);
            if (length == 0) {
                node.time.advance(STEP.multipliedBy(5));
                continue;
            }
            if (framing == Framing.CHECKSUMS) {
                FuzzChecksums.mend(frame);
            } else if (framing == Framing.FRAME_CHECK) {
                FuzzChecksums.mendFrameCheck(frame);
            }
            String described = DISSECTOR.describe(
                    framing == Framing.KISS ? Pcapng.LINKTYPE_AX25 : Pcapng.LINKTYPE_ETHERNET, frame.toBytes());
            if (described.matches("(?s)(.* \\| )?the decoder of [^|\"]* failed: java.*")) {
                throw new AssertionError(described);
            }
            node.listener.received(Device.ONLY_PEER, framing == Framing.KISS ? escaped(frame) : frame);
            node.time.advance(STEP.dividedBy(5));
        }
        node.time.advance(Duration.ofSeconds(6));
        List<Counter> counters = node.node.stack().counters();
        node.node.close();
        return counters;
    }

    @Override
    public List<byte[]> seeds() {
        VirtualTime time = new VirtualTime();
        TestNode target = new TestNode(0, time);
        TestNode peer = new TestNode(1, time);
        Message recording = Message.allocate(0);
        target.out = frame -> peer.listener.received(Device.ONLY_PEER, frame);
        peer.out = frame -> {
            Message kept = framing == Framing.KISS ? unescaped(frame) : frame;
            if (kept.length() > 1) {
                recording
                        .append(2)
                        .setU16(recording.length() - 2, kept.length())
                        .append(kept.toBytes());
            }
            target.listener.received(Device.ONLY_PEER, frame);
        };
        if (framing == Framing.ACKMODE) {
            Consumer<Message> toPeer = target.out;
            Consumer<Message> toTarget = peer.out;
            target.out = throughAckModeTNC(toTarget, toPeer);
            peer.out = throughAckModeTNC(toPeer, toTarget);
        }
        List<Address> addresses = target.node.addresses();
        for (int half = 0; half < 16; half++) {
            if (half % 2 == 0 && half > 0 && half / 2 <= commands.size()) {
                var unused = new NodeConsole(peer.node)
                        .run(
                                commands.get(half / 2 - 1)
                                        .replace("PEER", addresses.get(1).toString()),
                                line -> {});
            }
            time.advance(STEP.multipliedBy(5));
            recording.append(2);
        }
        return List.of(recording.toBytes());
    }

    private static Consumer<Message> throughAckModeTNC(Consumer<Message> host, Consumer<Message> otherHost) {
        return written -> {
            if (written.getU8(1) == ACKMODE_COMMAND) {
                Message contents = unescaped(written);
                host.accept(escaped(contents.copy(0, 2)).setU8(1, ACKMODE_COMMAND));
                otherHost.accept(escaped(contents.pop(2)));
            }
        };
    }

    private static Message escaped(Message frame) {
        String bytes = new String(frame.toBytes(), StandardCharsets.ISO_8859_1)
                .replace("\u00db", "\u00db\u00dd")
                .replace("\u00c0", "\u00db\u00dc");
        return Message.of(("\u00c0\0" + bytes + "\u00c0").getBytes(StandardCharsets.ISO_8859_1));
    }

    private static Message unescaped(Message stream) {
        String bytes = new String(stream.toBytes(), StandardCharsets.ISO_8859_1)
                .replace("\u00c0", "")
                .substring(1);
        return Message.of(bytes.replace("\u00db\u00dc", "\u00c0")
                .replace("\u00db\u00dd", "\u00db")
                .getBytes(StandardCharsets.ISO_8859_1));
    }

    private final class TestNode implements Device {
        final VirtualTime time;
        final Node node;
        DeviceListener listener;
        Consumer<Message> out = frame -> {};

        TestNode(int side, VirtualTime time) {
            this.time = time;
            node = Node.build(
                    specs.get(side),
                    PLUGINS,
                    new SimulatedEnvironment(time, side)
                            .setDevices((context, spec, given) -> {
                                listener = given;
                                return this;
                            })
                            .onEvent(Event::text));
            listener.carrierChanged(true);
            if (hasLinks) {
                FuzzLinks.start(node.stack(), side);
            }
        }

        @Override
        public void send(int peer, Message frame) {
            Message kept = frame.copy().finishChecksum().setFeedback(null);
            time.schedule(Duration.ofMillis(1), () -> out.accept(kept));
        }

        @Override
        public <R> Optional<R> xControl(Control<R> control) {
            return Optional.empty();
        }

        @Override
        public void close() {}
    }
}

package io.pixstack.arq;

import static org.assertj.core.api.Assertions.assertThat;

import io.pixstack.api.Message;
import io.pixstack.api.TransmitFeedback.Outcome;
import io.pixstack.api.address.IPv4Address;
import io.pixstack.api.config.Options;
import io.pixstack.arq.internal.wire.Frame;
import io.pixstack.arq.internal.wire.FrameFormat;
import io.pixstack.sim.VirtualTime;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.Predicate;

/** Hosts on one link, in virtual time. On the radio all hear each other, and wait for each other's carriers. */
final class Network {
    /** What every host calls itself on a link with relative addresses. */
    static final IPv4Address SELF = IPv4Address.parse("127.0.0.1");

    private static final int SHORTEST_ON_WIRE = 46;

    /** A frame that was sent. */
    record Sent(Host from, IPv4Address to, Frame frame, int length) {}

    final VirtualTime time = new VirtualTime();
    final Medium medium;
    final SplittableRandom random;
    final List<Packet> packets = new ArrayList<>();
    final List<Sent> sent = new ArrayList<>();
    double loss;
    double duplication;
    Duration jitter = Duration.ZERO;
    Predicate<Sent> loses = frame -> false;
    boolean relativeAddresses;

    /** Whether frames take no time, whatever the link says of itself. */
    boolean instant;

    /** If set, the host through which the others send. */
    Host relay;

    private final List<Host> hosts = new ArrayList<>();
    private final Map<Host, Long> sendingUntil = new HashMap<>();
    private Host keyed;

    Network(Medium medium, long seed) {
        this.medium = medium;
        random = new SplittableRandom(seed);
    }

    static byte[] text(int length) {
        String line = "the quick brown fox jumps over the lazy dog ";
        return Arrays.copyOf(line.repeat(length / line.length() + 1).getBytes(StandardCharsets.US_ASCII), length);
    }

    Host add() {
        return add(Options.NONE);
    }

    Host add(Options options) {
        Host host = new Host(this, new IPv4Address(0x0a000001 + hosts.size()), options);
        hosts.add(host);
        return host;
    }

    /** Runs until no timer is left, which must come about. */
    void settle() {
        assertThat(time.advanceUntil(() -> time.pendingTasks() == 0, Duration.ofHours(1)))
                .as("all falls silent")
                .isTrue();
    }

    /** Returns the packet that has exactly these bytes, or null. */
    Packet find(Message message) {
        int index = message.length() < 4 ? -1 : message.getInt(0);
        boolean known = index >= 0 && index < packets.size();
        return known && Arrays.equals(packets.get(index).bytes, message.toBytes()) ? packets.get(index) : null;
    }

    /** Checks what holds between neighbours whatever the link does. */
    void checkPromises(String run) {
        for (Packet packet : packets) {
            assertThat(packet.outcomes).as("%s: %s", run, packet).hasSize(packet.offers);
            assertThat(packet.arrivals).as("%s: %s", run, packet).isBetween(packet.ended(Outcome.DELIVERED) ? 1 : 0, 1);
        }
        for (Host host : hosts) {
            assertThat(host.unknownPackets).as("%s: damaged packets", run).isZero();
            Map<List<Object>, Integer> latest = new HashMap<>();
            for (Packet packet : host.received) {
                if (packet.outcomes.equals(List.of(Outcome.DELIVERED))) {
                    Integer before = latest.put(List.of(packet.from, packet.flow), packet.index);
                    assertThat(packet.index)
                            .as("%s: order of %s", run, packet)
                            .isGreaterThan(before == null ? -1 : before);
                }
            }
            long dropped = packets.stream()
                    .filter(packet -> packet.from == host && !packet.withdrawn && packet.ended(Outcome.DROPPED))
                    .count();
            long counted = host.count("queue-full")
                    + host.count("stale")
                    + host.count("peer-restarted")
                    + host.count("closed");
            assertThat(counted).as("%s: counted drops", run).isEqualTo(dropped);
        }
    }

    void transmit(Host from, IPv4Address to, Message frame) {
        assertThat(frame.length()).isLessThanOrEqualTo(medium.mtu);
        Sent record = new Sent(from, to, FrameFormat.read(frame.copy()), frame.length());
        sent.add(record);
        Duration delay = instant ? Duration.ZERO : occupy(from, frame.length());
        time.schedule(delay, () -> from.stack.context().report(frame, Outcome.DEPARTED));
        int length = Math.max(frame.length(), medium == Medium.WIRE ? SHORTEST_ON_WIRE : 0);
        for (Host host : hosts) {
            if (host == from || loses.test(record) || random.nextDouble() < loss) {
                continue;
            }
            for (int copies = random.nextDouble() < duplication ? 2 : 1; copies > 0; copies--) {
                time.schedule(
                        delay.plusNanos(random.nextLong(jitter.toNanos() + 1)),
                        () -> host.hear(from.address, to, Message.of(Arrays.copyOf(frame.toBytes(), length))));
            }
        }
    }

    /** Returns how long from now a frame ends. */
    private Duration occupy(Host from, int length) {
        long now = time.nanoTime();
        long start = Math.max(now, sendingUntil.getOrDefault(medium == Medium.RADIO ? keyed : from, now));
        if (keyed != from || start == now) {
            start += medium.timing.access().plus(medium.timing.keying()).toNanos();
        }
        keyed = from;
        long end = start + medium.bits(length).toNanos();
        sendingUntil.put(from, end);
        return Duration.ofNanos(end - now);
    }
}

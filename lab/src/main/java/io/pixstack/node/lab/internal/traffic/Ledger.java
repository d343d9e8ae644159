package io.pixstack.node.lab.internal.traffic;

import io.pixstack.api.Message;
import io.pixstack.api.Priority;
import io.pixstack.api.Trace;
import io.pixstack.api.Traces;
import io.pixstack.node.lab.internal.network.LabNode;
import io.pixstack.node.lab.trace.PacketEvent;
import io.pixstack.sim.VirtualTime;
import io.pixstack.sim.media.Loss;
import io.pixstack.sim.media.MediumObserver;
import io.pixstack.sim.media.Port;
import java.time.Duration;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;

/** Watches the media: counts what is sent, and tells each test packet what happens to it. */
public final class Ledger implements MediumObserver {
    /** A packet that nobody has passed on for this long is taken for lost, until it turns up again. */
    static final Duration QUIET = Duration.ofSeconds(30);

    /** When a packet was last transmitted or heard, and which copy was on the medium. */
    private record Sighting(long at, PacketCopy copy) {}

    final VirtualTime time;
    final TrafficListener listener;
    private final SortedMap<String, Long> framesLost = new TreeMap<>();
    private final Map<String, Map<Loss, String>> reasons = new HashMap<>();

    /** The undelivered packets that were sent or heard lately, oldest first. */
    private final Map<Packet, Sighting> moving = new LinkedHashMap<>();

    private long packets;
    private long events;
    private long transmissions;
    private long routingTransmissions;
    private long routingBytes;
    private double airtimeNanos;

    public Ledger(VirtualTime time, TrafficListener listener) {
        this.listener = listener;
        this.time = time;
    }

    @Override
    public void transmitted(Port sender, Message frame, Duration frameAirtime) {
        settle();
        transmissions++;
        occupied(sender, frameAirtime);
        listener.transmitted(sender, frame);
        if (frame.priority() == Priority.ROUTING) {
            routingTransmissions++;
            routingBytes += frame.length();
        }

        for (Trace trace : Traces.each(frame.trace())) {
            if (trace instanceof PacketCopy copy) {
                tell(PacketEvent.Kind.HOP, copy);
                copy.packet().transmitted();
                touch(copy);
            }
        }
    }

    @Override
    public void occupied(Port sender, Duration airtime) {
        airtimeNanos += (double) airtime.toNanos();
    }

    @Override
    public void lost(Port at, Message frame, Loss loss) {
        String reason = reasons.computeIfAbsent(at.medium(), medium -> new HashMap<>())
                .computeIfAbsent(loss, unused -> at.medium() + "." + loss.name());
        framesLost.merge(reason, 1L, Long::sum);
        for (Trace trace : Traces.each(frame.trace())) {
            if (!(trace instanceof PacketCopy copy)) {
                continue;
            }
            if (copy.node().equals(at.node())) {
                copy.packet().lostUnsent(lossOf(copy, reason));
            } else if (!copy.from().equals(at.node())) {
                // The station that it came from only overhears it, so a loss there explains nothing.
                copy.packet().lostAt(lossOf(copy.to(at.node()), reason));
            }
        }
    }

    @Override
    public Trace arriving(Port receiver, Trace trace) {
        if (trace instanceof PacketCopy copy) {
            copy.packet().heard();
            touch(copy);
            return copy.to(receiver.node());
        }
        return trace instanceof Traces ? Traces.map(trace, part -> arriving(receiver, part)) : trace;
    }

    public long transmissions() {
        return transmissions;
    }

    public long routingTransmissions() {
        return routingTransmissions;
    }

    public long routingBytes() {
        return routingBytes;
    }

    public Duration airtime() {
        return Duration.ofSeconds((long) (airtimeNanos / 1e9), (long) (airtimeNanos % 1e9));
    }

    public SortedMap<String, Long> framesLost() {
        return Collections.unmodifiableSortedMap(new TreeMap<>(framesLost));
    }

    /** Counts a packet that is about to be sent, and returns the trace that it is to carry. */
    PacketCopy sent(FlowRun flow, int bytes, LabNode sender, LabNode receiver) {
        listener.sent(flow);
        Packet packet = new Packet(flow, packets++, bytes, receiver, time.nanoTime());
        PacketCopy copy = new PacketCopy(packet, sender.name(), 0, null);
        tell(PacketEvent.Kind.SEND, copy);
        return copy;
    }

    /** Takes a layer's word that it has dropped a copy. */
    void dropped(PacketCopy copy, String reason) {
        copy.packet().dropped(lossOf(copy, reason));
    }

    /** Takes a datagram or a stream's packet, of any flow, which a node has received. */
    void arrived(LabNode at, Message payload) {
        if (!(payload.trace() instanceof PacketCopy copy)) {
            listener.arrivedUntraced(at.name());
            return;
        }
        Packet packet = copy.packet();
        if (!packet.destination.equals(at)) {
            dropped(copy, "lab.wrong-node");
            return;
        }
        tell(packet.isDelivered() ? PacketEvent.Kind.DUPLICATE : PacketEvent.Kind.ARRIVE, copy);
        if (packet.arrived(time.nanoTime(), copy.count())) {
            moving.remove(packet);
            packet.flow.delivered(payload, at, Duration.ofNanos(time.nanoTime() - packet.sentAt), copy.path());
        }
    }

    private void touch(PacketCopy copy) {
        Packet packet = copy.packet();
        moving.remove(packet);
        if (!packet.isDelivered()) {
            moving.put(packet, new Sighting(time.nanoTime(), copy));
        }
    }

    /** Takes the packets that have been quiet for too long as lost. */
    public void settle() {
        long cutoff = time.nanoTime() - QUIET.toNanos();
        while (!moving.isEmpty()) {
            Sighting oldest = moving.values().iterator().next();
            if (oldest.at() > cutoff) {
                return;
            }
            Packet packet = oldest.copy().packet();
            moving.remove(packet);
            long quietAt = oldest.at() + QUIET.toNanos();
            packet.fellQuiet(
                    packet.hasKnownLoss()
                            ? null
                            : told(quietAt, PacketEvent.Kind.LOSS, oldest.copy(), Packet.UNCLAIMED));
        }
    }

    private void tell(PacketEvent.Kind kind, PacketCopy copy) {
        if (listener.followsPackets()) {
            toldNow(kind, copy, "");
        }
    }

    /** Makes the event even if nobody listens, since the packet keeps it as the reason for its fate. */
    private PacketEvent lossOf(PacketCopy copy, String reason) {
        return toldNow(PacketEvent.Kind.LOSS, copy, reason);
    }

    private PacketEvent toldNow(PacketEvent.Kind kind, PacketCopy copy, String reason) {
        // Packets that fell quiet in the meantime come first, to keep the events in order of time.
        settle();
        return told(time.nanoTime(), kind, copy, reason);
    }

    private PacketEvent told(long at, PacketEvent.Kind kind, PacketCopy copy, String reason) {
        Packet packet = copy.packet();
        PacketEvent event = new PacketStep(
                events++,
                Duration.ofNanos(at),
                kind,
                packet.number,
                packet.flow.index,
                copy.node(),
                copy.from(),
                copy.count(),
                packet.bytes,
                reason);
        listener.packetEvent(event);
        return event;
    }
}

package io.pixstack.node.lab.internal.traffic;

import io.pixstack.api.Message;
import io.pixstack.api.Priority;
import io.pixstack.api.Trace;
import io.pixstack.api.Traces;
import io.pixstack.node.lab.internal.network.LabNode;
import io.pixstack.sim.VirtualTime;
import io.pixstack.sim.media.Loss;
import io.pixstack.sim.media.MediumObserver;
import io.pixstack.sim.media.Port;
import java.time.Duration;
import java.util.Collections;
import java.util.HashMap;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;

/** Watches the media: counts what is sent, and tells each test packet what happens to it. */
public final class Ledger implements MediumObserver {
    /** A packet that nobody has passed on for this long is taken for lost, until it turns up again. */
    static final Duration QUIET = Duration.ofSeconds(30);

    final VirtualTime time;
    final TrafficListener listener;
    private final SortedMap<String, Long> framesLost = new TreeMap<>();
    private final Map<String, Map<Loss, String>> reasons = new HashMap<>();

    /** The undelivered packets that were sent or heard lately, and when, oldest first. */
    private final Map<Packet, Long> moving = new LinkedHashMap<>();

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
        transmissions++;
        occupied(sender, frameAirtime);
        listener.transmitted(sender, frame);
        if (frame.priority() == Priority.ROUTING) {
            routingTransmissions++;
            routingBytes += frame.length();
        }

        for (Trace trace : Traces.each(frame.trace())) {
            if (trace instanceof PacketCopy copy) {
                copy.packet().transmitted();
                touch(copy.packet());
                settle();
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
                copy.packet().lostUnsent(reason);
            } else if (copy.previous() == null || !copy.previous().node().equals(at.node())) {
                // The station that it came from only overhears it, so a loss there explains nothing.
                copy.packet().lostAt(at.node(), reason);
            }
        }
    }

    @Override
    public Trace arriving(Port receiver, Trace trace) {
        if (trace instanceof PacketCopy copy) {
            copy.packet().heard();
            touch(copy.packet());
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

    /** Takes a datagram or a stream's packet, of any flow, which a node has received. */
    void arrived(LabNode at, Message payload) {
        if (!(payload.trace() instanceof PacketCopy copy)) {
            listener.arrivedUntraced(at.name());
            return;
        }
        Packet packet = copy.packet();
        if (!packet.destination.equals(at)) {
            packet.dropped("lab.wrong-node");
        } else if (packet.arrived(time.nanoTime(), copy.count())) {
            moving.remove(packet);
            packet.flow.delivered(payload, at, Duration.ofNanos(time.nanoTime() - packet.sentAt), copy.path());
        }
    }

    private void touch(Packet packet) {
        moving.remove(packet);
        if (!packet.isDelivered()) {
            moving.put(packet, time.nanoTime());
        }
    }

    /** Takes the packets that have been quiet for too long as lost. */
    public void settle() {
        long cutoff = time.nanoTime() - QUIET.toNanos();
        for (Iterator<Map.Entry<Packet, Long>> oldest = moving.entrySet().iterator(); oldest.hasNext(); ) {
            Map.Entry<Packet, Long> entry = oldest.next();
            if (entry.getValue() > cutoff) {
                return;
            }
            entry.getKey().fellQuiet();
            oldest.remove();
        }
    }
}

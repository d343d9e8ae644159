package io.pixstack.node.lab.internal;

import io.pixstack.api.Message;
import io.pixstack.api.Priority;
import io.pixstack.api.Trace;
import io.pixstack.api.Traces;
import io.pixstack.api.util.Text;
import io.pixstack.node.lab.LabResults;
import io.pixstack.sim.VirtualTime;
import io.pixstack.sim.internal.media.Loss;
import io.pixstack.sim.internal.media.MediumObserver;
import io.pixstack.sim.internal.media.Port;
import java.time.Duration;
import java.util.Collections;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** Watches the media: counts what is sent, and tells each test packet what happens to it. */
final class Ledger implements MediumObserver {
    /** A packet that nobody has passed on for this long is taken for lost, until it turns up again. */
    static final Duration QUIET = Duration.ofSeconds(30);

    private final VirtualTime time;
    private final LabWatcher watcher;
    private final SortedMap<String, Long> framesLost = new TreeMap<>();
    private final Map<String, Map<Loss, String>> reasons = new HashMap<>();

    /** The undelivered packets that were sent or heard lately, and when, oldest first. */
    private final Map<Packet, Long> moving = new LinkedHashMap<>();

    private @Nullable PcapngWriter capture;
    private long transmissions;
    private long routingTransmissions;
    private long routingBytes;
    private double airtimeNanos;

    Ledger(VirtualTime time, LabWatcher watcher) {
        this.watcher = watcher;
        this.time = time;
    }

    void captureTo(PcapngWriter writer) {
        capture = writer;
    }

    @Override
    public void transmitted(Port sender, Message frame, Duration frameAirtime) {
        transmissions++;
        occupied(sender, frameAirtime);
        watcher.transmitted(sender, frame);
        if (frame.priority() == Priority.ROUTING) {
            routingTransmissions++;
            routingBytes += frame.length();
        }
        if (capture != null) {
            capture.write(sender, time.nanoTime(), frame);
        }
        for (Trace trace : Traces.each(frame.trace())) {
            if (trace instanceof Hop hop) {
                hop.packet().transmitted();
                touch(hop.packet());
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
        String reason = reasons.computeIfAbsent(at.medium(), medium -> new EnumMap<>(Loss.class))
                .computeIfAbsent(loss, unused -> at.medium() + "." + Text.word(loss));
        framesLost.merge(reason, 1L, Long::sum);
        for (Trace trace : Traces.each(frame.trace())) {
            if (!(trace instanceof Hop hop)) {
                continue;
            }
            if (hop.node().equals(at.node())) {
                hop.packet().lostUnsent(reason);
            } else if (hop.previous() == null || !hop.previous().node().equals(at.node())) {
                // The station that it came from only overhears it, so a loss there explains nothing.
                hop.packet().lostAt(at.node(), reason);
            }
        }
    }

    @Override
    public Trace arriving(Port receiver, Trace trace) {
        if (trace instanceof Hop hop) {
            hop.packet().heard();
            touch(hop.packet());
            return hop.to(receiver.node());
        }
        return trace instanceof Traces ? Traces.map(trace, part -> arriving(receiver, part)) : trace;
    }

    /** Forgets a packet that has arrived. */
    void delivered(Packet packet) {
        moving.remove(packet);
    }

    /** Returns the results, with no verdicts. */
    LabResults results(long seed, List<FlowRun> flows) {
        settle();
        Tally total = new Tally();
        flows.forEach(flow -> total.addAll(flow.tally));
        return new LabResults(
                seed,
                time.elapsed(),
                total.snapshot(),
                flows.stream().map(FlowRun::results).toList(),
                transmissions,
                routingTransmissions,
                routingBytes,
                Duration.ofSeconds((long) (airtimeNanos / 1e9), (long) (airtimeNanos % 1e9)),
                Collections.unmodifiableSortedMap(new TreeMap<>(framesLost)),
                List.of());
    }

    private void touch(Packet packet) {
        moving.remove(packet);
        if (!packet.isDelivered()) {
            moving.put(packet, time.nanoTime());
        }
    }

    private void settle() {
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

package io.pixstack.tun;

import io.pixstack.api.Context;
import io.pixstack.api.DropReason;
import io.pixstack.api.Message;
import io.pixstack.tun.internal.TCPTuning;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** One of the host's TCP connections over a slow route, as far as it shows in the packets. */
final class Connection {
    private final Context context;
    private final TCPCounters counters;
    private final TCPTuning tuning;
    private final Consumer<Message> network;
    private final Acknowledgements acknowledgements = new Acknowledgements();
    private final @Nullable WindowLimit windowLimit;

    /** Null until the host has sent something other than a RST. */
    private @Nullable Retransmissions retransmissions;

    private @Nullable Segment peersSYN;
    private @Nullable Segment hostsSYN;
    private long synPassed;
    private @Nullable Segment hostsRST;
    private long rstPassed;
    private boolean reset;

    Connection(Context context, TCPCounters counters, TCPTuning tuning, int mtu, Consumer<Message> network) {
        this.context = context;
        this.counters = counters;
        this.tuning = tuning;
        this.network = network;
        windowLimit = tuning.bursts() ? new WindowLimit(tuning.window(), mtu) : null;
    }

    /** Returns false if a segment from the host belongs to a later connection between the same ports. */
    boolean ownsHosts(Segment segment) {
        if (segment.has(Segment.RST)) {
            return true;
        }
        return !reset && (!segment.has(Segment.SYN) || retransmissions == null || startAlike(segment, hostsSYN));
    }

    /** Returns false if a segment from the peer opens a later connection between the same ports. */
    boolean ownsPeers(Segment segment) {
        return !isOpening(segment) || (!reset && startAlike(segment, peersSYN));
    }

    static boolean isOpening(Segment segment) {
        return (segment.flags() & (Segment.SYN | Segment.ACK | Segment.RST)) == Segment.SYN;
    }

    void fromHost(Segment segment, Message packet) {
        if (segment.has(Segment.RST)) {
            sendRST(segment, packet);
        } else if (segment.has(Segment.SYN)) {
            sendSYN(segment, packet);
        } else if (acknowledgements.isNews(segment) || !retransmissions(segment).hold(segment, packet)) {
            send(segment, packet);
        }
    }

    /** Learns from a segment, and may lower the window in its packet. */
    void fromPeer(Segment segment, Message packet) {
        if (segment.has(Segment.RST)) {
            if (acknowledgements.isNear(segment.sequence()) || refusesSYN(segment)) {
                abort();
            }
            return;
        }
        if (isOpening(segment)) {
            peersSYN = segment;
        }
        if (segment.has(Segment.ACK) && retransmissions != null) {
            retransmissions.received(segment);
        }
        if (windowLimit != null && windowLimit.apply(segment, packet)) {
            counters.windowsLowered().increment();
        }
    }

    void suspectLoss() {
        if (retransmissions != null) {
            retransmissions.suspectLoss();
        }
    }

    /** Stops its timer. The host sends again what was held, if it must. */
    void forget() {
        if (retransmissions != null) {
            retransmissions.discardHeld();
        }
    }

    /** Linux would send up to seven SYNs in the time that a mesh takes to find a route, and each draws an answer. */
    private void sendSYN(Segment syn, Message packet) {
        if (hostsSYN != null && isRecent(synPassed)) {
            counters.earlySYN().count();
            return;
        }
        hostsSYN = syn;
        synPassed = context.nanoTime();
        if (windowLimit != null) {
            windowLimit.hostOpens(syn);
        }
        send(syn, packet);
    }

    /** The host answers each segment of a burst with the same RST. */
    private void sendRST(Segment rst, Message packet) {
        abort();
        if (rst.equals(hostsRST) && isRecent(rstPassed)) {
            counters.repeatedReset().count();
            return;
        }
        hostsRST = rst;
        rstPassed = context.nanoTime();
        network.accept(packet);
    }

    private void send(Segment segment, Message packet) {
        Retransmissions stream = retransmissions(segment);
        // The peer ignores the acknowledgement in a segment whose bytes it has had already.
        BooleanSupplier superseded = stream.isInSequence(segment) ? acknowledgements.sent(segment) : () -> false;
        stream.sent(segment);
        network.accept(packet.setFeedback(new Withdrawal(() -> objection(segment, superseded), this::suspectLoss)));
    }

    private @Nullable DropReason objection(Segment waiting, BooleanSupplier superseded) {
        if (reset) {
            return counters.connectionReset();
        }
        if (superseded.getAsBoolean()) {
            return counters.supersededAck();
        }
        return retransmissions(waiting).isOvertaken(waiting) ? counters.alreadyAcked() : null;
    }

    private Retransmissions retransmissions(Segment first) {
        if (retransmissions == null) {
            retransmissions = new Retransmissions(context, counters, tuning.patience(), first.sequence(), this::send);
        }
        return retransmissions;
    }

    private boolean refusesSYN(Segment rst) {
        return hostsSYN != null && rst.has(Segment.ACK) && rst.acknowledgement() == hostsSYN.end();
    }

    private void abort() {
        reset = true;
        forget();
    }

    private boolean isRecent(long time) {
        return context.nanoTime() - time < tuning.opening().toNanos();
    }

    private static boolean startAlike(Segment segment, @Nullable Segment other) {
        return other != null && segment.sequence() == other.sequence();
    }
}

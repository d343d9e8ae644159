package io.pixstack.tun;

import io.pixstack.api.Context;
import io.pixstack.api.DropReason;
import io.pixstack.api.Message;
import io.pixstack.tun.internal.TCPTuning;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** One of the host's TCP connections over a slow route, as far as it shows in the packets. */
final class TrackedConnection {
    private final Context context;
    private final TCPCounters counters;
    private final TCPTuning tuning;
    private final Consumer<Message> network;
    private final AckFilter acknowledgements = new AckFilter();
    private final @Nullable WindowLimit windowLimit;

    /** Null until the host has sent something other than a RST. */
    private @Nullable RetransmissionFilter retransmissions;

    private @Nullable TCPSegment peersSYN;
    private @Nullable TCPSegment hostsSYN;
    private long synPassed;
    private @Nullable TCPSegment hostsRST;
    private long rstPassed;
    private boolean reset;

    TrackedConnection(Context context, TCPCounters counters, TCPTuning tuning, int mtu, Consumer<Message> network) {
        this.context = context;
        this.counters = counters;
        this.tuning = tuning;
        this.network = network;
        windowLimit = tuning.bursts() ? new WindowLimit(tuning.window(), mtu) : null;
    }

    /** Returns false if a segment from the host belongs to a later connection between the same ports. */
    boolean ownsHosts(TCPSegment segment) {
        if (segment.has(TCPSegment.RST)) {
            return true;
        }
        return !reset && (!segment.has(TCPSegment.SYN) || retransmissions == null || startAlike(segment, hostsSYN));
    }

    /** Returns false if a segment from the peer opens a later connection between the same ports. */
    boolean ownsPeers(TCPSegment segment) {
        return !isOpening(segment) || (!reset && startAlike(segment, peersSYN));
    }

    static boolean isOpening(TCPSegment segment) {
        return (segment.flags() & (TCPSegment.SYN | TCPSegment.ACK | TCPSegment.RST)) == TCPSegment.SYN;
    }

    void fromHost(TCPSegment segment, Message packet) {
        if (segment.has(TCPSegment.RST)) {
            sendRST(segment, packet);
        } else if (segment.has(TCPSegment.SYN)) {
            sendSYN(segment, packet);
        } else if (acknowledgements.advances(segment)
                || !retransmissions(segment).hold(segment, packet)) {
            send(segment, packet);
        }
    }

    /** Learns from a segment, and may lower the window in its packet. */
    void fromPeer(TCPSegment segment, Message packet) {
        if (segment.has(TCPSegment.RST)) {
            if (acknowledgements.isNear(segment.sequence()) || refusesSYN(segment)) {
                abort();
            }
            return;
        }
        if (isOpening(segment)) {
            peersSYN = segment;
        }
        if (segment.has(TCPSegment.ACK) && retransmissions != null) {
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
    private void sendSYN(TCPSegment syn, Message packet) {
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
    private void sendRST(TCPSegment rst, Message packet) {
        abort();
        if (rst.equals(hostsRST) && isRecent(rstPassed)) {
            counters.repeatedReset().count();
            return;
        }
        hostsRST = rst;
        rstPassed = context.nanoTime();
        network.accept(packet);
    }

    private void send(TCPSegment segment, Message packet) {
        RetransmissionFilter stream = retransmissions(segment);
        // The peer ignores the acknowledgement in a segment whose bytes it has had already.
        BooleanSupplier superseded = stream.isInSequence(segment) ? acknowledgements.sent(segment) : () -> false;
        stream.sent(segment);
        network.accept(packet.setFeedback(
                new SegmentFeedback(() -> reasonToWithhold(segment, superseded), this::suspectLoss)));
    }

    private @Nullable DropReason reasonToWithhold(TCPSegment waiting, BooleanSupplier superseded) {
        if (reset) {
            return counters.connectionReset();
        }
        if (superseded.getAsBoolean()) {
            return counters.supersededAck();
        }
        return retransmissions(waiting).isOvertaken(waiting) ? counters.alreadyAcked() : null;
    }

    private RetransmissionFilter retransmissions(TCPSegment first) {
        if (retransmissions == null) {
            retransmissions =
                    new RetransmissionFilter(context, counters, tuning.minRTO(), first.sequence(), this::send);
        }
        return retransmissions;
    }

    private boolean refusesSYN(TCPSegment rst) {
        return hostsSYN != null && rst.has(TCPSegment.ACK) && rst.acknowledgement() == hostsSYN.end();
    }

    private void abort() {
        reset = true;
        forget();
    }

    private boolean isRecent(long time) {
        return context.nanoTime() - time < tuning.synTimeout().toNanos();
    }

    private static boolean startAlike(TCPSegment segment, @Nullable TCPSegment other) {
        return other != null && segment.sequence() == other.sequence();
    }
}

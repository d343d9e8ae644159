package io.pixstack.node.lab.internal.traffic;

import io.pixstack.node.lab.internal.network.LabNode;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * The fate of one test packet, as far as it is known. It keeps its flow's tally up to date as the evidence changes, so
 * nothing need remember a packet that the stacks have forgotten.
 */
final class Packet {
    /** The reason for a packet that was heard only by stations that it was not meant for. */
    static final String UNCLAIMED = "lab.unclaimed";

    final FlowRun flow;
    final LabNode destination;
    final long sentAt;
    private boolean delivered;
    private @Nullable String layerDrop;
    private @Nullable String counted;

    // What is known of its latest transmission.
    private @Nullable String mediumLoss;
    private boolean lostAtDestination;
    private boolean heard;
    private boolean quiet;

    Packet(FlowRun flow, LabNode destination, long sentAt) {
        this.destination = destination;
        this.flow = flow;
        this.sentAt = sentAt;
        flow.tally.addSent();
    }

    boolean isDelivered() {
        return delivered;
    }

    void transmitted() {
        mediumLoss = null;
        lostAtDestination = false;
        heard = false;
        quiet = false;
        recount();
    }

    /** Notes that some station got it, which may or may not be the one that it was meant for. */
    void heard() {
        heard = true;
        quiet = false;
        recount();
    }

    /** Notes a loss at one of the stations in range. One at the destination says more than one elsewhere. */
    void lostAt(String node, String reason) {
        if (!lostAtDestination) {
            mediumLoss = reason;
            lostAtDestination = node.equals(destination.name());
            recount();
        }
    }

    /** Notes that a device lost it before it was sent, so that no station has it. */
    void lostUnsent(String reason) {
        mediumLoss = reason;
        heard = false;
        recount();
    }

    /** Notes that no station has forwarded it for {@link Ledger#QUIET}. */
    void fellQuiet() {
        quiet = true;
        recount();
    }

    /** Notes a drop by a layer. The first is kept, because later ones tend to follow from it. */
    void dropped(String reason) {
        if (layerDrop == null) {
            layerDrop = reason;
            recount();
        }
    }

    /** Notes that a copy arrived, and returns whether it is the first. */
    boolean arrived(long now, int hops) {
        if (delivered) {
            flow.tally.addDuplicate();
            return false;
        }
        delivered = true;
        flow.tally.addDelivered(now - sentAt, hops);
        recount();
        return true;
    }

    private void recount() {
        String reason = reason();
        if (!Objects.equals(reason, counted)) {
            flow.tally.reclassify(counted, reason);
            counted = reason;
        }
    }

    private @Nullable String reason() {
        if (delivered) {
            return null;
        }
        if (layerDrop != null) {
            return layerDrop;
        }
        if (quiet) {
            return mediumLoss != null ? mediumLoss : UNCLAIMED;
        }
        return heard ? null : mediumLoss;
    }
}

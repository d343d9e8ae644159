package io.pixstack.tcp.internal;

import static io.pixstack.api.plugin.DropExplanation.Normal.NO;
import static io.pixstack.api.plugin.DropExplanation.Normal.SOMETIMES;

import io.pixstack.api.Context;
import io.pixstack.api.Counter;
import io.pixstack.api.DropReason;
import io.pixstack.api.plugin.DropExplanation;
import java.util.List;

/** What TCP counts, and why it drops segments. */
final class TCPCounters {
    static final List<DropExplanation> DROPS = DropExplanation.forLayer("tcp")
            .common("malformed", "bad-checksum")
            .add("bad-options", NO, "An option of a segment had an impossible length.")
            .add("bad-address", NO, "A segment was sent to a broadcast address, or from or to port 0.")
            .add(
                    "no-connection",
                    SOMETIMES,
                    "A segment belonged to no connection and opened none. Nothing listens to its port, or its connection has ended.")
            .add("duplicate", SOMETIMES, "All of a segment's data had arrived before.")
            .add(
                    "out-of-window",
                    SOMETIMES,
                    "A segment lay outside the receive window. Probes of a full window and keep-alives count here.")
            .add("old-timestamp", SOMETIMES, "A segment was older than one that had already arrived.")
            .add(
                    "bad-acknowledgment",
                    SOMETIMES,
                    "A segment acknowledged nothing, or something that was never sent. The peer may have restarted.")
            .add(
                    "challenged",
                    SOMETIMES,
                    "A reset or a SYN for an open connection might have been forged or repeated, so the peer was asked to confirm it.")
            .add(
                    "too-many-gaps",
                    NO,
                    "Data arrived out of order when a connection had too many gaps already. The peer will send it again.")
            .add(
                    "too-many-connections",
                    NO,
                    "A connection was not accepted because too many are open. Raise `max-connections`.")
            .add(
                    "answer-rate",
                    NO,
                    "A SYN went unanswered, because answers to strangers had used up their share of the link.")
            .add(
                    "withdrawn",
                    SOMETIMES,
                    "A segment was taken back from this node's queue, because the peer had it already or the connection had been reset.")
            .build();

    final Counter opened;
    final Counter failed;
    final Counter sent;
    final Counter received;
    final Counter retransmissions;
    final Counter timeouts;
    final Counter cookiesSent;
    final DropReason malformed;
    final DropReason badChecksum;
    final DropReason badOptions;
    final DropReason badAddress;
    final DropReason noConnection;
    final DropReason duplicate;
    final DropReason outOfWindow;
    final DropReason oldTimestamp;
    final DropReason badAcknowledgment;
    final DropReason challenged;
    final DropReason tooManyGaps;
    final DropReason tooManyConnections;
    final DropReason answerRate;
    final DropReason withdrawn;

    TCPCounters(Context context) {
        opened = context.counter("connections-opened");
        failed = context.counter("connections-failed");
        sent = context.counter("segments-sent");
        received = context.counter("segments-received");
        retransmissions = context.counter("retransmissions");
        timeouts = context.counter("timeouts");
        cookiesSent = context.counter("cookies-sent");
        malformed = context.dropReason("malformed");
        badChecksum = context.dropReason("bad-checksum");
        badOptions = context.dropReason("bad-options");
        badAddress = context.dropReason("bad-address");
        noConnection = context.dropReason("no-connection");
        duplicate = context.dropReason("duplicate");
        outOfWindow = context.dropReason("out-of-window");
        oldTimestamp = context.dropReason("old-timestamp");
        badAcknowledgment = context.dropReason("bad-acknowledgment");
        challenged = context.dropReason("challenged");
        tooManyGaps = context.dropReason("too-many-gaps");
        tooManyConnections = context.dropReason("too-many-connections");
        answerRate = context.dropReason("answer-rate");
        withdrawn = context.dropReason("withdrawn");
    }
}

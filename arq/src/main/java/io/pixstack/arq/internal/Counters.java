package io.pixstack.arq.internal;

import io.pixstack.api.Context;
import io.pixstack.api.Counter;
import io.pixstack.api.DropReason;

/** What the layer counts. */
final class Counters {
    final Counter bursts;
    final Counter framesSent;
    final Counter retransmissions;
    final Counter timeouts;
    final Counter openCalls;
    final Counter neighborsLost;
    final Counter packetsSent;
    final Counter packetsReceived;
    final Counter bytesSaved;

    final DropReason queueFull;
    final DropReason stale;
    final DropReason tooLong;
    final DropReason peerRestarted;
    final DropReason tooManyNeighbors;
    final DropReason closed;

    final DropReason malformed;
    final DropReason absurd;
    final DropReason unexpectedAck;
    final DropReason unknownSession;
    final DropReason duplicate;
    final DropReason badFragment;
    final DropReason badBundle;
    final DropReason incomplete;

    Counters(Context context) {
        bursts = context.counter("bursts-sent");
        framesSent = context.counter("frames-sent");
        retransmissions = context.counter("retransmissions");
        timeouts = context.counter("timeouts");
        openCalls = context.counter("open-calls");
        neighborsLost = context.counter("neighbors-lost");
        packetsSent = context.counter("packets-sent");
        packetsReceived = context.counter("packets-received");
        bytesSaved = context.counter("bytes-saved");
        queueFull = context.dropReason("queue-full");
        stale = context.dropReason("stale");
        tooLong = context.dropReason("too-long");
        peerRestarted = context.dropReason("peer-restarted");
        tooManyNeighbors = context.dropReason("too-many-neighbors");
        closed = context.dropReason("closed");
        malformed = context.dropReason("malformed");
        absurd = context.dropReason("absurd");
        unexpectedAck = context.dropReason("unexpected-ack");
        unknownSession = context.dropReason("unknown-session");
        duplicate = context.dropReason("duplicate");
        badFragment = context.dropReason("bad-fragment");
        badBundle = context.dropReason("bad-bundle");
        incomplete = context.dropReason("incomplete");
    }
}

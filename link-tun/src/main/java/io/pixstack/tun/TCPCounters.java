package io.pixstack.tun;

import io.pixstack.api.Context;
import io.pixstack.api.Counter;
import io.pixstack.api.DropReason;

/** What became of the host's segments on slow routes. */
record TCPCounters(
        DropReason earlySYN,
        DropReason earlyRepeat,
        DropReason supersededAck,
        DropReason alreadyAcked,
        DropReason connectionReset,
        DropReason repeatedReset,
        Counter repeatsDelayed,
        Counter windowsLowered) {
    TCPCounters(Context context) {
        this(
                context.dropReason("early-syn"),
                context.dropReason("early-repeat"),
                context.dropReason("superseded-ack"),
                context.dropReason("already-acked"),
                context.dropReason("connection-reset"),
                context.dropReason("repeated-reset"),
                context.counter("repeats-delayed"),
                context.counter("windows-lowered"));
    }
}

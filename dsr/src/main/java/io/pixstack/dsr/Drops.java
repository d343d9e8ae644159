package io.pixstack.dsr;

import static java.util.Objects.requireNonNull;

import io.pixstack.api.Context;
import io.pixstack.api.DropReason;
import io.pixstack.api.internal.Text;
import java.util.EnumMap;
import java.util.Map;

/** Every reason for which DSR drops a packet. */
final class Drops {
    final DropReason noRoute;
    final DropReason sendBufferFull;
    final DropReason retransmissionBufferFull;
    final DropReason linkBroken;
    final DropReason unacknowledged;
    final DropReason stale;
    final DropReason tooLong;
    final DropReason badDestination;
    final DropReason hopLimit;
    final DropReason unknownOption;
    final DropReason requestRate;
    final DropReason broadcastRate;
    final DropReason duplicate;
    final DropReason duplicateRequest;
    final DropReason overheard;
    final DropReason blacklisted;
    final DropReason closed;
    private final Map<Fault, DropReason> faults = new EnumMap<>(Fault.class);

    Drops(Context context) {
        noRoute = context.dropReason("no-route");
        sendBufferFull = context.dropReason("send-buffer-full");
        retransmissionBufferFull = context.dropReason("retransmission-buffer-full");
        linkBroken = context.dropReason("link-broken");
        unacknowledged = context.dropReason("unacknowledged");
        stale = context.dropReason("stale");
        tooLong = context.dropReason("too-long");
        badDestination = context.dropReason("bad-destination");
        hopLimit = context.dropReason("hop-limit");
        unknownOption = context.dropReason("unknown-option");
        requestRate = context.dropReason("request-rate-limit");
        broadcastRate = context.dropReason("broadcast-rate-limit");
        duplicate = context.dropReason("duplicate");
        duplicateRequest = context.dropReason("duplicate-request");
        overheard = context.dropReason("overheard");
        blacklisted = context.dropReason("blacklisted");
        closed = context.dropReason("closed");
        for (Fault fault : Fault.values()) {
            faults.put(fault, context.dropReason(Text.word(fault)));
        }
    }

    DropReason of(Fault fault) {
        return requireNonNull(faults.get(fault));
    }
}

package io.pixstack.dsr.internal;

import static java.util.Objects.requireNonNull;

import io.pixstack.api.Context;
import io.pixstack.api.DropReason;
import io.pixstack.api.util.Text;
import io.pixstack.dsr.internal.wire.Fault;
import java.util.EnumMap;
import java.util.Map;

/** Every reason for which DSR drops a packet. */
public final class Drops {
    public final DropReason noRoute;
    public final DropReason sendBufferFull;
    public final DropReason retransmissionBufferFull;
    public final DropReason linkBroken;
    public final DropReason unacknowledged;
    public final DropReason stale;
    public final DropReason tooLong;
    public final DropReason badDestination;
    public final DropReason hopLimit;
    public final DropReason unknownOption;
    public final DropReason requestRate;
    public final DropReason broadcastRate;
    public final DropReason duplicate;
    public final DropReason duplicateRequest;
    public final DropReason overheard;
    public final DropReason blacklisted;
    public final DropReason closed;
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

    public DropReason of(Fault fault) {
        return requireNonNull(faults.get(fault));
    }
}

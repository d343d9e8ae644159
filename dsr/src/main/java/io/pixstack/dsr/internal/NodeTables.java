package io.pixstack.dsr.internal;

import io.pixstack.api.Context;
import io.pixstack.api.address.Address;
import io.pixstack.dsr.DSROptions;
import io.pixstack.dsr.ForwardedRequestTable;
import io.pixstack.dsr.GratuitousReplyTable;
import io.pixstack.dsr.InitiatedRequestTable;
import io.pixstack.dsr.internal.cache.FairSendBuffer;
import io.pixstack.dsr.internal.cache.PacketBuffer;
import io.pixstack.dsr.internal.cache.PriorityRetransmissionBuffer;
import io.pixstack.dsr.internal.cache.RecentForwardedRequests;
import io.pixstack.dsr.internal.cache.RecentGratuitousReplies;
import io.pixstack.dsr.internal.cache.RecentInitiatedRequests;
import java.util.function.IntSupplier;

/** The buffers and request tables in use (RFC 4728, sections 4.2 to 4.5): the defaults, until a user replaces them. */
public final class NodeTables<A extends Address> {
    public PacketBuffer<A> sendBuffer;
    public PacketBuffer<A> retransmissionBuffer;
    public InitiatedRequestTable<A> initiatedRequests;
    public ForwardedRequestTable<A> forwardedRequests;
    public GratuitousReplyTable<A> gratuitousReplies;

    NodeTables(Context context, Settings settings) {
        IntSupplier nodes = () -> settings.get(DSROptions.REQUEST_TABLE_SIZE);
        // A radio could not send a longer backlog before it went stale.
        sendBuffer = new FairSendBuffer<>(settings.isContended() ? 64 : 128);
        retransmissionBuffer = new PriorityRetransmissionBuffer<>(() -> settings.get(DSROptions.REXMT_BUFFER_SIZE));
        initiatedRequests = new RecentInitiatedRequests<>(nodes);
        forwardedRequests = new RecentForwardedRequests<>(nodes, () -> settings.get(DSROptions.REQUEST_TABLE_IDS));
        gratuitousReplies = new RecentGratuitousReplies<>(context);
    }
}

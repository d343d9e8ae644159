package io.pixstack.arq.internal;

import io.pixstack.api.Context;
import io.pixstack.api.Protocol;
import io.pixstack.api.address.Address;
import io.pixstack.arq.HopListener;

/** What the parts of one {@link HopEndpoint} share. */
record HopContext<A extends Address>(
        Context context,
        Protocol<A> below,
        Timing timing,
        Counters counters,
        NeighborTable<A> neighbors,
        ChannelState<A> channel,
        HopListener<A> listener) {}

package io.pixstack.dsr;

import io.pixstack.api.LinkTiming;
import io.pixstack.api.TransmitFeedback;
import io.pixstack.api.address.Address;
import io.pixstack.api.address.AddressType;

/**
 * What a {@link DSRModule} needs to know about the protocol that carries its packets.
 *
 * @param home this node's address
 * @param mtu the most bytes of DSR header and payload that fit in one of the carrier's packets
 * @param timing the link's timing, with the carrier's own header counted in
 * @param feedback how much the link tells of each transmission
 * @param overhears whether the module is also given packets that neighbours send to others
 * @param alignment a DSR header that has a payload after it is padded to a multiple of this
 * @param defaultMaxHops the longest route if {@link DSROptions#MAX_HOPS} is not given
 */
public record Carrier<A extends Address>(
        AddressType<A> addressType,
        A home,
        A broadcast,
        int mtu,
        LinkTiming timing,
        TransmitFeedback.Level feedback,
        boolean overhears,
        int alignment,
        int defaultMaxHops) {}

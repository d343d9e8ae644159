package io.pixstack.dsr.internal.maintenance;

import io.pixstack.api.address.Address;
import io.pixstack.dsr.internal.wire.Packet;
import java.util.List;

/** Is told what Route Maintenance finds out about the links to neighbours. */
public interface LinkListener<A extends Address> {
    /** Called when a packet is confirmed, or a round of tries fails. */
    void linkTried(A neighbor, boolean delivered);

    /** Called when the neighbour acknowledges anything, even after its link was given up. */
    default void linkAnswered(A neighbor) {}

    /** Called when the link counts as broken. The stranded packets have left the retransmission buffer. */
    void linkBroke(A neighbor, List<Packet<A>> stranded);
}

package io.pixstack.dsr.internal.maintenance;

import io.pixstack.api.address.Address;
import io.pixstack.dsr.internal.wire.Packet;
import java.util.List;

/** Is told what Route Maintenance finds out about the links to neighbours. */
public interface LinkListener<A extends Address> {
    /** A packet was confirmed, or a round of tries was not. */
    void linkTried(A neighbor, boolean delivered);

    /** The neighbour acknowledged something, perhaps after its link had been given up. */
    default void linkAnswered(A neighbor) {}

    /** The link counts as broken. The stranded packets have left the retransmission buffer. */
    void linkBroke(A neighbor, List<Packet<A>> stranded);
}

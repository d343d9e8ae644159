package io.pixstack.dsr;

import io.pixstack.api.address.Address;
import java.time.Duration;
import java.util.List;

/** The short cuts that this node has lately reported (RFC 4728, section 4.4). It bounds its own size. */
public interface GratuitousReplyTable<A extends Address> {
    /** Records a short cut for {@code holdoff} and returns true, unless it is still on record. */
    boolean add(ShortCut<A> shortCut, Duration holdoff);

    List<ShortCut<A>> shortCuts();

    /**
     * Identifies a short cut: this node overheard {@code transmitter} send a packet from {@code origin} whose route
     * would have reached this node only later.
     */
    record ShortCut<A extends Address>(A origin, A transmitter) {}
}

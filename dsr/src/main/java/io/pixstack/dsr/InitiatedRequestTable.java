package io.pixstack.dsr;

import io.pixstack.api.address.Address;
import java.util.List;
import java.util.Optional;

/** The back-off of this node's own Route Discoveries (RFC 4728, section 4.3). It bounds its own size. */
public interface InitiatedRequestTable<A extends Address> {
    Optional<Entry<A>> find(A target);

    /** Adds or replaces the entry for a target. */
    void put(Entry<A> entry);

    void remove(A target);

    List<Entry<A>> entries();

    /**
     * The requests for one target since its last reply.
     *
     * @param nextAllowed the {@code Context.nanoTime()} before which no other may be sent
     */
    record Entry<A extends Address>(A target, int requests, long nextAllowed) {}
}

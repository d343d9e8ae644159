package io.pixstack.dsr;

import io.pixstack.api.address.Address;
import java.util.List;

/** The Route Requests lately heard from other nodes (RFC 4728, section 4.3). It bounds its own size. */
public interface ForwardedRequestTable<A extends Address> {
    /** Records one more copy of a request, and returns how many have now been heard: 1 for a new request. */
    int heard(Request<A> request);

    List<Request<A>> requests();

    /** What makes two copies the same request. */
    record Request<A extends Address>(A initiator, A target, int identification) {}
}

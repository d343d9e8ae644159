package io.pixstack.it.dsr;

import io.pixstack.api.NetworkStack;
import io.pixstack.api.Protocol;
import io.pixstack.api.address.Address;
import io.pixstack.api.address.NoAddress;
import io.pixstack.api.config.Options;

/** One way to plug DSR in. Each turns a bare broadcast link into a protocol with a mesh under it. */
interface Plug<A extends Address> {
    /** The number under which test payloads travel. */
    int NUMBER = 0xf0;

    A address(int node);

    A broadcast();

    /** Builds node {@code node}'s layers on a link, and adds them to its stack. */
    Protocol<A> build(NetworkStack stack, int node, Protocol<NoAddress> link, Options options);
}

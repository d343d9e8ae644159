package io.pixstack.it.dsr;

import io.pixstack.api.NetworkStack;
import io.pixstack.api.Protocol;
import io.pixstack.api.address.Address;
import io.pixstack.api.address.NoAddress;
import io.pixstack.api.config.Options;
import io.pixstack.dsr.DSRModule;

/** One way to plug DSR in. Each turns a bare broadcast link into a protocol with a mesh under it. */
interface Plug<A extends Address> {
    /** The number under which test payloads travel. */
    int NUMBER = 0xf0;

    A address(int node);

    A broadcast();

    /** Builds node {@code node}'s layers on a link, and adds them to its stack. */
    Built<A> build(NetworkStack stack, int node, Protocol<NoAddress> link, Options options);

    /** Puts a node that is not in the mesh behind this one. */
    default void makeGateway(NetworkStack stack, DSRModule<A> dsr, int outsider) {
        dsr.setExternalNetwork(address(outsider)::equals);
    }

    /** The protocol that tests send through, its module, and the longest payload that travels in one piece. */
    record Built<A extends Address>(Protocol<A> top, DSRModule<A> dsr, int mtu) {}
}

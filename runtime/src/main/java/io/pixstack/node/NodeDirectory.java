package io.pixstack.node;

import io.pixstack.api.address.Address;
import io.pixstack.api.address.AddressType;
import java.util.List;
import java.util.Optional;

/** The nodes whose names a console takes in place of addresses. It is asked on the stack's thread. */
public interface NodeDirectory {
    /** Returns the names, and the callsigns, that a console offers. */
    List<String> names();

    /** Returns a node's first address of a type, if there is such a node and it has one. */
    <A extends Address> Optional<A> addressOf(String name, AddressType<A> type);

    Optional<String> nameOf(Address address);

    /** Returns the directory of a node that knows itself, and the stations that it has heard of on its radio links. */
    static NodeDirectory of(Node node) {
        return new StationDirectory(node);
    }
}

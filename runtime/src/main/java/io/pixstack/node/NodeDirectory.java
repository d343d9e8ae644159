package io.pixstack.node;

import io.pixstack.api.address.Address;
import io.pixstack.api.address.AddressType;
import java.util.List;
import java.util.Optional;

/** The nodes whose names a console takes in place of addresses. It is asked on the stack's thread. */
public interface NodeDirectory {
    List<String> names();

    /** Returns a node's first address of a type, if there is such a node and it has one. */
    <A extends Address> Optional<A> addressOf(String name, AddressType<A> type);

    Optional<String> nameOf(Address address);

    /** Returns the directory of a node that knows only itself. */
    static NodeDirectory of(Node node) {
        return new NodeDirectory() {
            @Override
            public List<String> names() {
                return List.of(node.name());
            }

            @Override
            public <A extends Address> Optional<A> addressOf(String name, AddressType<A> type) {
                return name.equals(node.name()) ? node.address(type) : Optional.empty();
            }

            @Override
            public Optional<String> nameOf(Address address) {
                return node.addresses().contains(address) ? Optional.of(node.name()) : Optional.empty();
            }
        };
    }
}

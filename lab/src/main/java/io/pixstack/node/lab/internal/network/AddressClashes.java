package io.pixstack.node.lab.internal.network;

import io.pixstack.api.address.Address;
import io.pixstack.api.address.IPv4Address;
import io.pixstack.api.address.InterfaceAddress;
import io.pixstack.api.util.Text;
import io.pixstack.node.NodeSpec;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/** Nodes that have the same address. */
public final class AddressClashes {
    private AddressClashes() {}

    /** Returns a warning for each IP address that a second node has too. It builds no node. */
    public static List<String> among(List<NodeSpec> nodes) {
        Map<IPv4Address, String> owners = new HashMap<>();
        List<String> warnings = new ArrayList<>();
        for (NodeSpec node : nodes) {
            node.interfaces().stream()
                    .map(NodeSpec.Interface::address)
                    .filter(Objects::nonNull)
                    .filter(address -> !address.isAuto())
                    .map(InterfaceAddress::address)
                    .distinct()
                    .forEach(address -> {
                        String first = owners.putIfAbsent(address, node.name());
                        if (first != null) {
                            warnings.add(warning(first, node, address));
                        }
                    });
        }
        return warnings;
    }

    static String warning(String first, NodeSpec second, Address address) {
        return second.location()
                .message(first + " and " + second.name() + " both have the address " + Text.escape(address.toString())
                        + "; give each its own, unless they never meet");
    }
}

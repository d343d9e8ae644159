package io.pixstack.node.lab;

import io.pixstack.api.address.IPv4Address;
import io.pixstack.api.address.InterfaceAddress;
import io.pixstack.api.config.BadInputException;
import io.pixstack.api.config.Location;
import io.pixstack.node.NodeSpec;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** Makes numbered copies of a node, each with its own addresses. */
final class Template {
    private Template() {}

    /** Returns a copy whose addresses are {@code index} past the template's. */
    static NodeSpec copy(NodeSpec template, String name, int index) {
        List<NodeSpec.Interface> interfaces = new ArrayList<>();
        for (NodeSpec.Interface each : template.interfaces()) {
            InterfaceAddress address = each.address();
            interfaces.add(new NodeSpec.Interface(
                    each.name(),
                    address == null ? null : address(address, index, each.location()),
                    each.layers(),
                    each.location()));
        }
        return new NodeSpec(name, interfaces, template.protocols(), template.routes(), template.location());
    }

    private static InterfaceAddress address(InterfaceAddress first, int index, Location location) {
        IPv4Address host = new IPv4Address(first.address().bits() + index);
        if (!first.prefix().contains(host) || first.broadcast().equals(Optional.of(host))) {
            throw new BadInputException(
                    location,
                    "counting from " + first + ", there are addresses for only " + index
                            + " nodes; give the template a shorter prefix, such as /16");
        }
        return new InterfaceAddress(host, first.prefix());
    }
}

package io.pixstack.linkstate.internal;

import io.pixstack.api.address.IPv4Address;
import java.util.stream.Collectors;

/** Describes an LSA's contents in one line. */
public final class LSAText {
    private LSAText() {}

    public static String of(LSA lsa) {
        LSABody body = lsa.body();
        int id = lsa.key().id();
        if (body instanceof LSABody.Router router) {
            return router.links().stream().map(LSAText::link).collect(Collectors.joining(", "));
        } else if (body instanceof LSABody.Network network) {
            return prefix(id, network.mask()) + " joins "
                    + network.routers().stream().map(LSAText::dotted).collect(Collectors.joining(", "));
        } else if (body instanceof LSABody.Summary summary) {
            return (lsa.key().type() == LSAKey.SUMMARY ? prefix(id, summary.mask()) : "router " + dotted(id)) + " cost "
                    + summary.cost();
        }
        LSABody.External external = (LSABody.External) body;
        return prefix(id, external.mask()) + (external.type2() ? " type 2" : " type 1") + " cost " + external.cost()
                + (external.forwardTo() == 0 ? "" : " via " + dotted(external.forwardTo()))
                + (external.tag() == 0 ? "" : " tag " + Integer.toUnsignedString(external.tag()));
    }

    public static String prefix(int address, int mask) {
        return dotted(address & mask) + "/" + Integer.bitCount(mask);
    }

    /** Returns an id or a mask in dotted form. It is text, because a lab would print an address as a node's name. */
    public static String dotted(int address) {
        return new IPv4Address(address).toString();
    }

    private static String link(LSABody.Link link) {
        return switch (link.type()) {
                    case LSABody.Link.STUB -> prefix(link.id(), link.data());
                    case LSABody.Link.TRANSIT -> "network of " + dotted(link.id());
                    default -> "router " + dotted(link.id());
                }
                + " cost " + link.cost();
    }
}

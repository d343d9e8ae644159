package io.pixstack.linkstate;

import io.pixstack.api.address.IPv4Address;

/** Writes OSPF's numbers for people. */
final class Names {
    private Names() {}

    /** Returns an id or a mask in dotted form. It is text, because a lab would print an address as a node's name. */
    static String of(int id) {
        return new IPv4Address(id).toString();
    }
}

package io.pixstack.ip;

import io.pixstack.api.address.IPv4Address;

/**
 * A handler that shares its protocol with others, port by port. Its datagrams start with the source and destination ports,
 * as TCP's do.
 *
 * <p>It alone gets the datagrams that it claims. The others go to the host that shares the node's address, or to
 * the protocol's ordinary handlers. If there are none it gets those too, so that it can refuse them.
 *
 * <p>What it claims may come with an unfinished checksum, which needs no check, and may be several segments in one.
 */
public interface PortHandler extends IPHandler {
    boolean claims(IPv4Address local, int localPort, IPv4Address remote, int remotePort);
}

/**
 * Virtual links over UDP. A {@link io.pixstack.udp.UDPLink} has one socket address and a fixed set of neighbours, and
 * carries each packet in one datagram.
 *
 * <p>An IPv4 packet travels bare, as the nodes of {@code .lnx} networks expect. Any other protocol follows a four-byte
 * header that holds its EtherType. A broadcast is one datagram to each neighbour.
 *
 * <p>A node may not know the address by which its neighbours reach it, so the sender's hardware address in an ARP
 * packet is filled in by the receiver.
 */
@NullMarked
package io.pixstack.udp;

import org.jspecify.annotations.NullMarked;

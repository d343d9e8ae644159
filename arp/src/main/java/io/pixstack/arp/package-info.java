/**
 * Address resolution (RFC 826), for any kind of protocol address on any kind of link.
 *
 * <p>An {@link io.pixstack.arp.ARPResolver} keeps a cache for one protocol on one link. A message for an unknown
 * neighbour waits while requests are broadcast. A mapping that is in use is checked before it expires, by unicast first
 * (RFC 1122, 2.3.2.1), and traffic flows on meanwhile. Every time derives from the link's timing, so a mapping lasts a
 * minute on a wire and hours on a slow mesh.
 *
 * <p>On a slow link the stations share their requests and answers, which goes beyond RFC 826. A node learns the sender
 * of every broadcast, whoever is its target. A station that has heard another ask for the same address asks for all: it
 * gives the broadcast address as the target's link address, and those that hear it withhold their own requests. The
 * target then repeats its reply by broadcast. Other software ignores the field, and then the asker repeats the reply.
 *
 * <p>ARP cannot tell a forged packet from a true one, so the aim is only that a flood costs nothing that is in use.
 * Mappings learned unasked displace only each other, and requests and replies for neighbours in use have rate limits of
 * their own.
 *
 * <p>The protocol type in a packet is the link's own number for the protocol: 0x0800 for IPv4 on Ethernet, but 0x00CC
 * on AX.25, as Linux and JNOS have it.
 */
@NullMarked
package io.pixstack.arp;

import org.jspecify.annotations.NullMarked;

/**
 * Address resolution (RFC 826), for any kind of protocol address on any kind of link.
 *
 * <p>An {@link io.pixstack.arp.ARPResolver} keeps a cache for one protocol on one link. A message for an unknown
 * neighbour waits while requests are broadcast. A mapping that is in use is checked before it expires, by unicast first
 * (RFC 1122, 2.3.2.1), and traffic flows on meanwhile. Every timer derives from the link's timing, so a mapping lasts a
 * minute on a wire and hours on a slow mesh.
 *
 * <p>On a slow link the stations share their requests and answers, which goes beyond RFC 826. A node learns the sender
 * of every broadcast, whatever its target. A station that has heard another ask for the same address asks on behalf of
 * all, by giving the broadcast address as the target's link address. Stations that hear such a request withhold their
 * own, and the target repeats its reply by broadcast. If the target runs other software, which ignores the field, the
 * asker repeats the reply.
 *
 * <p>An automatic address is probed for, and given up in a clash, much as in RFC 5227. A station can be asked for its
 * address by Inverse ARP (RFC 2390). The manual's page on automatic addresses has the packets.
 *
 * <p>ARP cannot tell a forged packet from a true one, so the aim is only that a flood harms no mapping in use. Mappings
 * that were learned unasked displace only each other, and requests and replies for neighbours in use have rate limits
 * of their own.
 *
 * <p>The protocol type in a packet is the link's own number for the protocol: 0x0800 for IPv4 on Ethernet, but 0x00CC
 * on AX.25, as in Linux and JNOS.
 */
@NullMarked
package io.pixstack.arp;

import org.jspecify.annotations.NullMarked;

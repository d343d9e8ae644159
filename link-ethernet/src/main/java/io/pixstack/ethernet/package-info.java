/**
 * Ethernet II, as RFC 894 carries IP over it, with the multicast addresses of RFC 1112.
 *
 * <p>{@link io.pixstack.ethernet.EthernetProtocol} is a station of its own on the segment: it has its own address, and
 * shares the adapter with the host without the host's stack taking part. It frames, pads and filters; a driver, or the
 * lab, moves the frames. Unfinished checksums and oversized TCP packets pass through as marks on the message.
 *
 * <p>It speaks neither 802.3 with LLC nor 802.1Q. For a VLAN, open the host's device for that VLAN.
 */
@NullMarked
package io.pixstack.ethernet;

import org.jspecify.annotations.NullMarked;

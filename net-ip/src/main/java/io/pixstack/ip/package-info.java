/**
 * IPv4 (RFC 791) for a node that is both a host (RFC 1122) and a router (RFC 1812), with ICMP (RFC 792) and UDP (RFC
 * 768).
 *
 * <p>{@link io.pixstack.ip.IPProtocol} attaches to every interface that has an address. A packet that arrives is
 * checked, and then forwarded by the stack's route table, with no allocation, or reassembled and handed to those who
 * registered for its protocol. A packet that cannot go on is counted and reported by ICMP. This node's own senders get
 * the same reports, through the loopback, so they hear of near and far failures in one way.
 *
 * <p>Code on the stack's thread uses sessions and handlers. Other threads use {@link io.pixstack.ip.UDPSocket}.
 *
 * <p>Departures from the RFCs: redirects are neither sent nor obeyed; source routes are refused; directed broadcasts and
 * multicasts are not forwarded; a datagram whose fragments contradict each other is discarded; echo requests to a broadcast
 * address get no reply; and an echo reply does not carry the request's options.
 */
@NullMarked
package io.pixstack.ip;

import org.jspecify.annotations.NullMarked;

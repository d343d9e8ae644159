/**
 * Distance-vector routing: RIPv2 (RFC 2453), and the dialects of {@code .lnx} networks, on one engine.
 *
 * <p>Each router tells its neighbours what it can reach and at what cost, at intervals and whenever that changes, with
 * poisoned reverse. This implementation goes beyond the RFC in two ways, so that it heals in milliseconds:
 *
 * <ul>
 *   <li>It keeps each neighbour's offer. When the route in use gets worse, an offer from a neighbour that was nearer
 *       than we were cannot lead back through us, and takes over at once. If there is none, it asks the neighbours.
 *   <li>Triggered updates are limited by a token bucket, not by a wait of 1 to 5 seconds after each.
 * </ul>
 *
 * <p>On a slow link it departs further. Triggered updates wait longer with more routers and more load, requests from
 * routers are answered by multicast, and a jammed channel doubles the timeout. On a radio channel {@code Relaying}
 * takes the place of poisoned reverse, and a periodic update leaves out the routes from that channel that nobody is
 * using.
 */
@NullMarked
package io.pixstack.rip;

import org.jspecify.annotations.NullMarked;

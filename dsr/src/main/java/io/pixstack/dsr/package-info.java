/**
 * Dynamic Source Routing (RFC 4728), for any address type.
 *
 * <p>A node that has no route floods a Route Request, which collects the nodes that it passes; the target sends that
 * list back in a Route Reply. Each packet then carries its whole route. Every hop confirms that the next one has the
 * packet, and a hop that cannot sends a Route Error to the origin, which finds another way. Nothing is sent while there
 * is no traffic.
 *
 * <p>{@link io.pixstack.dsr.DSRModule} makes every decision; a subclass only says how packets are carried. It departs
 * from the RFC where slow, half-duplex channels demand it:
 *
 * <ul>
 *   <li>The RFC's timers are lower limits, and grow with the link's airtime.
 *   <li>Packets for a neighbour go in short bursts, with a pause in which the neighbour can relay them. A station
 *       cannot hear the one beyond its neighbour, and would otherwise collide with it.
 *   <li>A carrier may offer a {@link io.pixstack.dsr.ReliableLink} to some neighbours, which then paces and confirms
 *       their packets.
 *   <li>Each packet that asks for an acknowledgement needs its own, and duplicates are removed.
 *   <li>In a dense mesh, requests and replies that neighbours have already sent are withheld, and the rest slow down.
 *   <li>A broadcast from above rides on a Route Request whose target is the broadcast address.
 * </ul>
 *
 * <p>DSR trusts its neighbours: any station that can transmit can claim any route.
 */
@NullMarked
package io.pixstack.dsr;

import org.jspecify.annotations.NullMarked;

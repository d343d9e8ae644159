/**
 * Link-state routing: {@link io.pixstack.linkstate.NetworkMap}, which stands alone, and OSPFv2 (RFC 2328) on it.
 *
 * <p>Each router describes its own links in a numbered advertisement, an LSA. Hellos find the neighbours; a new
 * neighbour's database is compared with ours; and from then on each newer LSA is flooded, and repeated until it is
 * acknowledged. Every router therefore has the same map, and finds its own shortest paths on it.
 *
 * <p>On a slow link it follows RFC 4222's recommendations 2, 3 and 5, and departs from RFC 2328 in ways that need
 * nothing of a neighbour:
 *
 * <ul>
 *   <li>Every wait grows with the number of routers and the load ({@code OSPFChannel}), and a jammed channel doubles
 *       RouterDeadInterval.
 *   <li>A duplicate is acknowledged by a delayed multicast, and not at all if it is only a neighbour's first flood
 *       (13.5).
 *   <li>An LSA that most neighbours have missed is retransmitted once by multicast (13.6).
 *   <li>On a point-to-multipoint link not all neighbours become adjacent (10.4; see {@code AdjacencyPolicy}). Floods
 *       are taken from the others too (13), and routes lead straight to them (16.1).
 *   <li>On such a link a flood is withheld if all who lack the LSA were in range of another router's flood. A
 *       router-LSA that is heard from its origin is left to the origin to deliver to its own adjacencies (13.3).
 * </ul>
 *
 * <p>There is one area. Section numbers in this package are RFC 2328's, and docs/reference/ospf.md lists where it
 * departs.
 */
@NullMarked
package io.pixstack.linkstate;

import org.jspecify.annotations.NullMarked;

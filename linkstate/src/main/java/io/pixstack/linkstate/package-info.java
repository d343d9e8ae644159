/**
 * Link-state routing: {@link io.pixstack.linkstate.NetworkMap}, which stands alone, and OSPFv2 (RFC 2328) on it.
 *
 * <p>Each router describes its own links in a numbered advertisement, an LSA. Hellos find the neighbours; a new
 * neighbour's database is compared with ours; and from then on each newer LSA is flooded, and repeated until it is
 * acknowledged. Every router so has the same map, and finds its own shortest paths on it.
 *
 * <p>There is one area. Section numbers in this package are RFC 2328's, and docs/ospf.md lists where it departs.
 */
@NullMarked
package io.pixstack.linkstate;

import org.jspecify.annotations.NullMarked;

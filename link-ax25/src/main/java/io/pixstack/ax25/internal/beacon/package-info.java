/**
 * Beacons, and the roster of stations that they keep.
 *
 * <p>A beacon goes one hop. It carries its sender's {@link io.pixstack.ax25.internal.beacon.Card} and, on a mesh, a
 * digest of what the sender knows. The digest's <em>list</em> names each station in a few bits, with its distance and
 * the age of its last beacon. The list is also a request: a neighbour sees which cards are missing from it, and sends
 * them. So a card crosses a link about once, and a settled mesh sends little more than its identifications.
 *
 * <p>Distances follow the rule of DSDV and Babel (RFC 8966, section 2.4), with ages in place of sequence numbers: a
 * longer way is believed only if it brings later news. That is why a station that has gone cannot be kept alive by
 * gossip. As in Trickle (RFC 6206), news hastens the next beacon, and overhearing the same news cancels the haste. An
 * {@link io.pixstack.ax25.internal.beacon.AirtimeBudget} has the last word on every transmission.
 *
 * <p>Times are in nanoseconds of the context's monotonic clock. The manual's page on beacons has the wire format.
 */
@NullMarked
package io.pixstack.ax25.internal.beacon;

import org.jspecify.annotations.NullMarked;

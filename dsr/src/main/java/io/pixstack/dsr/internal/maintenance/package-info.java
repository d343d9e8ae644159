/**
 * Confirms each packet's arrival at its next hop, or finds that the link is broken (RFC 4728, section 8.3).
 *
 * <p>{@code RouteMaintenance} chooses a {@code Discipline} for each packet and gives both to the {@code NextHop}. That
 * has a {@code HopSender} for each discipline, which sends in rounds. There are four disciplines: for a wire, for a
 * contended radio channel, for a link that acknowledges, and for a {@code ReliableLink}.
 */
@NullMarked
package io.pixstack.dsr.internal.maintenance;

import org.jspecify.annotations.NullMarked;

package io.pixstack.dsr.internal.maintenance;

import io.pixstack.dsr.DSROptions;
import io.pixstack.dsr.internal.Settings;
import io.pixstack.dsr.internal.wire.Packet;

/** The ways in which one transmission can be confirmed. */
enum AckKind {
    /** The link reports whether it delivered the packet (RFC 4728, section 8.3.1). */
    LINK_LAYER,
    /** This node hears the next hop pass the packet on (section 8.3.2). */
    PASSIVE,
    /** The packet carries an AckKind Request, which the next hop answers (section 8.3.3). */
    NETWORK_LAYER;

    /** Chooses for a link that does not acknowledge. The last try always asks explicitly (section 8.3). */
    static AckKind passiveIfPossible(Settings settings, Packet<?> packet, int tryNumber, Failures failures) {
        int passiveTries =
                Math.min(settings.get(DSROptions.TRY_PASSIVE_ACKS), settings.get(DSROptions.MAX_MAINT_REXMT));
        boolean passive = settings.allowsPassiveAcks()
                && !packet.needsExplicitAck
                && packet.hopsLeft() > 1
                && tryNumber <= passiveTries
                && failures.failedRounds() < passiveTries
                // Where tries often fail, an explicit request gives two chances of confirmation: the AckKind, and the
                // relayed packet.
                && (tryNumber > 1 || !failures.hasFailedLately());
        return passive ? PASSIVE : NETWORK_LAYER;
    }
}

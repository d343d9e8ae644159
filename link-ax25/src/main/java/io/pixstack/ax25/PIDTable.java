package io.pixstack.ax25;

import io.pixstack.api.config.BadInputException;
import io.pixstack.api.plugin.Decoder;
import io.pixstack.api.plugin.PIDClaim;
import io.pixstack.arq.ReliableHop;
import io.pixstack.ax25.internal.AX25Header;
import io.pixstack.ax25.internal.DSRFraming;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;

/** The PID of each network protocol on one AX.25 link. */
final class PIDTable {
    /** The PIDs that have a use but no EtherType. */
    private static final Map<Integer, String> RESERVED = Map.of(
            AX25Header.PID_FILTER,
            "the filters below AX.25",
            AX25Header.PID_SEGMENT,
            "AX.25's segments",
            AX25Header.PID_NONE,
            "plain text",
            AX25Header.PID_ESCAPE,
            "AX.25's escape",
            DSRFraming.DEFAULT_PID,
            "DSR",
            DSRFraming.NO_NEXT_HEADER,
            "DSR");

    private final Map<Integer, PIDClaim> byEtherType = new HashMap<>();

    PIDTable() {
        claim(PIDClaim.of("IP", 0x0800, AX25Header.PID_IP));
        claim(PIDClaim.of("ARP", 0x0806, AX25Header.PID_ARP));
        claim(PIDClaim.of("the reliable hop", ReliableHop.ETHER_TYPE, AX25Header.PID_ARQ));
        // Programs may use the EtherType for local experiments without a claim.
        claim(PIDClaim.of("local experiments", 0x88b5, 0xc8));
    }

    Optional<Integer> pidOf(int etherType) {
        return Optional.ofNullable(byEtherType.get(etherType)).map(PIDClaim::pid);
    }

    /** Records a claim, or throws {@link BadInputException}. The same pair of numbers may be claimed again. */
    void claim(PIDClaim wanted) {
        String reserved = RESERVED.get(wanted.pid());
        if (reserved != null) {
            throw clash(wanted, "it belongs to " + reserved, "PID");
        }
        for (PIDClaim other : byEtherType.values()) {
            if (other.pid() == wanted.pid() && other.etherType() != wanted.etherType()) {
                throw clash(wanted, "it belongs to " + other.protocol(), "PID");
            }
        }
        PIDClaim first = byEtherType.get(wanted.etherType());
        if (first != null && first.pid() != wanted.pid()) {
            String etherType = Decoder.Key.etherType(wanted.etherType()).describe();
            throw clash(wanted, "its " + etherType + " belongs to " + first.protocol(), "EtherType");
        }
        byEtherType.put(wanted.etherType(), wanted);
    }

    private static BadInputException clash(PIDClaim wanted, String reason, String number) {
        return new BadInputException(wanted.protocol() + " cannot have the "
                + PIDClaim.key(wanted.pid()).describe() + ", because " + reason + "; give " + wanted.protocol()
                + " another " + number + ", or leave it out");
    }
}

package io.pixstack.api.plugin;

import io.pixstack.api.Controllable;
import io.pixstack.api.Controls;
import io.pixstack.api.Operation;
import io.pixstack.api.config.BadInputException;
import java.util.List;
import java.util.Optional;

/**
 * A network protocol's claim to a protocol identifier (PID) on AX.25, which has no room for an EtherType. Declare one,
 * call {@link #numberOn} for each link, and return {@link #keys} from the protocol's {@link Decoder}. Every station
 * must make the same claim.
 *
 * <pre>{@code
 * static final PIDClaim CLAIM = PIDClaim.of("chat", 0x88b6, 0xd5); }</pre>
 */
public final class PIDClaim {
    /**
     * Makes a link answer {@link Controls#PROTOCOL_NUMBER} with the claim's PID, and returns that. A link that has no
     * PIDs does not answer. It throws {@link BadInputException} if the PID or the EtherType is taken.
     */
    public static final Operation<PIDClaim, Integer> CLAIM = Operation.named("claim-pid");

    private final String protocol;
    private final int etherType;
    private final int pid;
    private final boolean overheard;

    private PIDClaim(String protocol, int etherType, int pid, boolean overheard) {
        this.protocol = protocol;
        this.etherType = etherType;
        this.pid = pid;
        this.overheard = overheard;
    }

    /**
     * Returns a claim.
     *
     * @param protocol the protocol's name, for the message about a clash
     */
    public static PIDClaim of(String protocol, int etherType, int pid) {
        if (etherType >>> Short.SIZE != 0 || pid >>> Byte.SIZE != 0) {
            throw new IllegalArgumentException("an EtherType has 16 bits, and a PID has 8");
        }
        return new PIDClaim(protocol, etherType, pid, false);
    }

    /** Returns the decoder key of what follows a PID. */
    public static Decoder.Key key(int pid) {
        return new Decoder.Key("AX.25 PID", pid);
    }

    /** Returns this claim for a protocol whose unicasts every neighbour should hear, even over AXUDP. */
    public PIDClaim withOverhearing() {
        return new PIDClaim(protocol, etherType, pid, true);
    }

    /**
     * Makes the claim on a link of any kind, and returns the protocol's number there. It may be called again. The
     * result is empty if the link cannot carry the protocol.
     *
     * @throws BadInputException if another protocol on the link has the PID or the EtherType
     */
    public Optional<Integer> numberOn(Controllable link) {
        link.xControl(CLAIM.with(this));
        return link.xControl(Controls.PROTOCOL_NUMBER.with(etherType));
    }

    /** Returns the places in which the protocol's packets appear, for {@link Decoder#keys}. */
    public List<Decoder.Key> keys() {
        return List.of(Decoder.Key.etherType(etherType), key(pid));
    }

    public String protocol() {
        return protocol;
    }

    public int etherType() {
        return etherType;
    }

    public int pid() {
        return pid;
    }

    public boolean isOverheard() {
        return overheard;
    }
}

package io.pixstack.linkstate;

import io.pixstack.api.Context;
import io.pixstack.api.LinkTiming;
import io.pixstack.api.StackInterface;
import io.pixstack.ip.routing.Upkeep;
import io.pixstack.linkstate.internal.LSAHeader;
import io.pixstack.linkstate.internal.OSPFPacket;
import java.time.Duration;

/** Warns when the hellos of one interface, or the renewal of its routers' LSAs, cannot fit its channel. */
final class UpkeepWarnings {
    /** Measured: with packet headers and repeats, a renewal costs about four times its bare acknowledgements. */
    private static final int RENEWAL_OVERHEAD = 4;

    private static final double MAX_RENEWAL_SHARE = 0.2;

    private final Context context;
    private final Settings.Link settings;
    private final LinkTiming timing;
    private final Upkeep hellos;

    private boolean warnedOfRenewals;

    /** Warns at once if even a few routers would not fit. The interface need not be up, as under {@code check}. */
    UpkeepWarnings(Context ospf, StackInterface via, Settings.Link settings) {
        this.context = ospf.forInterface(via.name());
        this.settings = settings;
        timing = LinkTiming.of(via.link());
        hellos = new Upkeep(
                context,
                "hello",
                Duration.ofSeconds(settings.helloSeconds()),
                this::helloAirtime,
                ", and any 'dead' to four times that");
        // A point-to-point link has no third router to allow for.
        if (!settings.passive() && settings.network() != OSPFNetwork.POINT_TO_POINT) {
            hellos.checkAtStart();
        }
    }

    void check(int routers) {
        if (!hellos.check(routers)) {
            return;
        }
        double renewalBits = (double) RENEWAL_OVERHEAD * routers * routers * LSAHeader.LENGTH * Byte.SIZE;
        if (!warnedOfRenewals && renewalBits / timing.bitRate() / Ageing.REFRESH_AGE > MAX_RENEWAL_SHARE) {
            warnedOfRenewals = true;
            context.warn(
                    "{} routers are too many for this channel, whatever their 'hello', since each must acknowledge the"
                            + " LSAs of all; move some to another channel, or use rip or dsr on this one",
                    routers);
        }
    }

    /** On a mesh a hello is flooded, and so sent more than once. */
    private Duration helloAirtime(int routers) {
        int headers = OSPFOutput.overhead(settings);
        int length = headers + OSPFPacket.Hello.FIXED_LENGTH + Integer.BYTES * (routers - 1);
        return timing.airtime(length).multipliedBy(Math.min(timing.hops(), 2));
    }
}

package io.pixstack.rip;

import io.pixstack.api.Context;
import io.pixstack.api.Controls;
import io.pixstack.api.LinkTiming;
import io.pixstack.api.StackInterface;
import io.pixstack.ip.routing.Upkeep;
import io.pixstack.rip.internal.WireFormat;
import java.time.Duration;

/** Warns when the periodic updates of one interface cannot fit its slow channel. */
final class UpkeepWarnings {
    private final LinkTiming timing;
    private final WireFormat format;
    private final int overhead;
    private final int entriesPerPacket;
    private final int copies;
    private final Upkeep upkeep;
    private int entries;

    /**
     * Warns at once if even a few routers would not fit. The interface need not be up, as under {@code check}.
     *
     * @param overhead the bytes that go with each message
     */
    UpkeepWarnings(Context rip, StackInterface via, Settings settings, int overhead, int ownPrefixes) {
        this.overhead = overhead;
        timing = LinkTiming.of(via.link());
        format = settings.dialect().format();
        int mtu = Controls.frameMtu(via.link()).orElse(Integer.MAX_VALUE);
        entriesPerPacket = Math.max(1, format.entriesIn(Math.min(mtu - overhead, format.length(format.maxEntries()))));
        // On a mesh an update is flooded, and so sent more than once.
        copies = Math.max(1, settings.neighborsOn(via).size()) * Math.min(2, timing.hops());
        entries = settings.isPassive(via) || !timing.isSlow() ? 0 : Math.max(1, ownPrefixes);
        upkeep = new Upkeep(
                rip.forInterface(via.name()),
                "update",
                settings.update(),
                stations -> airtime(),
                ", and any 'timeout' to six times that");
        upkeep.checkAtStart();
    }

    /** Checks the channel's load, taking each router's update to be as long as this one's. */
    void check(int routers, int entriesInUpdate) {

        entries = entriesInUpdate;
        upkeep.check(routers);
    }

    private Duration airtime() {
        Duration sum = Duration.ZERO;
        for (int left = entries; left > 0; left -= entriesPerPacket) {
            sum = sum.plus(timing.airtime(overhead + format.length(Math.min(left, entriesPerPacket))));
        }
        return sum.multipliedBy(copies);
    }
}

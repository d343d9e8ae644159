package io.pixstack.ax25;

import io.pixstack.api.ChannelAccess;
import io.pixstack.api.ChannelLoad;
import io.pixstack.api.Controls;
import io.pixstack.api.LinkTiming;
import io.pixstack.api.Message;
import io.pixstack.ax25.internal.AX25Header;
import io.pixstack.ax25.internal.beacon.BeaconLink;
import java.util.List;
import java.util.OptionalInt;

/** An AX.25 layer, as its beacons and its roster see it. */
final class LinkForBeacons implements BeaconLink {
    private final AX25Protocol ax25;
    private final List<AX25Header.Digipeater> path;

    LinkForBeacons(AX25Protocol ax25, List<AX25Header.Digipeater> path) {
        this.ax25 = ax25;
        this.path = path;
    }

    @Override
    public Callsign callsign() {
        return ax25.callsign();
    }

    @Override
    public boolean isUp() {
        return ax25.isEnabled() && ax25.below().xControl(Controls.CARRIER).orElse(true);
    }

    @Override
    public int mtu() {
        return ax25.informationLength();
    }

    @Override
    public LinkTiming timing() {
        return LinkTiming.of(ax25.below())
                .withHeader(AX25Header.lengthWith(path.size()))
                .withHops(1 + path.size());
    }

    @Override
    public ChannelLoad load() {
        return ChannelLoad.of(ax25.below());
    }

    @Override
    public OptionalInt mesh() {
        AX25DSRModule dsr = ax25.dsr();
        return dsr == null ? OptionalInt.empty() : OptionalInt.of(dsr.pid());
    }

    @Override
    public List<List<Callsign>> cachedPaths() {
        AX25DSRModule dsr = ax25.dsr();
        return dsr == null ? List.of() : dsr.paths();
    }

    @Override
    public void send(Callsign destination, Message text) {
        AX25Header header = AX25Header.ui(destination, ax25.callsign(), path, AX25Header.PID_NONE);
        AX25DSRModule dsr = ax25.dsr();
        if (dsr == null) {
            ax25.transmit(header, text);
        } else {
            dsr.sendWhenClear(text, clear -> {
                // The reliable hop offers a copy out of turn, to make a transfer pause. A beacon is not worth that.
                if (clear.access() != ChannelAccess.ANSWER) {
                    ax25.transmit(header, clear);
                }
            });
        }
    }
}

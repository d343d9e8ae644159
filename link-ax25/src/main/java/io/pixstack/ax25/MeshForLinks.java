package io.pixstack.ax25;

import io.pixstack.api.ChannelLoad;
import io.pixstack.api.ControlTable;
import io.pixstack.api.Controls;
import io.pixstack.api.LinkTiming;
import io.pixstack.api.Message;
import io.pixstack.api.Participants;
import io.pixstack.api.util.Durations;
import io.pixstack.ax25.internal.DSRFraming;
import io.pixstack.ax25.internal.connected.Mesh;
import io.pixstack.ax25.internal.connected.MeshHeader;
import io.pixstack.dsr.DSROptions;
import java.time.Duration;
import java.util.OptionalInt;

/** DSR as connected mode uses it. */
final class MeshForLinks implements Mesh {
    private final AX25DSRModule dsr;
    private final AX25Protocol ax25;

    MeshForLinks(AX25DSRModule dsr, AX25Protocol ax25) {
        this.dsr = dsr;
        this.ax25 = ax25;
    }

    @Override
    public void send(Callsign station, Message packet) {
        dsr.send(new Participants<>(ax25.callsign(), station, MeshHeader.PID), DSRFraming.MOST_HOP_LIMIT, packet);
    }

    @Override
    public void broadcast(Message packet, boolean flood) {
        dsr.send(
                new Participants<>(ax25.callsign(), Callsign.QST, MeshHeader.PID),
                flood ? DSRFraming.MOST_HOP_LIMIT : 1,
                packet);
    }

    @Override
    public boolean hasRoomOrElse(Callsign station, Runnable whenRoom) {
        ControlTable session = new ControlTable();
        dsr.exposeBackPressure(session, station);
        return !session.xControl(Controls.WHEN_WRITABLE.with(whenRoom)).orElse(false);
    }

    @Override
    public OptionalInt hopsTo(Callsign station) {
        return dsr.hopsTo(station);
    }

    @Override
    public int mtu() {
        return dsr.xControl(Controls.MTU).orElseThrow();
    }

    @Override
    public LinkTiming timing() {
        return LinkTiming.of(dsr);
    }

    @Override
    public Duration floodPeriod(int earlierFloods) {
        Duration first = dsr.xControl(DSROptions.REQUEST_PERIOD.get()).orElseThrow();
        Duration longest = dsr.xControl(DSROptions.MAX_REQUEST_PERIOD.get()).orElseThrow();
        return ChannelLoad.of(ax25)
                .stretch(Durations.min(Durations.times(first, Math.scalb(1.0, earlierFloods)), longest));
    }
}

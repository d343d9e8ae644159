package io.pixstack.ax25.internal.beacon;

import io.pixstack.api.ChannelLoad;
import io.pixstack.api.LinkTiming;
import io.pixstack.api.Message;
import io.pixstack.ax25.Callsign;
import java.util.List;
import java.util.OptionalInt;

/** What beacons and the roster need of their AX.25 layer. */
public interface BeaconLink {
    Callsign callsign();

    /** Returns whether it is enabled and has a carrier. */
    boolean isUp();

    int mtu();

    /** Returns the timing of a UI frame's information, with a hop for each transmission that its digipeaters make. */
    LinkTiming timing();

    ChannelLoad load();

    /** Returns the PID of its DSR, if it is in a mesh. */
    OptionalInt mesh();

    /** Returns the paths and links that DSR knows. */
    List<List<Callsign>> cachedPaths();

    /** Sends text in a UI frame, once that would spoil no other exchange. */
    void send(Callsign destination, Message text);
}

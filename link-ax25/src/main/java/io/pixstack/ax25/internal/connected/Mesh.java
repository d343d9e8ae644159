package io.pixstack.ax25.internal.connected;

import io.pixstack.api.LinkTiming;
import io.pixstack.api.Message;
import io.pixstack.ax25.Callsign;
import java.time.Duration;
import java.util.OptionalInt;

/** What connected mode needs of DSR. Its packets start with a {@link MeshHeader}. */
public interface Mesh {
    void send(Callsign station, Message packet);

    /** Sends to the neighbours alone, or to every station. */
    void broadcast(Message packet, boolean flood);

    /** Returns whether there is room for packets to a station. If not, it runs the task once there is. */
    boolean hasRoomOrElse(Callsign station, Runnable whenRoom);

    /** Returns the length of the route to a station, if one is known. */
    OptionalInt hopsTo(Callsign station);

    int mtu();

    /** Returns the timing of a path as long as any may be. */
    LinkTiming timing();

    /** Returns how long to wait for the answer to a flood, when some earlier ones have had none. */
    Duration floodPeriod(int earlierFloods);
}

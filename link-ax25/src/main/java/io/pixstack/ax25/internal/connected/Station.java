package io.pixstack.ax25.internal.connected;

import io.pixstack.api.Controllable;
import io.pixstack.api.Message;
import io.pixstack.api.Participants;
import io.pixstack.ax25.Callsign;
import java.util.List;

/** What connected mode and the channel's other users need of the AX.25 layer. */
public interface Station {
    Callsign callsign();

    /** Returns false from the moment that the interface starts to go down. */
    boolean isEnabled();

    /** Returns the digipeaters of a call that names none. */
    List<Callsign> via();

    /** Returns the most bytes in a frame's information field. */
    int mtu();

    /** Returns the layer that carries bare frames. */
    Controllable below();

    /** Sends a whole frame, as soon as it would spoil no exchange of the mesh. Frames keep their order. */
    void transmit(Message frame);

    /** Returns whether a layer above takes a PID. */
    boolean hasReceiver(int pid);

    /** Passes a network layer's packet up. */
    void deliver(Participants<Callsign> participants, Message packet);

    /** Returns a callsign in the form in which it is compared. */
    Callsign normalize(Callsign callsign);
}

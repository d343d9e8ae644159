package io.pixstack.api.station;

import io.pixstack.api.Control;
import java.util.List;
import java.util.function.Consumer;

/** The stations that a link knows to be on its mesh. It belongs to the stack's thread. */
public interface Roster {
    /** The query by which a link offers one. */
    Control<Roster> QUERY = Control.named("roster");

    /** Returns the other stations, the nearest first. */
    List<Station> stations();

    /**
     * Tells a listener, in an event of its own, of each station that is new, is back after a restart or a long silence,
     * or has changed its address or its services.
     *
     * @return what stops that
     */
    Runnable watch(Consumer<Station> listener);

    /**
     * Adds a service to what this station says of itself.
     *
     * @return what withdraws it
     */
    Runnable offer(Station.Service service);
}

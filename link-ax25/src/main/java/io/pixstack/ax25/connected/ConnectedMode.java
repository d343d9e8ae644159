package io.pixstack.ax25.connected;

import io.pixstack.api.Control;
import io.pixstack.api.config.BadInputException;
import io.pixstack.api.plugin.Table;
import io.pixstack.api.stream.StreamException;
import io.pixstack.api.stream.StreamHandler;
import io.pixstack.api.stream.StreamListener;
import io.pixstack.api.stream.StreamProtocol;
import io.pixstack.ax25.Callsign;
import java.util.List;
import java.util.function.Function;

/** The links of one AX.25 interface. Its name as a stream protocol is {@code ax25}. */
public interface ConnectedMode extends StreamProtocol<Callsign> {
    /** The query by which an interface offers it, unless its {@code connected} option is false. */
    Control<ConnectedMode> OF_INTERFACE = Control.named("connected-mode");

    Table LINKS = new Table(
            "links",
            "The AX.25 connections",
            "local",
            "remote",
            "path",
            "state",
            "version",
            "bytes-sent",
            "bytes-received",
            "unacknowledged",
            "retransmissions",
            "t1");

    /** Returns the station's own callsign. */
    @Override
    Callsign address();

    /**
     * Starts to call a station. Two callsigns have one link at most, so a second fails with {@link
     * StreamException.Reason#TOO_MANY}. A callsign that is served on this interface is reached without transmitting.
     *
     * @param local any station's callsign, whether or not it is served here
     * @param via up to 8 digipeaters, which make the call plain AX.25; or none to leave the choice of path to the station
     * @throws BadInputException if an address is no station's, the two ends are the same, or the path is too long
     */
    AX25Link connect(Callsign local, Callsign remote, List<Callsign> via, StreamHandler handler);

    /**
     * Takes the calls for any callsign, where {@link #listen} takes only those for the station's own. On a mesh, other
     * stations can then reach that callsign across it.
     *
     * @param acceptor gives each new link its handler; it may reset the link instead, which refuses the call
     * @throws BadInputException if the callsign is already served here or is no station's, or too many are served
     */
    StreamListener serve(Callsign callsign, Function<AX25Link, StreamHandler> acceptor);
}

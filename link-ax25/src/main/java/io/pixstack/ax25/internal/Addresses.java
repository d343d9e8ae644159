package io.pixstack.ax25.internal;

import io.pixstack.api.Message;
import io.pixstack.ax25.Callsign;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;

/** The address field of a frame that no digipeater has repeated yet. */
public record Addresses(Callsign destination, Callsign source, List<Callsign> via) {
    public static Addresses of(AX25Header header) {
        return new Addresses(header.destination(), header.source(), header.digipeaters());
    }

    /** Returns the addresses of an answer to a frame. A station that only named itself as a digipeater is left out. */
    public static Addresses answering(AX25Header header) {
        List<Callsign> back = new ArrayList<>(header.isDirect() ? List.of() : header.digipeaters());
        Collections.reverse(back);
        return new Addresses(/* destination= */ header.source(), /* source= */ header.destination(), List.copyOf(back));
    }

    /** Puts the addresses in front of a control field. */
    public Message pushOnto(Message frame, boolean command) {
        return AX25Header.pushAddresses(destination, source, AX25Header.Digipeater.via(via), command, frame);
    }
}

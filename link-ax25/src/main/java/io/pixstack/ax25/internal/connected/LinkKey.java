package io.pixstack.ax25.internal.connected;

import io.pixstack.ax25.Callsign;

/** The two ends of a link, as callsigns are compared: in upper case. */
record LinkKey(Callsign local, Callsign remote) {
    LinkKey reversed() {
        return new LinkKey(remote, local);
    }
}

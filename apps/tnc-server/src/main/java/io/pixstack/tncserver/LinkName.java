package io.pixstack.tncserver;

import io.pixstack.ax25.Callsign;
import java.nio.ByteBuffer;

/**
 * A link as its client names it, and the frames that tell the client of it. They repeat the client's own spelling of the
 * callsigns, since Pat compares bytes.
 */
record LinkName(int port, String localSpelling, String remoteSpelling) {
    /** A link's identity, whatever the spelling. */
    record Key(int port, Callsign local, Callsign remote) {
        Key reversed() {
            return new Key(port, remote, local);
        }
    }

    Key key() throws Refusal {
        return new Key(port, AGWCalls.parse(localSpelling), AGWCalls.parse(remoteSpelling));
    }

    AGWFrame connected(boolean incoming) {
        return news('C', incoming ? "CONNECTED To Station " : "CONNECTED With Station ");
    }

    AGWFrame disconnected(boolean gaveUp) {
        return news('d', gaveUp ? "DISCONNECTED RETRYOUT With " : "DISCONNECTED From Station ");
    }

    AGWFrame data(int pid, ByteBuffer data) {
        return new AGWFrame(port, 'D', pid, remoteSpelling, localSpelling, data);
    }

    private AGWFrame news(char kind, String words) {
        return new AGWFrame(
                port, kind, 0, remoteSpelling, localSpelling, AGWFrame.text("*** " + words + remoteSpelling + "\r"));
    }
}

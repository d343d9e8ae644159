package io.pixstack.tncserver;

import static io.pixstack.tncserver.Refusal.Reason.MALFORMED;

import io.pixstack.api.config.BadInputException;
import io.pixstack.ax25.Callsign;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;

/** Reads the callsigns in a client's request. */
final class AGWCalls {
    private static final int MOST_DIGIPEATERS = 8;

    private AGWCalls() {}

    static Callsign parse(String text) throws Refusal {
        try {
            return Callsign.parse(text);
        } catch (BadInputException e) {
            throw new Refusal(MALFORMED, String.valueOf(e.getMessage()));
        }
    }

    /** Takes the count and the digipeaters from the front of the data of {@code v} or {@code V}. */
    static List<Callsign> takePath(ByteBuffer data) throws Refusal {
        int count = data.hasRemaining() ? data.get() & 0xff : -1;
        if (count < 0 || count > MOST_DIGIPEATERS || data.remaining() < count * AGWFrame.CALL_LENGTH) {
            throw new Refusal(MALFORMED, "its path is cut short, or has over " + MOST_DIGIPEATERS + " digipeaters");
        }
        List<Callsign> path = new ArrayList<>();
        for (int i = 0; i < count; i++) {
            path.add(parse(AGWFrame.call(data, data.position())));
            data.position(data.position() + AGWFrame.CALL_LENGTH);
        }
        return path;
    }
}

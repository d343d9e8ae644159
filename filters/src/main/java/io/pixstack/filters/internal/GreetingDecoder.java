package io.pixstack.filters.internal;

import io.pixstack.api.Message;
import io.pixstack.api.plugin.Decoder;
import io.pixstack.api.plugin.Dissection;
import io.pixstack.api.plugin.PIDClaim;
import java.security.Key;
import java.util.List;

/** Describes the greetings that {@code auth} sends from below AX.25. */
public final class GreetingDecoder implements Decoder {
    /** The PID in the header that AX.25 gives the filters below it. */
    private static final int FILTER_PID = 0xc5;

    @Override
    public List<Key> keys() {
        return List.of();
    }

    /** A plug-in's filter gets the same header, and may bring a decoder of its own. */
    @Override
    public List<Key> fallbackKeys() {
        return List.of(PIDClaim.key(FILTER_PID));
    }

    @Override
    public void decode(Key key, Message packet, Dissection out) {
        out.describe("auth greeting");
        out.data(packet);
    }
}

package org.example.repeat;

import io.pixstack.api.Message;
import io.pixstack.api.plugin.Decoder;
import io.pixstack.api.plugin.Dissection;
import java.util.List;

/** Describes the number that {@link Repeat} puts in front of each frame. */
public final class RepeatDecoder implements Decoder {
    @Override
    public List<Key> keys() {
        return List.of(Key.layer("repeat"));
    }

    @Override
    public void decode(Key key, Message packet, Dissection out) {
        if (packet.length() < Repeat.HEADER) {
            out.describe("repeat truncated");
        } else {
            out.describe("repeat " + Integer.toUnsignedString(packet.getInt(0)));
            out.next(Key.ABOVE, packet.pop(Repeat.HEADER));
        }
    }
}

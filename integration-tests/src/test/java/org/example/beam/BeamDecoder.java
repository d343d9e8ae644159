package org.example.beam;

import io.pixstack.api.Message;
import io.pixstack.api.plugin.Decoder;
import io.pixstack.api.plugin.Dissection;
import java.util.List;

/** Decodes the link's own header, and that of the filter {@code stamp}. */
public final class BeamDecoder implements Decoder {
    @Override
    public List<Key> keys() {
        return List.of(Key.linkType(BeamLayer.LINK_TYPE), Key.layer("stamp"));
    }

    @Override
    public void decode(Key key, Message packet, Dissection out) {
        if (key.equals(Key.layer("stamp"))) {
            out.describe("stamp " + packet.getU16(0));
            out.next(Key.ABOVE, packet.pop(2));
        } else {
            out.describe("beam");
            out.next(Key.etherType(0x0800), packet.pop(1));
        }
    }
}

package io.pixstack.filters.internal;

import io.pixstack.api.Message;
import io.pixstack.api.internal.Pcapng;
import io.pixstack.api.plugin.Decoder;
import io.pixstack.api.plugin.Dissection;
import java.security.Key;
import java.util.List;

/** Describes the header that captures have where a link's own is unknown: Linux's "cooked" one. */
public final class CookedDecoder implements Decoder {
    public static final int LENGTH = 16;

    @Override
    public List<Key> keys() {
        return List.of(Key.linkType(Pcapng.LINKTYPE_LINUX_SLL));
    }

    @Override
    public void decode(Key key, Message packet, Dissection out) {
        if (packet.length() < LENGTH) {
            out.describe("cooked header, cut short");
            return;
        }
        out.describe(packet.getU16(0) == 4 ? "sent" : "received");
        out.next(Key.etherType(packet.getU16(LENGTH - 2)), packet.pop(LENGTH));
    }
}

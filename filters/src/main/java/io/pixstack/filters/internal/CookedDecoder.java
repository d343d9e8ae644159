package io.pixstack.filters.internal;

import io.pixstack.api.Message;
import io.pixstack.api.file.Pcapng;
import io.pixstack.api.plugin.Decoder;
import io.pixstack.api.plugin.Dissection;
import java.security.Key;
import java.util.List;
import java.util.Set;

/** Describes the headers that captures have in place of a link's own: Linux's two "cooked" ones, and BSD's loopback. */
public final class CookedDecoder implements Decoder {
    public static final int LENGTH = 16;

    private static final Key COOKED = Key.linkType(Pcapng.LINKTYPE_LINUX_SLL);
    private static final Key COOKED_V2 = Key.linkType(276);
    private static final Key NULL = Key.linkType(0);
    private static final Key LOOP = Key.linkType(108);
    private static final Key AX25_AFTER_KISS = Key.linkType(Pcapng.LINKTYPE_AX25_KISS);
    private static final int V2_LENGTH = 20;
    private static final int FAMILY_LENGTH = 4;
    private static final int OUTGOING = 4;
    private static final int ARPHRD_AX25 = 3;
    private static final int ETH_P_AX25 = 2;
    private static final int AF_INET = 2;

    /** Each system has its own. */
    private static final Set<Integer> AF_INET6 = Set.of(10, 23, 24, 28, 30);

    @Override
    public List<Key> keys() {
        return List.of(COOKED);
    }

    @Override
    public List<Key> fallbackKeys() {
        return List.of(COOKED_V2, NULL, LOOP);
    }

    @Override
    public void decode(Key key, Message packet, Dissection out) {
        int length = key.equals(COOKED) ? LENGTH : key.equals(COOKED_V2) ? V2_LENGTH : FAMILY_LENGTH;
        if (packet.length() < length) {
            out.describe((length == FAMILY_LENGTH ? "loopback" : "cooked") + " header, cut short");
        } else if (key.equals(COOKED)) {
            cooked(packet.getU16(0), packet.getU16(2), packet.getU16(LENGTH - 2), packet.pop(length), out);
        } else if (key.equals(COOKED_V2)) {
            cooked(packet.getU8(10), packet.getU16(8), packet.getU16(0), packet.pop(length), out);
        } else {
            loopback(packet.getInt(0), packet.pop(length), out);
        }
    }

    private static void cooked(int direction, int hardware, int protocol, Message rest, Dissection out) {
        out.describe(direction == OUTGOING ? "sent" : "received");
        out.next(hardware == ARPHRD_AX25 && protocol == ETH_P_AX25 ? AX25_AFTER_KISS : Key.etherType(protocol), rest);
    }

    /** The family is in the byte order of the machine that captured, which need not be that of the file. */
    private static void loopback(int field, Message rest, Dissection out) {
        int family = (field & 0xffff) == 0 ? Integer.reverseBytes(field) : field;
        if (family == AF_INET || AF_INET6.contains(family)) {
            out.describe("loopback");
            out.next(Key.etherType(family == AF_INET ? 0x0800 : 0x86dd), rest);
        } else {
            out.describe("loopback family " + Integer.toUnsignedString(family));
            out.data(rest);
        }
    }
}

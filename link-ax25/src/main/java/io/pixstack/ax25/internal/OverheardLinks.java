package io.pixstack.ax25.internal;

import io.pixstack.api.Message;
import io.pixstack.api.util.RecentMap;
import io.pixstack.ax25.Callsign;
import io.pixstack.ax25.FrameKind;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import org.jspecify.annotations.Nullable;

/** Reads other stations' frames. A frame does not name its modulus, so this remembers that of each link. */
public final class OverheardLinks {
    private static final int MOST_LINKS = 256;

    private final Map<List<Callsign>, Integer> moduli = new RecentMap<>(() -> MOST_LINKS);

    /** Returns what follows the addresses, or null if it is cut short. */
    public @Nullable LinkFrame read(AX25Header header, Message bytes) {
        FrameKind kind = LinkFrame.kindOf(header.control());
        List<Callsign> ends = header.source().compareTo(header.destination()) < 0
                ? List.of(header.source(), header.destination())
                : List.of(header.destination(), header.source());
        if (kind.isCall()) {
            moduli.put(ends, kind == FrameKind.SABME ? LinkFrame.EXTENDED : LinkFrame.BASIC);
        } else if (kind.isSupervisory() || !moduli.containsKey(ends)) {
            evidentModulus(kind, header, bytes).ifPresent(modulus -> moduli.put(ends, modulus));
        }
        return LinkFrame.read(header, bytes, moduli.getOrDefault(ends, LinkFrame.BASIC));
    }

    /** The opening may not have been heard. The length of a supervisory frame tells, and so does the place of text's PID. */
    private static OptionalInt evidentModulus(FrameKind kind, AX25Header header, Message bytes) {
        int at = header.addressLength();
        int length = bytes.length() - at;
        if (kind.isSupervisory()) {
            return OptionalInt.of(length == 1 || header.control() > 0x0f ? LinkFrame.BASIC : LinkFrame.EXTENDED);
        }
        if (kind != FrameKind.I) {
            return OptionalInt.empty();
        }
        boolean basicText = bytes.getU8(at + 1) == AX25Header.PID_NONE;
        boolean extendedText = length > 2 && bytes.getU8(at + 2) == AX25Header.PID_NONE;
        if (basicText == extendedText || isCommonPID(bytes.getU8(at + 1))) {
            return OptionalInt.empty();
        }
        return OptionalInt.of(basicText ? LinkFrame.BASIC : LinkFrame.EXTENDED);
    }

    private static boolean isCommonPID(int value) {
        return value == AX25Header.PID_SEGMENT || (value >= AX25Header.PID_IP && value <= AX25Header.PID_NETROM);
    }
}

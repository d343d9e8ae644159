package io.pixstack.ax25.internal;

import io.pixstack.api.Message;
import io.pixstack.ax25.FrameKind;
import io.pixstack.ax25.internal.connected.Xid;
import java.util.Locale;
import java.util.Optional;

/** How {@code decode} and {@code monitor} word a frame of connected mode. */
final class FrameText {
    private FrameText() {}

    /** Describes a frame, and removes from its information what the description covers. */
    static String of(LinkFrame frame, int control) {
        FrameKind kind = frame.kind();
        StringBuilder text = new StringBuilder(
                kind == FrameKind.UNKNOWN ? String.format(Locale.ROOT, "control 0x%02X", control) : kind.name());
        if (kind == FrameKind.I) {
            text.append(" ns ").append(frame.ns());
        }
        if (kind.isNumbered()) {
            text.append(" nr ").append(frame.nr());
        }
        if (frame.pollFinal() && kind != FrameKind.UNKNOWN) {
            text.append(frame.command() ? " poll" : " final");
        }
        return text.append(kind == FrameKind.I ? pid(frame.pid()) : "")
                .append(details(frame))
                .toString();
    }

    static String pid(int pid) {
        return String.format(Locale.ROOT, " pid 0x%02X", pid);
    }

    private static String details(LinkFrame frame) {
        Message info = frame.info();
        if (info.length() == 0) {
            return "";
        }
        if (frame.kind() == FrameKind.XID) {
            Optional<Xid> xid = Xid.read(info);
            xid.ifPresent(read -> info.truncate(0));
            return xid.map(read -> " " + read).orElse(" malformed").stripTrailing();
        }
        if (frame.kind() == FrameKind.SREJ) {
            StringBuilder others = new StringBuilder(" and");
            for (; info.length() > 0; info.pop(1)) {
                others.append(' ').append(info.getU8(0) >> 1);
            }
            return others.toString();
        }
        return frame.pid() == AX25Header.PID_SEGMENT ? segment(info) : "";
    }

    private static String segment(Message info) {
        int header = info.getU8(0);
        boolean isFirst = header > 0x7f && info.length() > 1;
        String text = (isFirst ? " first segment of" + pid(info.getU8(1)) : " segment") + " with " + (header & 0x7f)
                + " to follow";
        info.pop(isFirst ? 2 : 1);
        return text;
    }
}

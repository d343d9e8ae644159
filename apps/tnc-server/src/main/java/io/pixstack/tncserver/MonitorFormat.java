package io.pixstack.tncserver;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.pixstack.api.Message;
import io.pixstack.ax25.AX25Frame;
import io.pixstack.ax25.Callsign;
import io.pixstack.ax25.FrameKind;
import java.nio.ByteBuffer;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.List;
import java.util.Locale;

/** Shows a frame on the channel to an AGW client. Clients parse the text, so even its spaces are fixed. */
final class MonitorFormat {
    private static final DateTimeFormatter TIME =
            DateTimeFormatter.ofPattern("HH:mm:ss", Locale.ROOT).withZone(ZoneOffset.UTC);

    private MonitorFormat() {}

    static AGWFrame raw(int port, AX25Frame frame, Message bytes) {
        ByteBuffer data = AGWFrame.allocate(1 + bytes.length());
        data.put((byte) (port << 4)).put(bytes.toBytes()).flip();
        return addressed(port, 'K', 0, frame, data);
    }

    static AGWFrame text(int port, AX25Frame frame, boolean sent, Instant now) {
        String information = new String(frame.information().toBytes(), ISO_8859_1);
        String text = " " + (port + 1) + ":Fm " + frame.source() + " To " + frame.destination() + path(frame) + " <"
                + control(frame) + " >[" + TIME.format(now) + "]\r" + information + (information.isEmpty() ? "" : "\r");
        char kind =
                switch (frame.kind()) {
                    case UI -> 'U';
                    case I -> 'I';
                    default -> 'S';
                };
        return addressed(port, sent ? 'T' : kind, frame.pid().orElse(0), frame, AGWFrame.text(text));
    }

    private static AGWFrame addressed(int port, char kind, int pid, AX25Frame frame, ByteBuffer data) {
        return new AGWFrame(
                port, kind, pid, frame.source().toString(), frame.destination().toString(), data);
    }

    private static String path(AX25Frame frame) {
        StringBuilder text = new StringBuilder();
        List<Callsign> path = frame.digipeaters();
        for (int i = 0; i < path.size(); i++) {
            text.append(i == 0 ? " Via " : ",").append(path.get(i)).append(i + 1 == frame.repeats() ? "*" : "");
        }
        return text.toString();
    }

    private static String control(AX25Frame frame) {
        FrameKind kind = frame.kind();
        String poll = (frame.isCommand() ? " P=" : " F=") + (frame.pollFinal() ? 1 : 0);
        String length = " Len=" + frame.information().length();
        String pid = String.format(Locale.ROOT, " pid=%02X", frame.pid().orElse(0));
        return switch (kind) {
            case I -> "I S" + frame.sendNumber() + " R" + frame.receiveNumber() + pid + length + poll;
            case UI -> "UI" + pid + length + poll;
            case RR, RNR, REJ -> kind + " R" + frame.receiveNumber() + poll;
            case SREJ -> "SREJ R" + frame.receiveNumber() + poll + length;
            case XID, TEST -> kind + poll + length;
            case SABM, SABME, DISC, DM, UA, FRMR -> kind + poll;
            case UNKNOWN -> "U other???";
        };
    }
}

package io.pixstack.tcp.internal.wire;

import io.pixstack.api.Message;
import io.pixstack.api.plugin.Decoder;
import io.pixstack.api.plugin.Dissection;
import java.util.List;
import java.util.stream.Collectors;

/** Describes TCP segments. */
public final class TCPDecoder implements Decoder {
    public TCPDecoder() {}

    @Override
    public List<Key> keys() {
        return List.of(Key.ipProtocol(Segment.PROTOCOL));
    }

    @Override
    public void decode(Key key, Message packet, Dissection out) {
        boolean whole = Segment.hasWholeHeader(packet);
        Segment segment = whole ? Segment.read(packet) : null;
        if (segment != null) {
            out.describe(describe(segment));
        } else if (packet.length() >= Segment.QUOTED_LENGTH) {
            out.describe(ports(Segment.sourcePort(packet), Segment.destinationPort(packet)) + " seq "
                    + Integer.toUnsignedString(Segment.sequence(packet)) + (whole ? ", bad options" : ", bad header"));
        } else {
            out.describe("TCP bad header");
        }
        out.data(packet);
    }

    private static String describe(Segment segment) {
        return ports(segment.sourcePort(), segment.destinationPort())
                + (segment.has(Segment.SYN) ? " SYN" : "")
                + (segment.has(Segment.FIN) ? " FIN" : "")
                + (segment.has(Segment.RST) ? " RST" : "")
                + (segment.has(Segment.PSH) ? " PSH" : "")
                + " seq " + Integer.toUnsignedString(segment.sequence())
                + (segment.has(Segment.ACK) ? " ack " + Integer.toUnsignedString(segment.acknowledgment()) : "")
                + " window " + segment.window()
                + describe(segment.options());
    }

    private static String describe(TCPOptions options) {
        TCPOptions.Timestamp timestamp = options.timestamp();
        return (options.mss() == TCPOptions.ABSENT ? "" : " mss " + options.mss())
                + (options.windowScale() == TCPOptions.ABSENT ? "" : " scale " + options.windowScale())
                + (options.sackPermitted() ? " sack-permitted" : "")
                + options.sack().stream()
                        .map(block -> " sack " + Integer.toUnsignedString(block.left()) + "-"
                                + Integer.toUnsignedString(block.right()))
                        .collect(Collectors.joining())
                + (timestamp == null
                        ? ""
                        : " timestamp " + Integer.toUnsignedString(timestamp.value()) + " echo "
                                + Integer.toUnsignedString(timestamp.echo()));
    }

    private static String ports(int from, int to) {
        return "TCP " + from + " > " + to;
    }
}

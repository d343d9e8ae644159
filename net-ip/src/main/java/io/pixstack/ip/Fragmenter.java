package io.pixstack.ip;

import io.pixstack.api.Context;
import io.pixstack.api.Counter;
import io.pixstack.api.Message;
import io.pixstack.ip.internal.IPHeader;
import io.pixstack.ip.internal.IPOptions;
import io.pixstack.ip.internal.Offloads;
import java.util.function.Consumer;

/** Puts packets on a link, in pieces if they do not fit (RFC 791, 3.2), and does the offloaded work that it cannot. */
final class Fragmenter {
    private final Counter created;
    private final Counter segments;

    Fragmenter(Context context) {
        created = context.counter("fragments-created");
        segments = context.counter("segments-created");
    }

    void send(IPInterface<?> egress, int nextHop, int broadcastHopLimit, Message packet) {
        if (egress.offloads() && Offloads.longestSegment(packet) <= egress.mtu()) {
            egress.send(nextHop, broadcastHopLimit, packet);
        } else if (packet.segmentSize() != 0) {
            for (int index = 0; index < Offloads.segmentCount(packet); index++) {
                segments.increment();
                send(egress, nextHop, broadcastHopLimit, Offloads.segment(packet, index));
            }
        } else if (packet.length() <= egress.mtu()) {
            egress.send(nextHop, broadcastHopLimit, packet.finishChecksum());
        } else {
            sendFragments(egress, nextHop, broadcastHopLimit, packet.finishChecksum());
        }
    }

    private void sendFragments(IPInterface<?> egress, int nextHop, int broadcastHopLimit, Message packet) {
        cut(packet, egress.mtu(), fragment -> {
            created.increment();
            egress.send(nextHop, broadcastHopLimit, fragment);
        });
    }

    static void cut(Message packet, int mtu, Consumer<Message> out) {
        int dataStart = IPHeader.length(packet);
        Message header = packet.copy(0, dataStart);
        Message laterHeader = IPOptions.headerOfLaterFragments(packet);
        for (int at = dataStart; at < packet.length(); ) {
            int room = mtu - header.length();
            boolean last = packet.length() - at <= room;
            int size = last ? packet.length() - at : room - room % IPHeader.FRAGMENT_UNIT;
            Message fragment = packet.copy(at, size).push(header.length()).setBytes(0, header, 0, header.length());
            int offset = IPHeader.fragmentOffset(packet) + at - dataStart;
            IPHeader.seal(fragment, header.length(), offset, !last || IPHeader.moreFragments(packet));
            // The sender expects one report, so only the last fragment asks for it.
            out.accept(last ? fragment : fragment.setFeedback(null));
            header = laterHeader;
            at += size;
        }
    }
}

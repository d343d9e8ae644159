package io.pixstack.arq.internal;

import io.pixstack.api.Message;
import io.pixstack.api.Priority;
import io.pixstack.api.Traces;
import io.pixstack.arq.internal.wire.BundleFormat;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Packets that are packed together, and how much of them has been cut into fragments. */
final class Bundle {
    final List<QueuedPacket> packets;
    final boolean express;
    final long packedAt;
    private final Message bytes;
    private int cut;

    Bundle(List<QueuedPacket> packets, boolean express, byte @Nullable [] ends, long now) {
        this.packets = List.copyOf(packets);
        this.express = express;
        this.packedAt = now;
        List<Message> messages = packets.stream().map(QueuedPacket::message).toList();
        boolean routing = messages.stream().allMatch(message -> message.priority() == Priority.ROUTING);
        bytes = BundleFormat.write(packets.stream().map(queued -> queued.packet).toList(), express, ends)
                .setPriority(routing ? Priority.ROUTING : Priority.DATA)
                .setTrace(Traces.of(messages));
    }

    int length() {
        return bytes.length();
    }

    int bytesSaved() {
        return BundleFormat.inflatedLength(bytes) - bytes.length();
    }

    boolean isWhole() {
        return cut == 0;
    }

    int uncut() {
        return bytes.length() - cut;
    }

    Message cut(int length) {
        cut += length;
        return bytes.copy(cut - length, length);
    }
}

package io.pixstack.api;

import java.nio.ByteBuffer;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;

/** The latest messages that went down through a filter, as they were before it, for when the link hands one back. */
final class UnfilteredMessages {
    private static final int MOST_KEPT = 256;
    private static final int MOST_BYTES = 256 << 10;

    /** By what the filter made of them, oldest first. */
    private final Map<ByteBuffer, byte[]> kept = new LinkedHashMap<>();

    private int bytes;

    /** Returns a stand-in for {@code next} that records what the filter makes of this message. */
    Consumer<Message> watching(Message message, Consumer<Message> next) {
        byte[] original = message.finishChecksum().toBytes();
        return filtered -> {
            keep(ByteBuffer.wrap(filtered.toBytes()), original);
            next.accept(filtered);
        };
    }

    Optional<Message> find(Message filtered) {
        return Optional.ofNullable(kept.get(ByteBuffer.wrap(filtered.toBytes())))
                .map(original -> Message.of(original.clone()).copyMarksFrom(filtered));
    }

    private void keep(ByteBuffer filtered, byte[] original) {
        byte[] before = kept.remove(filtered);
        kept.put(filtered, original);
        bytes += original.length - (before == null ? 0 : before.length);
        for (Iterator<byte[]> oldest = kept.values().iterator();
                kept.size() > MOST_KEPT || bytes > MOST_BYTES;
                oldest.remove()) {
            bytes -= oldest.next().length;
        }
    }
}

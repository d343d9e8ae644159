package io.pixstack.dsr;

import io.pixstack.api.Message;
import io.pixstack.api.address.Address;
import java.time.Duration;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Recognises a packet that has been here before. The payload is part of a packet's identity, so a number that has
 * wrapped, or that a restarted node uses again, does not make a new packet look old.
 */
final class Duplicates<A extends Address> {
    private static final int CAPACITY = 4096;

    /** The relay and the route are null for an arrival. */
    private record Identity<A>(
            A source, int number, long content, @Nullable A relay, DSROption.@Nullable SourceRoute<A> route) {}

    private final Station<A> station;
    private final Map<Identity<A>, Long> lastSeen = new RecentMap<>(() -> CAPACITY);

    Duplicates(Station<A> station) {
        this.station = station;
    }

    /** Returns whether a packet is new to its destination, by whatever route it came. */
    boolean isFirstArrival(DSRPacket<A> packet) {
        return isNew(packet, null);
    }

    /** Returns whether a packet is new to a relay. One that returns on another route has been rerouted, and must pass. */
    boolean isFirstPassage(DSRPacket<A> packet, A relay) {
        return isNew(packet, relay);
    }

    private boolean isNew(DSRPacket<A> packet, @Nullable A relay) {
        Message payload = packet.payload;
        long content = payload.length();
        int at = 0;
        for (; at + Long.BYTES <= payload.length(); at += Long.BYTES) {
            content = mix(content, payload.getLong(at));
        }
        for (; at < payload.length(); at++) {
            content = mix(content, payload.getU8(at));
        }
        long now = station.context.nanoTime();
        Long before = lastSeen.put(
                new Identity<>(packet.source(), packet.number, content, relay, relay == null ? null : packet.route),
                now);
        Duration memory = station.settings.get(DSROptions.SEND_BUFFER_TIMEOUT).multipliedBy(4);
        return before == null || now - before > memory.toNanos();
    }

    private static long mix(long hash, long word) {
        return Long.rotateLeft((hash ^ word) * 0x9e3779b97f4a7c15L, 29);
    }
}

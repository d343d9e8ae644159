package io.pixstack.sim.internal.media;

import io.pixstack.api.Message;
import java.util.ArrayDeque;
import java.util.Queue;
import org.jspecify.annotations.Nullable;

/** The frames that wait in a TNC. Those that a station repeats for another go first. */
final class TNCBuffer {
    /** A frame and, if it came in ACKMODE, the tag to echo once it has been sent. */
    record Waiting(Message frame, @Nullable Message tag) {}

    static final int CAPACITY_BYTES = 4096;

    private static final int SOURCE_SSID = 13;
    private static final int FIRST_DIGIPEATER_SSID = 20;
    private static final int LAST_ADDRESS = 0x01;
    private static final int HAS_BEEN_REPEATED = 0x80;

    private final Queue<Waiting> repeated = new ArrayDeque<>();
    private final Queue<Waiting> original = new ArrayDeque<>();
    private int bytes;

    /** Keeps a frame, if there is room. */
    boolean offer(Message frame, @Nullable Message tag) {
        if (bytes + frame.length() > CAPACITY_BYTES) {
            return false;
        }
        bytes += frame.length();
        return (isRepeated(frame) ? repeated : original).add(new Waiting(frame, tag));
    }

    boolean isEmpty() {
        return repeated.isEmpty() && original.isEmpty();
    }

    boolean hasRepeated() {
        return !repeated.isEmpty();
    }

    int bytes() {
        return bytes;
    }

    Waiting remove() {
        Waiting first = (hasRepeated() ? repeated : original).remove();
        bytes -= first.frame().length();
        return first;
    }

    private static boolean isRepeated(Message frame) {
        return frame.length() > FIRST_DIGIPEATER_SSID
                && (frame.getU8(SOURCE_SSID) & LAST_ADDRESS) == 0
                && (frame.getU8(FIRST_DIGIPEATER_SSID) & HAS_BEEN_REPEATED) != 0;
    }
}

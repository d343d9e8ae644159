package io.pixstack.sim.internal.media;

import io.pixstack.api.Message;
import java.util.ArrayDeque;
import java.util.Queue;

/** The frames that wait in a TNC. Those that a station repeats for another go first. */
final class TNCBuffer {
    static final int CAPACITY_BYTES = 4096;

    private static final int SOURCE_SSID = 13;
    private static final int FIRST_DIGIPEATER_SSID = 20;
    private static final int LAST_ADDRESS = 0x01;
    private static final int HAS_BEEN_REPEATED = 0x80;

    private final Queue<Message> repeated = new ArrayDeque<>();
    private final Queue<Message> original = new ArrayDeque<>();
    private int bytes;

    /** Keeps a frame, if there is room. */
    boolean offer(Message frame) {
        if (bytes + frame.length() > CAPACITY_BYTES) {
            return false;
        }
        bytes += frame.length();
        return (isRepeated(frame) ? repeated : original).add(frame);
    }

    boolean isEmpty() {
        return repeated.isEmpty() && original.isEmpty();
    }

    boolean hasRepeated() {
        return !repeated.isEmpty();
    }

    Message remove() {
        Message frame = (hasRepeated() ? repeated : original).remove();
        bytes -= frame.length();
        return frame;
    }

    private static boolean isRepeated(Message frame) {
        return frame.length() > FIRST_DIGIPEATER_SSID
                && (frame.getU8(SOURCE_SSID) & LAST_ADDRESS) == 0
                && (frame.getU8(FIRST_DIGIPEATER_SSID) & HAS_BEEN_REPEATED) != 0;
    }
}

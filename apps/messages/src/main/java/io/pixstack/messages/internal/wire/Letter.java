package io.pixstack.messages.internal.wire;

import java.nio.charset.StandardCharsets;
import java.time.Duration;

/**
 * A message as it travels.
 *
 * @param floor the sender has finished with all lower numbers of the stream
 * @param lifetime how much longer it may be tried
 * @param resumed whether it has waited through a restart, so that nobody knows its true age
 */
public record Letter(MessageId id, int floor, Duration lifetime, boolean resumed, String text) {
    public static final int MAX_TEXT_BYTES = 500;
    public static final Duration MAX_LIFETIME = Duration.ofDays(30);

    public Letter {
        if (floor < 0 || floor > id.number() || id.number() - floor >= MessageId.WINDOW) {
            throw new IllegalArgumentException("the floor is out of range");
        }
        if (text.getBytes(StandardCharsets.UTF_8).length > MAX_TEXT_BYTES) {
            throw new IllegalArgumentException("the text is too long");
        }
    }
}

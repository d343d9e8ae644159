package io.pixstack.ax25.internal.connected;

import io.pixstack.ax25.FrameKind;
import io.pixstack.ax25.internal.LinkFrame;
import java.time.Duration;

/**
 * Guesses when the peer has finished a burst. A KISS host cannot see the carrier. An answer that is given to the TNC too
 * soon leaves with an old N(R), and waiting out one more frame takes two seconds at 1200 bit/s.
 */
final class PeerBurst {
    private final LinkPath path;

    /** Whether the peer puts the poll bit on a burst's last frame, so that there is no need to guess. */
    private boolean endsWithPoll;

    private long quietAt;
    private int frames;
    private int mostFrames;
    private int lastLength;
    private int longestLength;

    PeerBurst(LinkPath path) {
        this.path = path;
    }

    /** Takes a numbered frame, and returns how long to wait for another before answering. */
    Duration heard(LinkFrame frame, int window, long now) {
        if (path.crossesMesh()) {
            return Duration.ZERO;
        }
        if (frame.kind() != FrameKind.I) {
            if (frame.isFinal() && now - quietAt > 0) {
                path.expect(0);
            }
            return frame.pollFinal() ? Duration.ZERO : path.quietTime(0);
        }
        int length = frame.info().length();
        if (frames > 0 && now - quietAt > 0) {
            mostFrames = Math.max(mostFrames, frames);
            frames = 0;
        }
        boolean isShort = frames > 0 && length < lastLength;
        longestLength = frames == 0 ? length : Math.max(length, longestLength);
        lastLength = length;
        frames++;
        path.expect(frames > 1 || mostFrames > 1 ? Math.max(frames, mostFrames) * longestLength : 0);
        Duration quiet = path.quietTime(longestLength);
        quietAt = now + quiet.toNanos();
        endsWithPoll |= frame.isPoll();
        if (frame.isPoll()) {
            return Duration.ZERO;
        }
        if (endsWithPoll) {
            // One lost frame does not end the burst.
            return quiet.multipliedBy(2);
        }
        return isShort || frames >= window || (frames == mostFrames && frames > 1) ? Duration.ZERO : quiet;
    }
}

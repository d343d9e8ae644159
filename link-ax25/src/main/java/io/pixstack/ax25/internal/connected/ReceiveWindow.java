package io.pixstack.ax25.internal.connected;

import io.pixstack.api.Message;
import io.pixstack.ax25.FrameKind;
import io.pixstack.ax25.internal.LinkFrame;
import io.pixstack.ax25.internal.connected.LinkParameters.Reject;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.NavigableMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** Puts a link's I frames in order, and says what to ask for again (sections 6.4.2 and 6.4.4). */
final class ReceiveWindow {
    /** What became of an I frame. */
    enum Verdict {
        TAKEN,
        DUPLICATE,
        /** It came after a gap, on a link that keeps no such frame. */
        OUT_OF_SEQUENCE
    }

    private final int modulus;

    /** The frames that have not been passed on, by their number since the link began. */
    private final NavigableMap<Long, LinkFrame> held = new TreeMap<>();

    /** V(R), without the modulus. */
    private long expected;

    /** Every gap below this has been asked for. */
    private long requested;

    private boolean discarded;
    private boolean rejectSent;

    /** Whether any discarded frame was new. */
    private boolean discardedNews;

    /** Modulo 8 cannot tell an old frame from a new one by its number, so the last frame under each number is remembered. */
    private final int[] fingerprints = new int[LinkFrame.BASIC];

    ReceiveWindow(int modulus) {
        this.modulus = modulus;
    }

    long expected() {
        return expected;
    }

    int nr() {
        return (int) (expected % modulus);
    }

    /** Returns whether the peer is known to have sent data that has not been passed on. */
    boolean isMissingData() {
        return discardedNews || !held.isEmpty();
    }

    /** Returns whether there is a gap of which the peer has not been told. */
    boolean hasNewGap() {
        return (discarded && !rejectSent) || !gaps(requested).isEmpty();
    }

    Verdict accept(LinkFrame frame, Reject reject) {
        int ahead = Math.floorMod(frame.ns() - nr(), modulus);
        // With modulo 8 only the frame just before V(R) is surely an old one, so the others are rejected, once.
        if (ahead > (modulus == LinkFrame.EXTENDED ? LinkParameters.LARGEST_WINDOW : modulus - 2)
                || held.containsKey(expected + ahead)) {
            return Verdict.DUPLICATE;
        }
        if (ahead > 0 && reject == Reject.IMPLICIT) {
            discardedNews |= modulus == LinkFrame.EXTENDED || fingerprints[frame.ns()] != fingerprint(frame);
            discarded = true;
            return Verdict.OUT_OF_SEQUENCE;
        }
        held.put(expected + ahead, frame.withInfo(Message.of(frame.info().toBytes())));
        return Verdict.TAKEN;
    }

    /** Notes a frame for which there was no room. */
    void discard() {
        discarded = true;
        discardedNews = true;
        rejectSent = false;
    }

    /** Returns the frame that is next in order, if it is here. */
    @Nullable
    LinkFrame next() {
        LinkFrame frame = held.remove(expected);
        if (frame != null) {
            fingerprints[frame.ns() % LinkFrame.BASIC] = fingerprint(frame);
            expected++;
            discardedNews = false;
            discarded = false;
            rejectSent = false;
        }
        return frame;
    }

    /**
     * Returns the responses that tell a peer what has arrived. The last has the final bit, if one is wanted.
     *
     * @param polled whether they answer a poll, and so ask again for every gap
     */
    List<LinkFrame> report(Reject reject, boolean polled) {
        List<Long> gaps = gaps(polled ? expected : requested);
        if (gaps.isEmpty()) {
            boolean rejects = discarded && !rejectSent && held.isEmpty();
            rejectSent |= rejects;
            return List.of(LinkFrame.supervisory(rejects ? FrameKind.REJ : FrameKind.RR, false, polled, nr()));
        }
        requested = held.lastKey();
        if (reject == Reject.MULTIPLE) {
            Message others = Message.allocate(gaps.size() - 1);
            for (int i = 1; i < gaps.size(); i++) {
                others.setU8(i - 1, (int) (gaps.get(i) % modulus) << 1);
            }
            return List.of(selectiveReject(gaps.get(0)).withInfo(others));
        }
        List<LinkFrame> frames =
                new ArrayList<>(gaps.stream().skip(1).map(this::selectiveReject).toList());
        frames.add(selectiveReject(gaps.get(0)));
        return frames;
    }

    private static int fingerprint(LinkFrame frame) {
        return Arrays.hashCode(frame.info().toBytes());
    }

    /** With the final bit an SREJ also acknowledges the frames before it (section 4.3.2.4). */
    private LinkFrame selectiveReject(long number) {
        return LinkFrame.supervisory(FrameKind.SREJ, false, number == expected, (int) (number % modulus));
    }

    private List<Long> gaps(long from) {
        List<Long> gaps = new ArrayList<>();
        for (long number = Math.max(from, expected); !held.isEmpty() && number < held.lastKey(); number++) {
            if (!held.containsKey(number)) {
                gaps.add(number);
            }
        }
        return gaps;
    }
}

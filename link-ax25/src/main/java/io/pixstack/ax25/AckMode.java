package io.pixstack.ax25;

import io.pixstack.api.Context;
import io.pixstack.api.Counter;
import io.pixstack.api.DropReason;
import io.pixstack.api.Message;
import java.util.List;
import java.util.function.Consumer;

/**
 * Whether frames go to the TNC in ACKMODE, in which each has a tag that the TNC echoes once it has sent the frame. KISS has
 * no way to ask whether a TNC can do that, and one that cannot discards the frame. So each connection starts on trial.
 */
final class AckMode {
    static final int NO_TAG = -1;
    private static final int TAG_MASK = 0xffff;

    private enum State {
        OFF,
        ON_TRIAL,
        WORKING,
        FALLEN_BACK
    }

    private final Context context;
    private final Consumer<List<Message>> sendAgain;
    private final Counter missed;
    private final DropReason unknownTag;
    private State state;
    private int nextTag;
    private int firstTagOnTrial;
    private boolean warned;

    /** {@code sendAgain} takes the frames that the TNC seems to have discarded, oldest first. */
    AckMode(Context context, boolean wanted, Consumer<List<Message>> sendAgain) {
        this.context = context;
        this.sendAgain = sendAgain;
        missed = context.counter("echoes-missed");
        unknownTag = context.dropReason("unknown-tag");
        state = wanted ? State.ON_TRIAL : State.OFF;
        // The TNC may still hold frames from an earlier run, whose tags must not pass for ours.
        nextTag = wanted ? context.random().nextInt(TAG_MASK + 1) : 0;
    }

    private boolean isWanted() {
        return state != State.OFF;
    }

    boolean isOnTrial() {
        return state == State.ON_TRIAL;
    }

    /** Starts a trial, since a new connection may lead to another TNC. */
    void connected() {
        if (isWanted()) {
            state = State.ON_TRIAL;
            firstTagOnTrial = nextTag;
        }
    }

    /** Returns the tag for the next frame, or {@link #NO_TAG} if it is to go plainly. */
    int takeTag() {
        if (state == State.OFF || state == State.FALLEN_BACK) {
            return NO_TAG;
        }
        int tag = nextTag;
        nextTag = (tag + 1) & TAG_MASK;
        return tag;
    }

    /** Learns that the TNC has echoed the tag of a frame in the backlog. */
    void echoed() {
        state = State.WORKING;
    }

    /**
     * Learns of any other echo. If its tag is from a failed trial, the TNC has ACKMODE after all and was only delayed.
     */
    void strayEcho(int tag) {
        boolean fromTrial =
                tag != NO_TAG && ((tag - firstTagOnTrial) & TAG_MASK) < ((nextTag - firstTagOnTrial) & TAG_MASK);
        if (state == State.FALLEN_BACK && fromTrial) {
            state = State.WORKING;
            context.note("the TNC has answered in ACKMODE after all, so it is used again");
        } else {
            unknownTag.count();
        }
    }

    /** Learns that a frame must have gone by now, though no echo has said so. */
    void echoMissed() {
        missed.increment();
    }

    /** Ends a trial in which no echo came. */
    void fallBack(List<Message> discarded) {
        state = State.FALLEN_BACK;
        if (!warned) {
            warned = true;
            context.warn("the TNC does not answer in ACKMODE, so plain KISS is used; remove 'ackmode: true', or turn"
                    + " ACKMODE on in the TNC (Dire Wolf does not have it)");
        }
        sendAgain.accept(discarded);
    }
}

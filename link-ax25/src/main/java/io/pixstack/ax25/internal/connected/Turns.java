package io.pixstack.ax25.internal.connected;

import io.pixstack.api.Context;
import io.pixstack.api.Timer;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Gives the TNC to one burst at a time, in rotation. Otherwise the links' bursts would queue up in front of each other's
 * acknowledgements, and each would contend with the answer to the one before.
 */
final class Turns {
    /** A turn ends after this even if the TNC never reports its frames. */
    private static final Duration LONGEST_TURN = Duration.ofMinutes(2);

    private static final int MOST_PASSES = 4;

    private record Request(boolean isShort, Runnable whenGiven) {}

    private final Context context;
    private final Map<Object, Request> waiting = new LinkedHashMap<>();
    private final Timer expiry;
    private @Nullable Object holder;
    private int passes;

    Turns(Context context) {
        this.context = context;
        expiry = context.timer(this::passOn);
    }

    /**
     * Returns whether a sender has the turn. If not, it runs the task once it has.
     *
     * @param isShort whether it has only a poll or a line of text, which may pass the bursts that wait
     */
    boolean take(Object sender, boolean isShort, Runnable whenGiven) {
        if (holder == null) {
            holder = sender;
            expiry.start(LONGEST_TURN);
        } else if (!holder.equals(sender)) {
            waiting.put(sender, new Request(isShort, whenGiven));
        }
        return holder.equals(sender);
    }

    /** Ends a sender's turn after a time, if it has the turn. */
    void endAfter(Object sender, Duration time) {
        if (sender.equals(holder)) {
            expiry.start(time);
        }
    }

    /** Ends a sender's turn now, if it has the turn, and lets nobody have the next for a time. */
    void rest(Object sender, Duration time) {
        if (sender.equals(holder)) {
            holder = this;
            expiry.start(time);
        }
    }

    /** Ends a sender's turn, or its wait for one. */
    void leave(Object sender) {
        waiting.remove(sender);
        if (sender.equals(holder)) {
            passOn();
        }
    }

    void close() {
        waiting.clear();
        passOn();
    }

    private void passOn() {
        expiry.cancel();
        holder = null;
        Object first = waiting.keySet().stream().findFirst().orElse(null);
        Object next = waiting.entrySet().stream()
                .filter(each -> each.getValue().isShort() && passes < MOST_PASSES)
                .findFirst()
                .map(Map.Entry::getKey)
                .orElse(first);
        Request request = waiting.remove(next);
        if (next != null && request != null) {
            passes = next.equals(first) ? 0 : passes + 1;
            holder = next;
            context.post(request.whenGiven());
            expiry.start(LONGEST_TURN);
        }
    }
}

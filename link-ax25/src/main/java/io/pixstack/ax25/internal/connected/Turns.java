package io.pixstack.ax25.internal.connected;

import io.pixstack.api.Context;
import io.pixstack.api.Timer;
import java.time.Duration;
import java.util.Iterator;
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

    private final Context context;
    private final Map<Object, Runnable> waiting = new LinkedHashMap<>();
    private final Timer expiry;
    private @Nullable Object holder;

    Turns(Context context) {
        this.context = context;
        expiry = context.timer(this::passOn);
    }

    /** Returns whether a sender has the turn. If not, it runs the task once it has. */
    boolean take(Object sender, Runnable whenGiven) {
        if (holder == null) {
            holder = sender;
            expiry.start(LONGEST_TURN);
        } else if (!holder.equals(sender)) {
            waiting.put(sender, whenGiven);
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
        Iterator<Map.Entry<Object, Runnable>> line = waiting.entrySet().iterator();
        if (line.hasNext()) {
            Map.Entry<Object, Runnable> next = line.next();
            holder = next.getKey();
            context.post(next.getValue());
            line.remove();
            expiry.start(LONGEST_TURN);
        }
    }
}

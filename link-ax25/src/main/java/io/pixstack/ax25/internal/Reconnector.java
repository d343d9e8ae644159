package io.pixstack.ax25.internal;

import io.pixstack.api.Context;
import io.pixstack.api.Timer;
import io.pixstack.api.device.DeviceListener;
import io.pixstack.api.util.Durations;
import java.time.Duration;

/**
 * Keeps trying to reach a TNC, ever more slowly, and tells the operator once of each outage and once of its end. It
 * belongs to the stack's thread.
 */
final class Reconnector {
    private static final Duration FIRST_WAIT = Duration.ofMillis(250);
    private static final Duration LONGEST_WAIT = Duration.ofSeconds(5);
    /** A connection that ends sooner does not reset the back-off, so a TNC that accepts and hangs up causes no spin. */
    private static final Duration STABLE = Duration.ofSeconds(10);

    private final Context context;
    private final String name;
    private final DeviceListener listener;
    private final Timer retry;
    private final Timer settling;
    private Duration wait = FIRST_WAIT;
    private boolean connected;
    private boolean closed;

    /** The operator has been warned, and has not been told of a return since. */
    private boolean warned;

    private boolean warnedOfRefusal;
    /** A return has been told, and no connection has been stable since. The next is told only once it is. */
    private boolean doubtful;

    /** Each run of {@code attempt} must lead to {@link #failed} or {@link #refused}, or first to {@link #connected}. */
    Reconnector(Context context, String name, DeviceListener listener, Runnable attempt) {
        this.context = context;
        this.name = name;
        this.listener = listener;
        retry = context.timer(attempt);
        settling = context.timer(this::settled);
    }

    void start() {
        retry.start(Duration.ZERO);
    }

    void connected() {
        if (closed) {
            return;
        }
        connected = true;
        settling.start(STABLE);
        if (warned && !doubtful) {
            tellReturn();
            doubtful = true;
        }
        listener.carrierChanged(true);
    }

    /** Learns that the TNC is absent or has gone. {@code problem} follows its name, and gives the cure. */
    void failed(String problem) {
        if (closed) {
            return;
        }
        if (!warned) {
            warned = true;
            context.warn("the TNC at {} {}; retrying until it answers", name, problem);
        }
        settling.cancel();
        retry.start(wait);
        wait = Durations.min(wait.multipliedBy(2), LONGEST_WAIT);
        if (connected) {
            connected = false;
            listener.carrierChanged(false);
        }
    }

    /** Learns that the TNC is there but cannot be used. That has another cure, so it is news even during an outage. */
    void refused(String problem) {
        warned &= warnedOfRefusal;
        warnedOfRefusal = true;
        failed(problem);
    }

    void close() {
        closed = true;
        retry.cancel();
        settling.cancel();
    }

    boolean isClosed() {
        return closed;
    }

    private void settled() {
        wait = FIRST_WAIT;
        doubtful = false;
        if (warned) {
            tellReturn();
        }
    }

    private void tellReturn() {
        warned = false;
        warnedOfRefusal = false;
        context.note("the TNC at {} is connected", name);
    }
}

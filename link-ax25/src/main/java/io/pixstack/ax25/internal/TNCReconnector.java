package io.pixstack.ax25.internal;

import io.pixstack.api.Context;
import io.pixstack.api.Timer;
import io.pixstack.api.device.DeviceListener;
import io.pixstack.driver.Reconnector;
import java.time.Duration;

/** Keeps trying to reach a TNC, follows its carrier, and tells the operator once of each outage and of its end. */
final class TNCReconnector {
    private static final Duration FIRST_WAIT = Duration.ofMillis(250);
    private static final Duration LONGEST_WAIT = Duration.ofSeconds(5);
    /** A connection that ends sooner does not reset the back-off, so a TNC that accepts and hangs up causes no spin. */
    private static final Duration STABLE = Duration.ofSeconds(10);

    private final Context context;
    private final String name;
    private final DeviceListener listener;
    private final Reconnector attempts;
    private final Timer settling;

    private boolean connected;
    private boolean closed;

    private boolean warnedOfRefusal;
    /**
     * The TNC has been announced as back, but has not been stable since. Its next return is announced only once it is.
     */
    private boolean flapping;

    /** Each run of {@code attempt} must lead to {@link #failed} or {@link #refused}, or first to {@link #connected}. */
    TNCReconnector(Context context, String name, DeviceListener listener, Runnable attempt) {
        this.context = context;
        this.name = name;
        this.listener = listener;
        attempts = new Reconnector(context, FIRST_WAIT, LONGEST_WAIT, attempt);
        settling = context.timer(this::settled);
    }

    void start() {
        attempts.tryNow();
    }

    void connected() {
        if (closed) {
            return;
        }
        connected = true;
        settling.start(STABLE);
        if (attempts.hasWarned() && !flapping) {
            announceReturn();
            flapping = true;
        }
        listener.carrierChanged(true);
    }

    /** Learns that the TNC is absent or has gone. {@code problem} follows its name, and gives the cure. */
    void failed(String problem) {
        if (closed) {
            return;
        }
        if (!attempts.hasWarned()) {
            attempts.warn("the TNC at {} {}; retrying until it answers", name, problem);
        }
        settling.cancel();
        attempts.tryLater();
        if (connected) {
            connected = false;
            listener.carrierChanged(false);
        }
    }

    /**
     * Learns that the TNC is there but cannot be used. That has another cure, so it gets its own warning during an
     * outage.
     */
    void refused(String problem) {
        if (!warnedOfRefusal) {
            warnedOfRefusal = true;
            attempts.clearWarning();
        }
        failed(problem);
    }

    void close() {
        closed = true;
        attempts.reset();
        settling.cancel();
    }

    boolean isClosed() {
        return closed;
    }

    private void settled() {
        attempts.reset();
        flapping = false;
        if (attempts.hasWarned()) {
            announceReturn();
        }
    }

    private void announceReturn() {
        attempts.clearWarning();
        warnedOfRefusal = false;
        context.note("the TNC at {} is connected", name);
    }
}

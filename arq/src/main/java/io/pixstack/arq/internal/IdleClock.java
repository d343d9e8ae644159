package io.pixstack.arq.internal;

/** A clock that runs only while the channel is free, so that back-offs and pauses do not run out during a burst. */
final class IdleClock {
    private long idleBefore;
    private long idleSince;

    IdleClock(long now) {
        idleSince = now;
    }

    /** Stops the clock from one time to another. The end replaces any that was given before. */
    void stop(long from, long until) {
        idleBefore = read(from);
        idleSince = until;
    }

    long read(long now) {
        return idleBefore + Math.max(0, now - idleSince);
    }

    /** Returns the time until the clock shows a reading if the channel stays free, or 0 if it has passed it. */
    long until(long reading, long now) {
        return reading <= read(now) ? 0 : idleSince + (reading - idleBefore) - now;
    }
}

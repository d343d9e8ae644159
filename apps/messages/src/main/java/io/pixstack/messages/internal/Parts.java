package io.pixstack.messages.internal;

import io.pixstack.api.Context;
import io.pixstack.api.util.Durations;
import io.pixstack.messages.internal.store.Journal;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;

/** What the inbox, the outbox and the mailbox all work with. */
record Parts(Context context, Journal journal, Links links, Contacts contacts, Courier courier, News news) {
    Instant timeOfDay() {
        return context.wallClock().truncatedTo(ChronoUnit.SECONDS);
    }

    /** Returns how long it is until a running time. */
    Duration until(Duration runningTime) {
        return Durations.max(Duration.ZERO, runningTime.minus(journal.runningTime()));
    }
}

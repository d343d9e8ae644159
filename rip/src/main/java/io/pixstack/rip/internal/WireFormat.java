package io.pixstack.rip.internal;

import io.pixstack.api.Message;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** One dialect's bytes. */
public interface WireFormat {
    /** Reads a message, leaving out its bad entries, or returns null if it is bad as a whole. Each fault is reported. */
    @Nullable
    RIPMessage read(Message in, Consumer<Fault> faults);

    Message write(RIPMessage message);

    /** Returns the length of a message with this many entries. */
    int length(int entries);

    /** Returns the most entries that the dialect allows in a message. */
    int mostEntries();

    /** Returns how many entries to send at once, if a message should be no longer than {@code bytes}. */
    default int entriesIn(int bytes) {
        return Math.max(1, Math.min(mostEntries(), (bytes - length(0)) / (length(1) - length(0))));
    }

    /** Reports a fault in a whole message, and returns what {@link #read} then does. */
    static @Nullable RIPMessage refuse(Fault fault, Consumer<Fault> faults) {
        faults.accept(fault);
        return null;
    }
}

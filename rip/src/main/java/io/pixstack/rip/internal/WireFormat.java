package io.pixstack.rip.internal;

import io.pixstack.api.Message;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** The wire format of one dialect. */
public interface WireFormat {
    /** Reads a message, leaving out its bad entries, or returns null if it is bad as a whole. Each fault is reported. */
    @Nullable
    RIPMessage read(Message in, Consumer<Fault> faults);

    Message write(RIPMessage message);

    /** Returns the length of a message with this many entries. */
    int length(int entries);

    /** Returns the most entries that the dialect allows in a message. */
    int maxEntries();

    /** Returns how many entries to send at once, if a message should be no longer than {@code bytes}. */
    default int entriesIn(int bytes) {
        return Math.max(1, Math.min(maxEntries(), (bytes - length(0)) / (length(1) - length(0))));
    }

    /** Reports a fault in a whole message, and returns null for {@link #read} to return. */
    static @Nullable RIPMessage refuse(Fault fault, Consumer<Fault> faults) {
        faults.accept(fault);
        return null;
    }
}

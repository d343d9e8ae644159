package io.pixstack.node.internal.environment;

import java.util.HashSet;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Logs each distinct exception once, so that a fault that every packet provokes cannot fill a disk. */
final class FaultLog {
    static final int MAX_DISTINCT = 100;

    private final BiConsumer<String, Throwable> log;
    private final Set<String> seen = new HashSet<>();

    FaultLog(BiConsumer<String, Throwable> log) {
        this.log = log;
    }

    /** Two faults are the same if the same class was thrown from the same place, whatever their messages. */
    void record(String where, Throwable fault) {
        // A frame in the JDK, such as a bounds check, is shared by faults that have nothing else in common.
        String origin = Stream.of(fault.getStackTrace())
                .filter(frame -> !frame.getClassName().startsWith("java.")
                        && !frame.getClassName().startsWith("jdk."))
                .limit(3)
                .map(StackTraceElement::toString)
                .collect(Collectors.joining(" "));
        if (seen.size() < MAX_DISTINCT
                && seen.add(where + " " + fault.getClass().getName() + " " + origin)) {
            log.accept(
                    where
                            + ": a layer, a plug-in or an application failed, which is a bug; the node goes on, and 'stats' counts any repeats",
                    fault);
        }
    }
}

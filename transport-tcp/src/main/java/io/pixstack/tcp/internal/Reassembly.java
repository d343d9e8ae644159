package io.pixstack.tcp.internal;

import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;

/** The runs of a stream that have arrived beyond a gap, most recently changed first, as SACK reports them (RFC 2018, 4). */
final class Reassembly {
    private static final int MOST_RUNS = 64;

    /** The positions from {@code start} to just before {@code end}. */
    record Run(long start, long end) {}

    private final List<Run> runs = new ArrayList<>();

    boolean isEmpty() {
        return runs.isEmpty();
    }

    List<Run> runs() {
        return runs;
    }

    /** Returns the position after the last that it holds, or 0. */
    long end() {
        return runs.stream().mapToLong(Run::end).max().orElse(0);
    }

    boolean holds(long start, long end) {
        return runs.stream().anyMatch(run -> run.start() <= start && end <= run.end());
    }

    /** Returns false if the run would be one too many. */
    boolean add(long start, long end) {
        long from = start;
        long to = end;
        for (Iterator<Run> others = runs.iterator(); others.hasNext(); ) {
            Run other = others.next();
            if (other.start() <= end && start <= other.end()) {
                from = Math.min(from, other.start());
                to = Math.max(to, other.end());
                others.remove();
            }
        }
        if (runs.size() == MOST_RUNS) {
            return false;
        }
        runs.add(0, new Run(from, to));
        return true;
    }

    /** Takes the position up to which all has arrived, and returns how far the runs carry that on. */
    long advance(long position) {
        long reached = position;
        for (Run run : runs) {
            reached = run.start() <= position ? Math.max(reached, run.end()) : reached;
        }
        runs.removeIf(run -> run.start() <= position);
        return reached;
    }
}

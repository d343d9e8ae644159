package io.pixstack.node.lab.report;

import io.pixstack.node.lab.Happening;
import io.pixstack.node.lab.LabObserver;
import java.time.Duration;
import java.util.Collection;
import java.util.Locale;
import java.util.function.Consumer;

/**
 * Prints what happens, with the time. The lab's own events and their output are all printed; of the rest, only the first
 * lines of the run and the first after each event, so that a long lossy run stays readable.
 */
public final class Story implements LabObserver {
    static final int LINES_AT_A_TIME = 25;
    static final int LINES_IN_ALL = 150;
    static final int WARNINGS = 20;

    private final Consumer<String> out;
    private final boolean complete;
    private final int nameWidth;
    private int linesNow;
    private int linesInAll;
    private int warnings;
    private long leftOut;

    /** Makes a story of these nodes that leaves nothing out if it is {@code complete}. */
    public Story(Collection<String> nodes, boolean complete, Consumer<String> out) {
        this.out = out;
        this.complete = complete;
        this.nameWidth = nodes.stream().mapToInt(String::length).max().orElse(1);
    }

    @Override
    public void happened(Happening happening) {
        if (happening.kind() == Happening.Kind.EVENT) {
            printOmissions();
        }
        if (!complete && !hasRoomFor(happening.kind())) {
            leftOut++;
            return;
        }
        String mark =
                switch (happening.kind()) {
                    case EVENT -> "* ";
                    case OUTPUT -> "| ";
                    case WARNING -> "warning: ";
                    case NOTE, PATH -> "";
                };
        String padding = " ".repeat(Math.max(0, nameWidth - happening.node().length()));
        out.accept(clock(happening.at()) + "  " + happening.node() + padding + "  " + mark + happening.text());
    }

    /** Says how much was left out, if anything was. */
    public void printOmissions() {
        if (leftOut > 0) {
            out.accept(
                    "           (" + leftOut + " more " + (leftOut == 1 ? "line" : "lines") + "; --verbose shows all)");
        }
        leftOut = 0;
        linesNow = 0;
    }

    /** Says how many lines were left out, and resets the limits on lines. */
    public void startAfresh() {
        printOmissions();
        linesInAll = 0;
        warnings = 0;
    }

    /** Returns a time as hours, minutes and seconds. */
    static String clock(Duration at) {
        return String.format(
                Locale.ROOT,
                "%d:%02d:%02d.%d",
                at.toHours(),
                at.toMinutesPart(),
                at.toSecondsPart(),
                at.toMillisPart() / 100);
    }

    private boolean hasRoomFor(Happening.Kind kind) {
        if (kind == Happening.Kind.WARNING && warnings < WARNINGS) {
            warnings++;
            return true;
        }
        if (kind == Happening.Kind.EVENT || kind == Happening.Kind.OUTPUT) {
            return true;
        }
        if (linesNow < LINES_AT_A_TIME && linesInAll < LINES_IN_ALL) {
            linesNow++;
            linesInAll++;
            return true;
        }
        return false;
    }
}

package io.pixstack.benchmarks.ns2;

import java.util.Locale;
import java.util.function.Consumer;

/** Prints tables and verdicts as Markdown, and remembers whether a target was missed. */
final class Findings {
    private final Consumer<String> out;
    private boolean allMet = true;
    private boolean inTable;

    Findings(Consumer<String> out) {
        this.out = out;
    }

    void table(String title, String... columns) {
        out.accept("\n### " + title + "\n");
        row(columns);
        out.accept("|---" + "|--:".repeat(columns.length - 1) + "|");
    }

    void row(String... cells) {
        out.accept("| " + String.join(" | ", cells) + " |");
        inTable = true;
    }

    void judge(boolean met, String target) {
        allMet &= met;
        out.accept((inTable ? "\n" : "") + (met ? "- Met: " : "- **Missed**: ") + target);
        inTable = false;
    }

    boolean allMet() {
        return allMet;
    }

    static String number(double value, int decimals) {
        return String.format(Locale.ROOT, "%,." + decimals + "f", value);
    }
}

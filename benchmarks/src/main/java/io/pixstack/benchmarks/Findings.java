package io.pixstack.benchmarks;

import java.util.Locale;
import java.util.function.Consumer;

/** Prints tables and verdicts as Markdown, and remembers whether a target was missed. */
public final class Findings {
    private final Consumer<String> out;
    private boolean allMet = true;
    private boolean inTable;

    public Findings(Consumer<String> out) {
        this.out = out;
    }

    public void table(String title, String... columns) {
        out.accept("\n### " + title + "\n");
        row(columns);
        out.accept("|---" + "|--:".repeat(columns.length - 1) + "|");
    }

    public void row(String... cells) {
        out.accept("| " + String.join(" | ", cells) + " |");
        inTable = true;
    }

    public void judge(boolean met, String target) {
        allMet &= met;
        out.accept((inTable ? "\n" : "") + (met ? "- Met: " : "- **Missed**: ") + target);
        inTable = false;
    }

    public boolean allMet() {
        return allMet;
    }

    public static String number(double value, int decimals) {
        return String.format(Locale.ROOT, "%,." + decimals + "f", value);
    }
}

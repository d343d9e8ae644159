package io.pixstack.benchmarks.radio;

import java.util.List;

/** A line of a table, and the targets that its figures meet or miss. */
record Row(List<String> cells, List<Verdict> verdicts) {
    record Verdict(boolean met, String target) {}
}

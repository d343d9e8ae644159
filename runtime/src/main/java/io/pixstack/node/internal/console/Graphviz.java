package io.pixstack.node.internal.console;

import io.pixstack.api.plugin.Table;
import io.pixstack.api.util.Text;
import java.util.ArrayList;
import java.util.List;

/** Draws a table whose first two columns are {@code from} and {@code to}, in the DOT language. */
final class Graphviz {
    private Graphviz() {}

    static boolean canDraw(List<String> headings) {
        return headings.size() >= 2 && headings.subList(0, 2).equals(List.of("from", "to"));
    }

    /** Returns a graph with an edge for each row, labelled with its other cells. */
    static List<String> draw(Table table, List<List<String>> rows) {
        List<String> lines = new ArrayList<>();
        lines.add("digraph " + quote(table.name()) + " {");
        for (List<String> row : rows) {
            String label = String.join(" ", row.subList(2, row.size())).strip();
            lines.add("  " + quote(row.get(0)) + " -> " + quote(row.get(1)) + " [label=" + quote(label) + "];");
        }
        lines.add("}");
        return lines;
    }

    private static String quote(String text) {
        return '"' + Text.escape(text).replace("\\", "\\\\").replace("\"", "\\\"") + '"';
    }
}

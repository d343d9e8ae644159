package io.pixstack.node.internal.console;

import io.pixstack.api.util.Text;
import java.util.ArrayList;
import java.util.List;

/** Lays rows of text out in aligned columns. */
public final class Columns {
    /** One long cell should not push every other row's columns off the screen. */
    private static final int WIDEST_PADDING = 60;

    private final List<List<String>> rows = new ArrayList<>();

    public Columns add(String... cells) {
        return add(List.of(cells));
    }

    /** Adds a row. Control characters are escaped. */
    public Columns add(List<String> cells) {
        rows.add(cells.stream().map(Text::escape).toList());
        return this;
    }

    /** Returns the lines, with two spaces between columns and none at the end. */
    public List<String> lines() {
        int[] widths = new int[rows.stream().mapToInt(List::size).max().orElse(0)];
        for (List<String> row : rows) {
            for (int i = 0; i < row.size(); i++) {
                widths[i] = Math.max(widths[i], Math.min(WIDEST_PADDING, width(row.get(i))));
            }
        }
        List<String> lines = new ArrayList<>();
        for (List<String> row : rows) {
            StringBuilder line = new StringBuilder();
            for (int i = 0; i < row.size(); i++) {
                line.append(row.get(i)).append(" ".repeat(2 + Math.max(0, widths[i] - width(row.get(i)))));
            }
            lines.add(line.toString().stripTrailing());
        }
        return lines;
    }

    private static int width(String cell) {
        return cell.codePointCount(0, cell.length());
    }
}

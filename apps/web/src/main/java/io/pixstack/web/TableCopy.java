package io.pixstack.web;

import io.pixstack.api.util.Text;
import io.pixstack.node.observe.NodeView;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;

/**
 * A bounded copy of a table, whose cells are strings and numbers.
 *
 * @param omitted how many rows did not fit
 */
record TableCopy(String summary, List<String> columns, List<List<Object>> rows, int omitted) {
    /** Given as a time and not as an age, so that a table does not change with every second. */
    static final String LAST_HEARD = "last-heard";

    /** A row, whose cells are found by their columns' names. */
    record Row(List<String> columns, List<Object> cells) {
        /** Returns a cell, which is empty if it is unknown. */
        String text(String column) {
            int index = columns.indexOf(column);
            return index < 0 || index >= cells.size() ? "" : cells.get(index).toString();
        }

        Optional<Long> number(String column) {
            int index = columns.indexOf(column);
            return index >= 0 && index < cells.size() && cells.get(index) instanceof Number number
                    ? Optional.of(number.longValue())
                    : Optional.empty();
        }
    }

    /**
     * Copies the tables of one name, as two layers may have. The columns are those of the first.
     *
     * @param keepLast whether the rows at the end matter most
     */
    static TableCopy of(List<NodeView.Rows> tables, int mostRows, boolean keepLast, long now) {
        NodeView.Rows first = tables.get(0);
        List<List<Object>> all = new ArrayList<>();
        for (NodeView.Rows table : tables) {
            if (table.headings().equals(first.headings())) {
                all.addAll(table.rows());
            }
        }
        int kept = Math.min(all.size(), mostRows);
        int lastHeard = first.headings().indexOf(LAST_HEARD);
        List<List<Object>> rows = new ArrayList<>(kept);
        for (List<Object> row : keepLast ? all.subList(all.size() - kept, all.size()) : all.subList(0, kept)) {
            rows.add(copy(row, lastHeard, now));
        }
        return new TableCopy(first.table().summary(), first.headings(), rows, all.size() - kept);
    }

    List<Row> named() {
        return rows.stream().map(cells -> new Row(columns, cells)).toList();
    }

    /** A row that is already plain and unchanging is used as it is, since a box has thousands. */
    private static List<Object> copy(List<Object> row, int lastHeard, long now) {
        List<Object> cells = null;
        for (int i = 0; i < row.size(); i++) {
            Object cell = row.get(i);
            Object shown = i == lastHeard && cell instanceof Duration age
                    ? Long.valueOf(Math.floorDiv(now - age.toMillis(), 1000) * 1000)
                    : plain(cell);
            if (!shown.equals(cell)) {
                cells = cells == null ? new ArrayList<>(row) : cells;
                cells.set(i, shown);
            }
        }
        return cells == null ? List.copyOf(row) : cells;
    }

    private static Object plain(Object cell) {
        if (cell instanceof String || cell instanceof Integer || cell instanceof Long) {
            return cell;
        }
        if (cell instanceof List<?> route) {
            return route.stream().map(String::valueOf).collect(Collectors.joining(" > "));
        }
        return Text.value(cell instanceof Duration time ? Duration.ofSeconds(time.toSeconds()) : cell);
    }
}

package io.pixstack.api.plugin;

import io.pixstack.api.Control;
import java.util.List;

/** A table that {@code show} prints. A layer fills it with {@code controls.answer(TABLE.rows(), ...)}. */
public final class Table {
    private final String name;
    private final String summary;
    private final List<String> columns;
    private final Control<List<List<Object>>> rows;

    public Table(String name, String summary, String... columns) {
        this.name = name;
        this.summary = summary;
        this.columns = List.of(columns);
        this.rows = Control.named("show " + name);
    }

    public String name() {
        return name;
    }

    public String summary() {
        return summary;
    }

    public List<String> columns() {
        return columns;
    }

    /** Returns the query for the rows. A cell is text, a number, a duration, an address, or a route as a list. */
    public Control<List<List<Object>>> rows() {
        return rows;
    }
}

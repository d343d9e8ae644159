package io.pixstack.cli;

import java.util.Collection;
import java.util.List;
import java.util.function.Function;

/** A generated page of the reference. */
final class Markdown {
    private final StringBuilder text = new StringBuilder();

    /** Starts the page that {@code pixstack generate WORD} prints, and that is kept as {@code file}. */
    Markdown(String title, String word, String file, String introduction) {
        text.append("# ").append(title).append('\n');
        paragraph("<!-- Do not edit. Change the declarations, then run: ./pixstack generate " + word
                + " > docs/reference/" + file + " -->");
        paragraph(introduction.strip());
    }

    void heading(int level, String words) {
        paragraph("#".repeat(level) + " " + words);
    }

    void paragraph(String words) {
        text.append('\n').append(words).append('\n');
    }

    /** Adds a table with a row for each item, or nothing if there is no item. */
    <T> void table(Collection<T> items, Function<T, List<String>> cells, String... headings) {
        if (!items.isEmpty()) {
            text.append('\n');
            row(List.of(headings));
            text.append("|---".repeat(headings.length)).append("|\n");
            items.forEach(item -> row(cells.apply(item)));
        }
    }

    /** Links to a heading of the same page that is written as code. */
    static String link(String heading) {
        return "[" + code(heading) + "](#" + heading.replace(".", "") + ")";
    }

    static String code(String words) {
        return "`" + words + "`";
    }

    @Override
    public String toString() {
        return text.toString();
    }

    private void row(List<String> cells) {
        cells.forEach(cell -> text.append("| ").append(cell.replace("|", "\\|")).append(' '));
        text.append("|\n");
    }
}

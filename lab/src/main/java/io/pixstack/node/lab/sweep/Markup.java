package io.pixstack.node.lab.sweep;

import io.pixstack.page.Page;
import java.util.List;
import java.util.Locale;

/** HTML or SVG as it is put together. */
final class Markup {
    private final StringBuilder text = new StringBuilder();

    /** Adds markup as it is. */
    Markup add(String markup) {
        text.append(markup);
        return this;
    }

    /** Adds markup with numbers, or with text that is escaped already. */
    @SuppressWarnings("AnnotateFormatMethod") // Error Prone's annotations are not on the class path
    Markup format(String format, Object... values) {
        return add(String.format(Locale.ROOT, format, values));
    }

    /** Adds an element whose content stays text, whatever it holds. */
    Markup element(String tag, String style, String content) {
        return format("<%s%s>%s</%1$s>", tag, style.isEmpty() ? "" : " class='" + style + "'", Page.escape(content));
    }

    /** Opens a table that scrolls under its header and beside its first column, by the keyboard too. */
    Markup startTable(String name, String corner, List<String> header) {
        format("<div class='scroll' tabindex='0' role='region' aria-label='%s'>", Page.escape(name));
        add("<table><thead><tr>").label("col", corner);
        header.forEach(title -> element("th", "", title));
        return add("</tr></thead><tbody>");
    }

    Markup row(String style, String label, List<String> cells) {
        format("<tr%s>", style.isEmpty() ? "" : " class='" + style + "'");
        label("row", label);
        cells.forEach(cell -> element("td", "", cell));
        return add("</tr>");
    }

    Markup endTable() {
        return add("</tbody></table></div>");
    }

    /** A long key or path wraps where its words meet. */
    private void label(String scope, String label) {
        format(
                "<th scope='%s' class='label'><span>%s</span></th>",
                scope, Page.escape(label).replaceAll("[./=](?=\\p{L})", "$0<wbr>"));
    }

    @Override
    public String toString() {
        return text.toString();
    }
}

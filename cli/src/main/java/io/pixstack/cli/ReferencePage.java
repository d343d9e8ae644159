package io.pixstack.cli;

import static io.pixstack.cli.Markdown.code;
import static io.pixstack.cli.Markdown.link;

import io.pixstack.api.config.Option;
import io.pixstack.api.plugin.Provider;
import io.pixstack.api.plugin.Table;
import io.pixstack.node.Plugins;
import io.pixstack.node.observe.CoreTables;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Function;

/** Makes docs/reference/options.md from the providers' declarations. */
final class ReferencePage {
    private final Markdown text = new Markdown("Options", "reference", "options.md", """
            Every layer and protocol that a [node file](node-files.md) can name, with its options, the tables that `show` prints,
            and the console commands that it adds. [Node files](node-files.md#values) says how values are written. An option
            with no default here may be left out. Its value then depends on the node or its link, as its meaning says.
            """);

    /** The heading under which each option or table was first listed, since several providers may share it. */
    private final Map<Object, String> listed = new HashMap<>();

    private ReferencePage() {}

    static String of(Plugins plugins) {
        ReferencePage page = new ReferencePage();
        page.contents("Layers, under an interface's `layers`", plugins.layers());
        page.contents("Protocols, under `protocols`", plugins.protocols());
        page.text.heading(2, "Every node");
        page.text.paragraph(
                "These tables are always there. A layer's own table also starts with the column `interface`.");
        page.tables("Every node", CoreTables.ALL);
        plugins.layers().forEach(page::provider);
        plugins.protocols().forEach(page::provider);
        return page.text.toString();
    }

    private void contents(String kind, List<? extends Provider> providers) {
        text.paragraph(kind + ": "
                + String.join(
                        ", ",
                        providers.stream()
                                .map(provider -> link(provider.name()))
                                .toList()) + ".");
    }

    private void provider(Provider provider) {
        text.heading(2, code(provider.name()));
        text.paragraph(provider.summary());
        options(provider.name(), provider.options());
        tables(provider.name(), provider.tables());
        text.table(
                provider.commands(),
                command -> List.of(code((command.name() + " " + command.usage()).strip()), command.summary()),
                "Command",
                "Does");
        nested(provider.name(), provider.options());
    }

    private void tables(String heading, List<Table> tables) {
        listOnce(
                heading,
                tables,
                table -> List.of(
                        code(table.name()),
                        table.summary(),
                        String.join(", ", table.columns()).toLowerCase(Locale.ROOT)),
                "Table",
                "Holds",
                "Columns");
    }

    private void options(String heading, List<Option<?>> options) {
        listOnce(
                heading,
                options,
                option -> List.of(code(option.name()), option.type().toString(), whenAbsent(option), option.summary()),
                "Option",
                "Value",
                "Default",
                "Meaning");
    }

    /** Gives a row to each item that has none yet, and refers to the rows of the others by their first cell. */
    private <T> void listOnce(String heading, List<T> items, Function<T, List<String>> cells, String... columns) {
        List<T> fresh = new ArrayList<>();
        Map<String, List<String>> shared = new LinkedHashMap<>();
        for (T item : items) {
            String first = listed.putIfAbsent(item, heading);
            if (first == null) {
                fresh.add(item);
            } else {
                shared.computeIfAbsent(first, unused -> new ArrayList<>())
                        .add(cells.apply(item).get(0));
            }
        }
        text.table(fresh, cells, columns);
        shared.forEach((first, names) ->
                text.paragraph(columns[0] + "s as in " + link(first) + ": " + String.join(", ", names) + "."));
    }

    private void nested(String parent, List<Option<?>> options) {
        for (Option<?> option : options) {
            List<Option<?>> members = option.type().members();
            if (!members.isEmpty() && parent.equals(listed.get(option))) {
                String heading = parent + "." + option.name();
                text.heading(3, code(heading));
                options(heading, members);
                nested(heading, members);
            }
        }
    }

    private static String whenAbsent(Option<?> option) {
        return option.isRequired()
                ? "required"
                : PluginHelp.defaultOf(option).map(Markdown::code).orElse("");
    }
}

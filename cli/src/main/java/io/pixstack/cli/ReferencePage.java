package io.pixstack.cli;

import static io.pixstack.cli.Markdown.code;
import static io.pixstack.cli.Markdown.link;

import io.pixstack.api.config.Option;
import io.pixstack.api.plugin.Provider;
import io.pixstack.api.plugin.Table;
import io.pixstack.node.Plugins;
import io.pixstack.node.internal.CoreTables;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/** Makes docs/reference/options.md from the providers' declarations. */
final class ReferencePage {
    private final Markdown text = new Markdown("Options", "reference", "options.md", """
            Every layer and protocol that a [node file](node-files.md) can name, with its options, the tables that `show` prints,
            and the console commands that it adds. [Node files](node-files.md#values) says how values are written. An option
            with no default here may be left out. Its value then depends on the node or its link, as its meaning says.
            """);

    /** The heading under which each option was first listed, since several providers may share it. */
    private final Map<Option<?>, String> listed = new HashMap<>();

    private ReferencePage() {}

    static String of(Plugins plugins) {
        ReferencePage page = new ReferencePage();
        page.contents("Layer, under an interface's `layers`", plugins.layers());
        page.contents("Protocol, under `protocols`", plugins.protocols());
        page.text.heading(2, "Every node");
        page.text.paragraph(
                "These tables are always there. A layer's own table also starts with the column `interface`.");
        page.tables(CoreTables.ALL);
        plugins.layers().forEach(page::provider);
        plugins.protocols().forEach(page::provider);
        return page.text.toString();
    }

    private void contents(String kind, List<? extends Provider> providers) {
        text.table(providers, provider -> List.of(link(provider.name()), provider.summary()), kind, "What it is");
    }

    private void provider(Provider provider) {
        text.heading(2, code(provider.name()));
        text.paragraph(provider.summary());
        options(provider.name(), provider.options());
        tables(provider.tables());
        text.table(
                provider.commands(),
                command -> List.of(code((command.name() + " " + command.usage()).strip()), command.summary()),
                "Command",
                "Does");
        nested(provider.name(), provider.options());
    }

    private void tables(List<Table> tables) {
        text.table(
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
        List<Option<?>> fresh = new ArrayList<>();
        Map<String, List<String>> shared = new LinkedHashMap<>();
        for (Option<?> option : options) {
            String first = listed.putIfAbsent(option, heading);
            if (first == null) {
                fresh.add(option);
            } else {
                shared.computeIfAbsent(first, unused -> new ArrayList<>()).add(code(option.name()));
            }
        }
        text.table(
                fresh,
                option -> List.of(code(option.name()), option.type().toString(), whenAbsent(option), option.summary()),
                "Option",
                "Value",
                "Default",
                "Meaning");
        shared.forEach(
                (first, names) -> text.paragraph("As in " + link(first) + ": " + String.join(", ", names) + "."));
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

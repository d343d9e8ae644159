package io.pixstack.cli;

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
import java.util.function.Function;

/** Makes docs/reference.md from the providers' declarations. */
final class ReferencePage {
    private static final String INTRODUCTION = """
            # Reference

            <!-- Do not edit. Change the declarations, then run: ./pixstack generate reference > docs/reference.md -->

            Every layer and protocol that a [node file](node-files.md) can name, with its options, the tables that `show` prints,
            and the console commands that it adds. [Node files](node-files.md#values) says how values are written. An option
            with no default here may be left out; what it then is depends on the node or its link.
            """;

    private final StringBuilder text = new StringBuilder(INTRODUCTION);

    /** The heading under which each option was first listed, since several providers may share it. */
    private final Map<Option<?>, String> listed = new HashMap<>();

    private ReferencePage() {}

    static String of(Plugins plugins) {
        ReferencePage page = new ReferencePage();
        page.contents("Layer, under an interface's `layers`", plugins.layers());
        page.contents("Protocol, under `protocols`", plugins.protocols());
        page.text.append(
                "\n## Every node\n\nThese tables are always there. A layer's own table also starts with the column `interface`.\n");
        page.tables(CoreTables.ALL);
        plugins.layers().forEach(page::provider);
        plugins.protocols().forEach(page::provider);
        return page.text.toString();
    }

    private void contents(String kind, List<? extends Provider> providers) {
        table(providers, provider -> List.of(link(provider.name()), provider.summary()), kind, "What it is");
    }

    private void provider(Provider provider) {
        text.append("\n## ")
                .append(code(provider.name()))
                .append("\n\n")
                .append(provider.summary())
                .append('\n');
        options(provider.name(), provider.options());
        tables(provider.tables());
        table(
                provider.commands(),
                command -> List.of(code((command.name() + " " + command.usage()).strip()), command.summary()),
                "Command",
                "Does");
        nested(provider.name(), provider.options());
    }

    private void tables(List<Table> tables) {
        table(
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
        table(
                fresh,
                option -> List.of(code(option.name()), option.type().toString(), whenAbsent(option), option.summary()),
                "Option",
                "Value",
                "Default",
                "Meaning");
        shared.forEach(
                (first, names) -> text.append("\nAs in " + link(first) + ": " + String.join(", ", names) + ".\n"));
    }

    private void nested(String parent, List<Option<?>> options) {
        for (Option<?> option : options) {
            List<Option<?>> members = option.type().members();
            if (!members.isEmpty() && parent.equals(listed.get(option))) {
                String heading = parent + "." + option.name();
                text.append("\n### ").append(code(heading)).append('\n');
                options(heading, members);
                nested(heading, members);
            }
        }
    }

    private <T> void table(List<T> items, Function<T, List<String>> cells, String... headings) {
        if (!items.isEmpty()) {
            text.append('\n');
            row(List.of(headings));
            text.append("|---".repeat(headings.length)).append("|\n");
            items.forEach(item -> row(cells.apply(item)));
        }
    }

    private void row(List<String> cells) {
        cells.forEach(cell -> text.append("| ").append(cell.replace("|", "\\|")).append(' '));
        text.append("|\n");
    }

    private static String whenAbsent(Option<?> option) {
        return option.isRequired()
                ? "required"
                : PluginHelp.defaultOf(option).map(ReferencePage::code).orElse("");
    }

    private static String link(String heading) {
        return "[" + code(heading) + "](#" + heading.replace(".", "") + ")";
    }

    private static String code(String words) {
        return "`" + words + "`";
    }
}

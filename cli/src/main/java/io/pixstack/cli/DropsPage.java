package io.pixstack.cli;

import static io.pixstack.cli.Markdown.code;
import static java.util.stream.Collectors.groupingBy;
import static java.util.stream.Collectors.joining;
import static java.util.stream.Collectors.toList;

import io.pixstack.api.plugin.DropExplanation;
import io.pixstack.api.plugin.Provider;
import io.pixstack.api.util.Text;
import io.pixstack.node.Plugins;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;

/** Makes docs/reference/drops.md from the providers' declarations. */
final class DropsPage {
    private static final String INTRODUCTION = """
            Every dropped packet is counted under a layer and a reason, such as `dsr.stale`. The console's `stats` shows the
            counts. Look for a reason in its layer's table, and then in the first table, which has those that layers share.

            *Normal* says whether a healthy network has such drops. *Sometimes* means a few at starts, stops and changes of
            route, or in the case that the text names. [Limits](limits.md) has the sizes of queues and tables, and the lab's
            media have [reasons of their own](lab-results.md#reasons-for-loss).

            `udp` names two layers. With an interface's name it is [the link](udp-links.md), and without one the transport.
            """;

    private DropsPage() {}

    static List<DropExplanation> declared(Plugins plugins) {
        return Stream.<Provider>concat(plugins.layers().stream(), plugins.protocols().stream())
                .flatMap(provider -> provider.drops().stream())
                .toList();
    }

    static String of(Plugins plugins) {
        Map<List<String>, List<DropExplanation>> byRow =
                declared(plugins).stream().collect(groupingBy(DropsPage::row, LinkedHashMap::new, toList()));
        Map<String, List<String>> shared = new TreeMap<>();
        Map<String, List<List<String>>> byLayer = new TreeMap<>();
        byRow.forEach((row, alike) -> {
            List<String> layers = alike.stream()
                    .map(DropExplanation::layer)
                    .distinct()
                    .sorted()
                    .toList();
            if (layers.size() == 1) {
                byLayer.computeIfAbsent(layers.get(0), unused -> new ArrayList<>())
                        .add(row);
            } else {
                List<String> cells = new ArrayList<>(row);
                cells.add(1, layers.stream().map(Markdown::code).collect(joining(", ")));
                shared.put(cells.toString(), cells);
            }
        });
        Markdown page = new Markdown("Drops", "drops", "drops.md", INTRODUCTION);
        page.heading(2, "In several layers");
        page.table(shared.values(), cells -> cells, "Reason", "Layers", "What happened", "Normal");
        byLayer.forEach((layer, rows) -> {
            page.heading(2, code(layer));
            page.table(rows, cells -> cells, "Reason", "What happened", "Normal");
        });
        return page.toString();
    }

    private static List<String> row(DropExplanation drop) {
        return List.of(code(drop.reason()), drop.text(), Text.word(drop.normal()));
    }
}

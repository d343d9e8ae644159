package io.pixstack.node.internal.console;

import static java.util.Objects.requireNonNull;

import io.pixstack.api.address.Address;
import io.pixstack.api.config.BadInputException;
import io.pixstack.api.plugin.Invocation;
import io.pixstack.api.plugin.Table;
import io.pixstack.api.util.Text;
import io.pixstack.node.console.ConsoleCommand;
import io.pixstack.node.file.JSON;
import io.pixstack.node.observe.NodeView;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** {@code show}: prints the tables that a node's providers declare and its parts fill. */
public final class ShowCommand {
    public static final String JSON = "--json";

    private static final String GRAPHVIZ = "--graphviz";

    private final NodeView node;

    public ShowCommand(NodeView node) {
        this.node = node;
    }

    ConsoleCommand command() {
        return ConsoleCommand.immediate(
                        "show", "[TABLE] [--json|--graphviz]", 0, 2, "Prints a table, or lists the tables", this::run)
                .completing(
                        words -> words.isEmpty() ? names() : words.size() == 1 ? List.of(JSON, GRAPHVIZ) : List.of());
    }

    void print(Table table, Invocation line) {
        node.read(table).map(ShowCommand::layOut).ifPresent(lines -> lines.forEach(line::println));
    }

    public void printJSON(String name, Invocation line) {
        TableJSON.lines(named(name).stream().flatMap(ShowCommand::objects).toList())
                .forEach(line::println);
    }

    private void run(Invocation line) {
        Map<Boolean, List<String>> isFlag =
                line.arguments().stream().collect(Collectors.partitioningBy(word -> word.startsWith("-")));
        List<String> names = requireNonNull(isFlag.get(false));
        String flag = String.join(" ", requireNonNull(isFlag.get(true)));
        if (names.size() > 1 || !List.of("", JSON, GRAPHVIZ).contains(flag)) {
            throw new BadInputException("usage: show " + command().usage());
        }
        List<NodeView.Rows> tables = names.isEmpty() ? List.of(contents()) : named(names.get(0));
        if (flag.equals(JSON)) {
            TableJSON.lines(tables.stream().flatMap(ShowCommand::objects).toList())
                    .forEach(line::println);
        } else {
            tables.forEach(table -> (flag.isEmpty() ? layOut(table) : draw(table, line)).forEach(line::println));
        }
    }

    private NodeView.Rows contents() {
        Table table = new Table("the list of tables", "", "table", "holds");
        return new NodeView.Rows(
                table,
                table.columns(),
                node.tables().stream()
                        .map(each -> List.<Object>of(each.name(), each.summary()))
                        .toList());
    }

    private List<NodeView.Rows> named(String name) {
        List<NodeView.Rows> found = node.read(name);
        if (found.isEmpty()) {
            throw new BadInputException(
                    "this node has no table " + Text.quote(name) + "; " + Text.suggest(name, names()));
        }
        return found;
    }

    private List<String> names() {
        return node.tables().stream().map(Table::name).distinct().toList();
    }

    private static Stream<Map<String, Object>> objects(NodeView.Rows table) {
        return table.rows().stream().map(cells -> {
            Map<String, Object> object = new LinkedHashMap<>();
            for (int i = 0; i < Math.min(cells.size(), table.headings().size()); i++) {
                object.put(table.headings().get(i), cells.get(i));
            }
            return object;
        });
    }

    private static List<String> layOut(NodeView.Rows table) {
        Columns columns = new Columns().add(table.headings());
        table.rows()
                .forEach(cells ->
                        columns.add(cells.stream().map(ShowCommand::cell).toList()));
        return columns.lines();
    }

    private static List<String> draw(NodeView.Rows filled, Invocation line) {
        if (!Graphviz.canDraw(filled.headings())) {
            throw new BadInputException(filled.table().name() + " is not a table of links; leave out " + GRAPHVIZ);
        }
        Function<Object, String> named =
                value -> (value instanceof Address address ? line.nameOf(address) : Optional.<String>empty())
                        .orElseGet(() -> Text.value(value));
        return Graphviz.draw(
                filled.table(),
                filled.rows().stream()
                        .map(row -> row.stream().map(named).toList())
                        .toList());
    }

    private static String cell(Object value) {
        String text = value instanceof List<?> route
                ? route.stream().map(ShowCommand::cell).collect(Collectors.joining(" > "))
                : Text.value(value);
        return text.isEmpty() ? "-" : text;
    }
}

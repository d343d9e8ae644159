package io.pixstack.node;

import static java.util.Objects.requireNonNull;

import io.pixstack.api.StackInterface;
import io.pixstack.api.address.Address;
import io.pixstack.api.config.BadInputException;
import io.pixstack.api.plugin.Invocation;
import io.pixstack.api.plugin.Table;
import io.pixstack.api.util.Text;
import io.pixstack.node.internal.Columns;
import io.pixstack.node.internal.CoreTables;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** {@code show}: prints the tables that a node's providers declare and its parts fill. */
final class ShowCommand {
    static final String JSON = "--json";

    private static final String GRAPHVIZ = "--graphviz";

    /** The rows that one interface, or with an empty name one component, gave. */
    private record Answer(String interfaceName, List<List<Object>> rows) {}

    /** A table as it is now. */
    private record Filled(Table table, List<String> headings, List<List<Object>> rows) {}

    private final Node node;

    ShowCommand(Node node) {
        this.node = node;
    }

    ConsoleCommand command() {
        return ConsoleCommand.immediate(
                        "show", "[TABLE] [--json|--graphviz]", 0, 2, "Prints a table, or lists the tables", this::run)
                .completing(
                        words -> words.isEmpty() ? names() : words.size() == 1 ? List.of(JSON, GRAPHVIZ) : List.of());
    }

    void print(Table table, Invocation line) {
        fill(table).map(ShowCommand::layOut).ifPresent(lines -> lines.forEach(line::println));
    }

    void printJSON(String name, Invocation line) {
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
        List<Filled> tables = names.isEmpty() ? List.of(contents()) : named(names.get(0));
        if (flag.equals(JSON)) {
            TableJSON.lines(tables.stream().flatMap(ShowCommand::objects).toList())
                    .forEach(line::println);
        } else {
            tables.forEach(table -> (flag.isEmpty() ? layOut(table) : draw(table, line)).forEach(line::println));
        }
    }

    private Filled contents() {
        Table table = new Table("the list of tables", "", "table", "holds");
        return new Filled(
                table,
                table.columns(),
                available()
                        .map(each -> List.<Object>of(each.name(), each.summary()))
                        .toList());
    }

    private List<Filled> named(String name) {
        List<Filled> found = declared()
                .filter(each -> each.name().equalsIgnoreCase(name))
                .flatMap(table -> fill(table).stream())
                .toList();
        if (found.isEmpty()) {
            throw new BadInputException(
                    "this node has no table " + Text.quote(name) + "; " + Text.suggest(name, names()));
        }
        return found;
    }

    private List<String> names() {
        return available().map(Table::name).distinct().toList();
    }

    private Stream<Table> declared() {
        return Stream.concat(
                        CoreTables.ALL.stream(),
                        node.parts().stream().flatMap(part -> part.provider().tables().stream()))
                .distinct();
    }

    private Stream<Table> available() {
        return declared()
                .filter(table -> CoreTables.ALL.contains(table) || !ask(table).isEmpty())
                .sorted(Comparator.comparing(Table::name));
    }

    private List<Answer> ask(Table table) {
        List<Answer> answers = new ArrayList<>();
        for (StackInterface each : node.stack().interfaces()) {
            each.link().xControl(table.rows()).ifPresent(rows -> answers.add(new Answer(each.name(), rows)));
        }
        Stream.concat(Stream.of(CoreTables.of(node.stack())), node.stack().components().stream())
                .forEach(each -> each.xControl(table.rows()).ifPresent(rows -> answers.add(new Answer("", rows))));
        return answers;
    }

    private Optional<Filled> fill(Table table) {
        List<Answer> answers = ask(table);
        boolean byInterface =
                answers.stream().anyMatch(answer -> !answer.interfaceName().isEmpty());
        List<String> headings = Stream.concat(
                        byInterface ? Stream.of("interface") : Stream.empty(),
                        table.columns().stream().map(name -> name.toLowerCase(Locale.ROOT)))
                .toList();
        List<List<Object>> rows = answers.stream()
                .flatMap(answer -> answer.rows().stream()
                        .map(cells -> byInterface
                                ? Stream.concat(Stream.of(answer.interfaceName()), cells.stream())
                                        .toList()
                                : cells))
                .toList();
        return answers.isEmpty() ? Optional.empty() : Optional.of(new Filled(table, headings, rows));
    }

    private static Stream<Map<String, Object>> objects(Filled table) {
        return table.rows().stream().map(cells -> {
            Map<String, Object> object = new LinkedHashMap<>();
            for (int i = 0; i < Math.min(cells.size(), table.headings().size()); i++) {
                object.put(table.headings().get(i), cells.get(i));
            }
            return object;
        });
    }

    private static List<String> layOut(Filled table) {
        Columns columns = new Columns().add(table.headings());
        table.rows()
                .forEach(cells ->
                        columns.add(cells.stream().map(ShowCommand::cell).toList()));
        return columns.lines();
    }

    private static List<String> draw(Filled filled, Invocation line) {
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

package io.pixstack.node;

import io.pixstack.api.Component;
import io.pixstack.api.StackInterface;
import io.pixstack.api.address.Address;
import io.pixstack.api.config.BadInputException;
import io.pixstack.api.internal.Text;
import io.pixstack.api.plugin.Invocation;
import io.pixstack.api.plugin.Table;
import io.pixstack.node.internal.Columns;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** {@code show}: prints the tables that a node's providers declare and its parts fill. */
final class ShowCommand {
    /** The rows that one interface, or with an empty name one component, gave. */
    private record Answer(String interfaceName, List<List<Object>> rows) {}

    private final Node node;

    ShowCommand(Node node) {
        this.node = node;
    }

    ConsoleCommand command() {
        return ConsoleCommand.immediate(
                        "show", "[TABLE [--graphviz]]", 0, 2, "Prints a table, or lists the tables", this::run)
                .completingFirst(this::names);
    }

    private void run(Invocation line) {
        if (line.arguments().isEmpty()) {
            Columns list = new Columns().add("table", "holds");
            filled().forEach(table -> list.add(table.name(), table.summary()));
            list.lines().forEach(line::println);
            return;
        }
        String name = line.arguments().get(0);
        boolean found = false;
        for (Table table :
                declared().filter(each -> each.name().equalsIgnoreCase(name)).toList()) {
            List<Answer> answers = ask(table);
            if (!answers.isEmpty()) {
                found = true;
                (line.arguments().size() == 1 ? layOut(table, answers).lines() : draw(table, answers, line))
                        .forEach(line::println);
            }
        }
        if (!found) {
            throw new BadInputException(
                    "this node has no table " + Text.quote(name) + "; " + Text.suggest(name, names()));
        }
    }

    private static List<String> draw(Table table, List<Answer> answers, Invocation line) {
        if (!line.arguments().get(1).equals("--graphviz")) {
            throw new BadInputException(
                    "unknown option " + Text.quote(line.arguments().get(1)) + "; the only one is --graphviz");
        }
        if (!Graphviz.canDraw(table)) {
            throw new BadInputException(table.name() + " is not a table of links; leave out --graphviz");
        }
        Function<Object, String> named =
                value -> (value instanceof Address address ? line.nameOf(address) : Optional.<String>empty())
                        .orElseGet(() -> Text.value(value));
        return Graphviz.draw(
                table,
                answers.stream()
                        .flatMap(answer -> answer.rows().stream())
                        .map(row -> row.stream().map(named).toList())
                        .toList());
    }

    private List<String> names() {
        return filled().map(Table::name).distinct().toList();
    }

    private Stream<Table> declared() {
        return node.parts().stream()
                .flatMap(part -> part.provider().tables().stream())
                .distinct();
    }

    private Stream<Table> filled() {
        return declared().filter(table -> !ask(table).isEmpty()).sorted(Comparator.comparing(Table::name));
    }

    private List<Answer> ask(Table table) {
        List<Answer> answers = new ArrayList<>();
        for (StackInterface each : node.stack().interfaces()) {
            each.link().xControl(table.rows()).ifPresent(rows -> answers.add(new Answer(each.name(), rows)));
        }
        for (Component each : node.stack().components()) {
            each.xControl(table.rows()).ifPresent(rows -> answers.add(new Answer("", rows)));
        }
        return answers;
    }

    private static Columns layOut(Table table, List<Answer> answers) {
        boolean byInterface =
                answers.stream().anyMatch(answer -> !answer.interfaceName().isEmpty());
        List<String> headings = table.columns().stream()
                .map(name -> name.toLowerCase(Locale.ROOT))
                .toList();
        Columns columns = new Columns().add(row(byInterface, "interface", headings));
        for (Answer answer : answers) {
            String owner = answer.interfaceName().isEmpty() ? "-" : answer.interfaceName();
            answer.rows().forEach(cells -> columns.add(row(byInterface, owner, cells)));
        }
        return columns;
    }

    private static List<String> row(boolean byInterface, String owner, List<?> cells) {
        return Stream.concat(
                        byInterface ? Stream.of(owner) : Stream.empty(),
                        cells.stream().map(ShowCommand::cell))
                .toList();
    }

    private static String cell(Object value) {
        String text = value instanceof List<?> route
                ? route.stream().map(ShowCommand::cell).collect(Collectors.joining(" > "))
                : Text.value(value);
        return text.isEmpty() ? "-" : text;
    }
}

package io.pixstack.node.observe;

import io.pixstack.api.Component;
import io.pixstack.api.Counter;
import io.pixstack.api.NetworkStack;
import io.pixstack.api.StackInterface;
import io.pixstack.api.config.BadInputException;
import io.pixstack.api.config.Options;
import io.pixstack.api.plugin.Provider;
import io.pixstack.api.plugin.Table;
import io.pixstack.api.util.Text;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Stream;

/** A running node as data: its parts, counters and tables, as they are when they are asked for. Use it on the stack's thread. */
public final class NodeView {
    /**
     * A layer or a protocol, with what made it.
     *
     * @param interfaceName empty for a protocol that serves the whole node
     */
    public record Part(String interfaceName, Provider provider, Options options, Component component) {}

    /**
     * A table's content at one moment.
     *
     * @param headings in lower case; the first is {@code interface} if the interfaces filled the table
     * @param rows cells as {@link Table#rows} describes them
     */
    public record Rows(Table table, List<String> headings, List<List<Object>> rows) {}

    /** The rows that one interface, or with an empty name one protocol, gave. */
    private record Answer(String interfaceName, List<List<Object>> rows) {}

    private final NetworkStack stack;
    private final List<Part> parts;

    /** Makes a view that follows later changes to the list of parts. {@code Node.view()} gives a node's. */
    public NodeView(NetworkStack stack, List<Part> parts) {
        this.stack = stack;
        this.parts = Collections.unmodifiableList(parts);
    }

    public String name() {
        return stack.name();
    }

    /** Returns the stack, for its clock, its interfaces and its frames. */
    public NetworkStack stack() {
        return stack;
    }

    public List<String> interfaceNames() {
        return stack.interfaces().stream().map(StackInterface::name).toList();
    }

    /**
     * Returns the interface that a user has named.
     *
     * @throws BadInputException with the nearest name, if there is none
     */
    public StackInterface interfaceNamed(String name) {
        return stack.findInterface(name)
                .orElseThrow(() -> new BadInputException(
                        "unknown interface " + Text.quote(name) + "; " + Text.suggest(name, interfaceNames())));
    }

    /** Returns what providers made, in the order in which they made it. */
    public List<Part> parts() {
        return parts;
    }

    /** Returns every counter, sorted by scope and name. */
    public List<Counter> counters() {
        return stack.counters();
    }

    /** Returns the tables that something on the node fills, sorted by name. Two layers may each have one of the same name. */
    public List<Table> tables() {
        return declared()
                .filter(table -> CoreTables.ALL.contains(table) || !ask(table).isEmpty())
                .sorted(Comparator.comparing(Table::name))
                .toList();
    }

    /** Reads the tables that have a name, in any letter case, as {@code show} does. */
    public List<Rows> read(String tableName) {
        return declared()
                .filter(table -> table.name().equalsIgnoreCase(tableName))
                .flatMap(table -> read(table).stream())
                .toList();
    }

    /** Reads a table, if anything on the node fills it. */
    public Optional<Rows> read(Table table) {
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
        return answers.isEmpty() ? Optional.empty() : Optional.of(new Rows(table, headings, rows));
    }

    private Stream<Table> declared() {
        return Stream.concat(CoreTables.ALL.stream(), parts.stream().flatMap(part -> part.provider().tables().stream()))
                .distinct();
    }

    private List<Answer> ask(Table table) {
        List<Answer> answers = new ArrayList<>();
        for (StackInterface each : stack.interfaces()) {
            each.link().xControl(table.rows()).ifPresent(rows -> answers.add(new Answer(each.name(), rows)));
        }
        Stream.concat(Stream.of(CoreTables.of(stack)), stack.components().stream())
                .forEach(each -> each.xControl(table.rows()).ifPresent(rows -> answers.add(new Answer("", rows))));
        return answers;
    }
}

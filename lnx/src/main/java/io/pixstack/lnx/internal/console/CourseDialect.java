package io.pixstack.lnx.internal.console;

import io.pixstack.api.NetworkStack;
import io.pixstack.api.StackInterface;
import io.pixstack.api.config.BadInputException;
import io.pixstack.api.config.Option;
import io.pixstack.api.plugin.AbstractProvider;
import io.pixstack.api.plugin.Invocation;
import io.pixstack.api.util.Text;
import io.pixstack.node.Dialect;
import io.pixstack.node.Node;
import io.pixstack.node.console.ConsoleCommand;
import io.pixstack.node.observe.NodeView;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/**
 * The console of a {@code .lnx} node: the course's commands and layouts, and then the standard ones. IP's {@code
 * console} option chooses it, since that also decides how IP sends and prints test packets.
 */
public final class CourseDialect extends AbstractProvider implements Dialect {
    public CourseDialect() {
        super("lnx", "The console of the course's reference nodes.");
    }

    @Override
    public List<ConsoleCommand> commands(Node node, List<ConsoleCommand> present) {
        for (NodeView.Part ip : node.view().parts()) {
            if (ip.provider().name().equals("ip")) {
                String style = option(ip, "console")
                        .flatMap(option -> ip.options().find(option))
                        .map(Text::value)
                        .orElse("");
                if (style.equals("lnx3") || style.equals("lnx4")) {
                    return commands(node.stack(), present, ip, style.equals("lnx3"));
                }
            }
        }
        return present;
    }

    private static List<ConsoleCommand> commands(
            NetworkStack stack, List<ConsoleCommand> present, NodeView.Part ip, boolean third) {
        CourseTables tables = new CourseTables(stack);
        Map<String, ConsoleCommand> all = new LinkedHashMap<>();
        (third ? third(stack, tables) : fourth(stack, tables)).forEach(command -> all.put(command.name(), command));
        for (ConsoleCommand command : present) {
            if (command.name().equals("help")) {
                option(ip, "loss").ifPresent(rate -> all.put("drop", drop(ip, rate)));
                all.put("help", command.alsoNamed("h"));
            } else {
                all.putIfAbsent(
                        command.name(),
                        third && command.name().equals("send") ? command.withUsage("ADDRESS PROTOCOL TEXT") : command);
            }
        }
        return List.copyOf(all.values());
    }

    private static List<ConsoleCommand> third(NetworkStack stack, CourseTables tables) {
        return List.of(
                listing("li", "Lists the interfaces", tables::links).alsoNamed("interfaces"),
                listing("lr", "Lists the routes in use", tables::hostRoutes).alsoNamed("routes"),
                switching(stack, true, true),
                switching(stack, false, true));
    }

    private static List<ConsoleCommand> fourth(NetworkStack stack, CourseTables tables) {
        return List.of(
                listing("li", "Lists the interfaces", tables::interfaces).alsoNamed("interfaces"),
                listing("ln", "Lists the neighbours on interfaces that are up", tables::neighbors),
                listing("lr", "Lists the routes in use", tables::prefixRoutes).alsoNamed("routes"),
                switching(stack, true, false),
                switching(stack, false, false));
    }

    private static ConsoleCommand listing(String name, String summary, Supplier<List<String>> lines) {
        return ConsoleCommand.immediate(
                name, "", 0, 0, summary, line -> lines.get().forEach(line::println));
    }

    /** Either generation takes an interface's number or its name. */
    private static ConsoleCommand switching(NetworkStack stack, boolean enable, boolean third) {
        List<String> names =
                stack.interfaces().stream().map(StackInterface::name).toList();
        List<String> numbers =
                IntStream.range(0, names.size()).mapToObj(Integer::toString).toList();
        List<String> usual = third ? numbers : names;
        Consumer<Invocation> body = line -> {
            String word = line.arguments().get(0);
            int index = names.contains(word) ? names.indexOf(word) : numbers.indexOf(word);
            if (index < 0) {
                throw new BadInputException(
                        "unknown interface " + Text.quote(word) + "; the choices are " + String.join(", ", usual));
            }
            stack.interfaces().get(index).setEnabled(enable);
            if (third) {
                line.println("interface " + index + " is now " + (enable ? "enabled" : "disabled"));
            }
        };
        String summary = enable ? "Enables an interface" : "Disables an interface";
        return ConsoleCommand.immediate(enable ? "up" : "down", third ? "NUMBER" : "INTERFACE", 1, 1, summary, body)
                .completingFirst(() -> usual);
    }

    private static <T> ConsoleCommand drop(NodeView.Part ip, Option<T> rate) {
        return ConsoleCommand.immediate(
                "drop",
                "RATE",
                1,
                1,
                "Drops a share of the packets that this node forwards, from 0 to 1",
                line -> ip.component()
                        .xControl(rate.set(rate.type().parse(line.arguments().get(0)))));
    }

    private static Optional<Option<?>> option(NodeView.Part part, String name) {
        return part.provider().options().stream()
                .filter(each -> each.name().equals(name))
                .findFirst();
    }
}

package io.pixstack.node.internal.console;

import io.pixstack.api.config.BadInputException;
import io.pixstack.api.config.Location;
import io.pixstack.api.config.Option;
import io.pixstack.api.plugin.Invocation;
import io.pixstack.api.util.Text;
import io.pixstack.node.console.ConsoleCommand;
import io.pixstack.node.file.OptionText;
import io.pixstack.node.file.YAML;
import io.pixstack.node.observe.NodeView;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** {@code set}: lists, reads and changes the options that a running node's parts expose. */
final class SetCommand {
    /**
     * One exposed option.
     *
     * @param owner the interface or the protocol
     * @param path on an interface, the layer and then the option, as in {@code ax25.dsr.max-hops}
     */
    private record Setting(String owner, String path, Option<?> option, NodeView.Part part) {}

    private final NodeView node;

    private final SettingListener listener;

    SetCommand(NodeView node, SettingListener listener) {
        this.listener = listener;
        this.node = node;
    }

    ConsoleCommand command() {
        return ConsoleCommand.immediate(
                        "set",
                        "[WHERE [OPTION [VALUE]]]",
                        0,
                        Integer.MAX_VALUE,
                        "Lists, reads or changes an interface's or a protocol's options",
                        this::run)
                .completing(this::completions);
    }

    private void run(Invocation line) {
        List<String> words = line.arguments();
        List<Setting> settings = settings();
        if (!words.isEmpty()) {
            settings = ownedBy(words.get(0), settings);
        }
        if (words.size() < 2) {
            Columns table = new Columns().add("where", "option", "value");
            settings.forEach(setting -> table.add(setting.owner(), setting.path(), value(setting)));
            table.lines().forEach(line::println);
            return;
        }
        Setting setting = named(words.get(1), settings);
        if (words.size() > 2) {
            change(setting.part(), setting.option(), line.textFrom(2).strip());
        }
        line.println(setting.owner() + " " + setting.path() + " is " + value(setting));
    }

    private List<String> completions(List<String> words) {
        Stream<Setting> all = settings().stream();
        return switch (words.size()) {
            case 0 -> all.map(Setting::owner).distinct().toList();
            case 1 ->
                all.filter(setting -> setting.owner().equals(words.get(0)))
                        .map(Setting::path)
                        .toList();
            default -> List.of();
        };
    }

    private List<Setting> settings() {
        List<Setting> found = new ArrayList<>();
        for (NodeView.Part part : node.parts()) {
            String name = part.provider().name();
            if (part.interfaceName().isEmpty()) {
                collect(name, "", part.provider().options(), part, found);
            } else {
                collect(part.interfaceName(), name + ".", part.provider().options(), part, found);
            }
        }
        return found;
    }

    private static void collect(
            String owner, String prefix, List<Option<?>> options, NodeView.Part part, List<Setting> found) {
        for (Option<?> option : options) {
            if (part.component().xControl(option.get()).isPresent()) {
                found.add(new Setting(owner, prefix + option.name(), option, part));
            }
            collect(owner, prefix + option.name() + ".", option.type().members(), part, found);
        }
    }

    private static List<Setting> ownedBy(String owner, List<Setting> all) {
        List<Setting> owned =
                all.stream().filter(setting -> setting.owner().equals(owner)).toList();
        if (owned.isEmpty()) {
            throw new BadInputException("no interface or protocol named " + Text.quote(owner)
                    + " has options that change while the node runs; "
                    + Text.suggest(
                            owner, all.stream().map(Setting::owner).distinct().toList()));
        }
        return owned;
    }

    /** Finds an option by its path, or by any end of its path that no other has. */
    private static Setting named(String word, List<Setting> settings) {
        String name = word.toLowerCase(Locale.ROOT);
        List<Setting> matches =
                settings.stream().filter(setting -> setting.path().equals(name)).toList();
        if (matches.isEmpty()) {
            matches = settings.stream()
                    .filter(setting -> setting.path().endsWith("." + name))
                    .toList();
        }
        if (matches.isEmpty()) {
            int parts = name.split("\\.", -1).length;
            throw new BadInputException("no option " + Text.quote(word) + " changes while the node runs; "
                    + Text.suggest(
                            word,
                            settings.stream()
                                    .map(setting -> ending(setting.path(), parts))
                                    .distinct()
                                    .toList()));
        }
        if (matches.size() > 1) {
            throw new BadInputException(Text.quote(word) + " could be "
                    + matches.stream().map(Setting::path).collect(Collectors.joining(" or ")) + "; write it in full");
        }
        return matches.get(0);
    }

    private static String ending(String path, int parts) {
        List<String> all = List.of(path.split("\\.", -1));
        return String.join(".", all.subList(Math.max(0, all.size() - parts), all.size()));
    }

    private <T> void change(NodeView.Part part, Option<T> option, String text) {
        T value = option.type().parse(YAML.parseTyped(text, Location.NOWHERE));
        if (part.component().xControl(option.set(value)).isEmpty()) {
            throw new BadInputException("'" + option + "' can only be read; change it in the node file, and reload");
        }
        listener.changed(part, option, value);
    }

    private static String value(Setting setting) {
        Option<?> option = setting.option();
        return setting.part()
                .component()
                .xControl(option.get())
                .map(value -> OptionText.value(value, option.type().members()))
                .orElse("-");
    }
}

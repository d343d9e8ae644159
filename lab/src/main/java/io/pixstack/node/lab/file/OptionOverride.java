package io.pixstack.node.lab.file;

import io.pixstack.api.config.ConfigValue;
import io.pixstack.api.config.Option;
import io.pixstack.api.config.Options;
import io.pixstack.api.plugin.Provider;
import io.pixstack.api.util.Text;
import io.pixstack.node.NodeSpec;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.stream.Stream;

/** Gives an option of a layer or a protocol a value, on every node that has it. */
final class OptionOverride {
    private final Assignment assignment;
    private final String key;
    private final ConfigValue value;
    /** The full path of every option met, such as {@code ax25.dsr.cache}. */
    private final SortedSet<String> paths = new TreeSet<>();

    private OptionOverride(Assignment assignment) {
        this.assignment = assignment;
        this.key = assignment.key().toLowerCase(Locale.ROOT);
        this.value = assignment.value();
    }

    /** @param otherKeys what else the key may have been meant for */
    static List<NodeSpec> apply(Assignment assignment, List<NodeSpec> nodes, List<String> otherKeys) {
        OptionOverride override = new OptionOverride(assignment);
        List<NodeSpec> changed = nodes.stream().map(override::node).toList();
        override.requireOneMeaning(otherKeys);
        return changed;
    }

    private NodeSpec node(NodeSpec node) {
        return new NodeSpec(
                node.name(),
                node.interfaces().stream()
                        .map(each -> new NodeSpec.Interface(
                                each.name(), each.address(), parts(each.layers()), each.location()))
                        .toList(),
                parts(node.protocols()),
                node.routes(),
                node.location());
    }

    private <P extends Provider> List<NodeSpec.Part<P>> parts(List<NodeSpec.Part<P>> parts) {
        return parts.stream()
                .map(part -> new NodeSpec.Part<>(
                        part.provider(),
                        options(part.provider().name(), part.provider().options(), part.options()),
                        part.location()))
                .toList();
    }

    private Options options(String owner, List<Option<?>> declared, Options given) {
        Options changed = given;
        for (Option<?> option : declared) {
            changed = option(owner + "." + option.name(), option, changed);
        }
        return changed;
    }

    @SuppressWarnings("unchecked") // each new value has the class of the one that it replaces
    private <T> Options option(String path, Option<T> option, Options given) {
        paths.add(path);
        if (matches(path)) {
            return given.with(option, option.type().parse(value));
        }
        Object present = given.find(option).orElse(null);
        boolean feature = present instanceof Optional;
        if (!((present instanceof Optional<?> on ? on.orElse(null) : present) instanceof Options nested)) {
            return given;
        }
        Options changed = options(path, option.type().members(), nested);
        return changed.equals(nested) ? given : given.with(option, (T) (feature ? Optional.of(changed) : changed));
    }

    private boolean matches(String path) {
        return path.equals(key) || path.endsWith("." + key);
    }

    private void requireOneMeaning(List<String> otherKeys) {
        // dsr.cache and ax25.dsr.cache are one option; kiss.mtu and ax25.mtu are two.
        List<String> meanings = paths.stream()
                .filter(this::matches)
                .map(path -> ending(path, 2))
                .distinct()
                .toList();
        if (meanings.size() > 1) {
            throw assignment.error(
                    Text.quote(key) + " could be " + String.join(" or ", meanings) + "; write it in full");
        }
        if (meanings.isEmpty()) {
            throw assignment.error("nothing in this lab is named " + Text.quote(key) + "; " + cure(otherKeys));
        }
    }

    /** Finds the first word that fits nothing, and suggests another for it. */
    private String cure(List<String> otherKeys) {
        List<String> words = List.of(key.split("\\.", -1));
        for (int known = words.size() - 1; known > 0; known--) {
            String start = "." + String.join(".", words.subList(0, known)) + ".";
            List<String> next = paths.stream()
                    .map(path -> "." + path)
                    .filter(path -> path.contains(start))
                    .map(path ->
                            path.substring(path.indexOf(start) + start.length()).split("\\.", -1)[0])
                    .distinct()
                    .toList();
            if (!next.isEmpty()) {
                return Text.suggest(words.get(known), next);
            }
        }
        Stream<String> owners = paths.stream().map(path -> ending(path, 2).split("\\.", -1)[0]);
        List<String> firstWords =
                Stream.concat(owners, otherKeys.stream()).distinct().toList();
        String nearOption =
                Text.suggest(key, paths.stream().map(path -> ending(path, 1)).toList());
        return words.size() == 1 && nearOption.endsWith("?") ? nearOption : Text.suggest(words.get(0), firstWords);
    }

    private static String ending(String path, int words) {
        List<String> all = List.of(path.split("\\.", -1));
        return String.join(".", all.subList(Math.max(0, all.size() - words), all.size()));
    }
}

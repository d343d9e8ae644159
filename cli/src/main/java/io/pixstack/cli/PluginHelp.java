package io.pixstack.cli;

import io.pixstack.api.config.BadInputException;
import io.pixstack.api.config.Option;
import io.pixstack.api.plugin.DropExplanation;
import io.pixstack.api.plugin.Provider;
import io.pixstack.api.util.Text;
import io.pixstack.node.Plugins;
import io.pixstack.node.file.OptionText;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;

/** The help that comes from the providers' declarations. */
final class PluginHelp {
    private static final int WIDTH = 80;

    private final StringBuilder text = new StringBuilder();

    private PluginHelp() {}

    /** Names the layers and protocols. */
    static String overview(Plugins plugins) {
        PluginHelp help = new PluginHelp();
        help.text.append('\n');
        help.wrap(0, "Layers: " + String.join(", ", names(plugins.layers())));
        help.wrap(0, "Protocols: " + String.join(", ", names(plugins.protocols())));
        help.wrap(0, "For the options of one, run 'pixstack help NAME'.");
        return help.text.toString();
    }

    /**
     * Describes a provider with its options and drops, or lists all of one kind.
     *
     * @param others the other names that have help, for a suggestion
     */
    static String topic(String name, Plugins plugins, Collection<String> others) {
        PluginHelp help = new PluginHelp();
        List<String> known = new ArrayList<>(others);
        for (ProviderKind kind : ProviderKind.ALL) {
            List<? extends Provider> providers = plugins.all(kind.type());
            help.section(name, kind.plural(), kind.use(), providers);
            known.addAll(names(providers));
            known.add(kind.plural());
        }
        if (help.text.length() == 0) {
            throw new BadInputException(
                    "there is no help on " + Text.quote(name) + "; " + Text.suggest(name, new LinkedHashSet<>(known)));
        }
        return help.text.toString();
    }

    private static List<String> names(List<? extends Provider> providers) {
        return providers.stream().map(Provider::name).toList();
    }

    /** Returns an option's default as a file would have it. */
    static Optional<String> defaultOf(Option<?> option) {
        return option.defaultValue()
                .map(value -> OptionText.value(value, option.type().members()))
                .filter(value -> !value.isEmpty());
    }

    private void section(String wanted, String kind, String heading, List<? extends Provider> providers) {
        if (wanted.equals(kind) || names(providers).contains(wanted)) {
            text.append(heading).append(providers.isEmpty() ? " none is loaded; add one with --plugin\n" : "\n");
        }
        for (Provider provider : providers) {
            boolean named = provider.name().equals(wanted);
            if (named || wanted.equals(kind)) {
                wrap(2, provider.name() + ": " + provider.summary());
                options(4, named ? provider.options() : List.of());
                drops(named ? provider.drops() : List.of());
            }
        }
    }

    private void options(int indent, List<Option<?>> options) {
        for (Option<?> option : options) {
            String whenAbsent = option.isRequired()
                    ? "; required"
                    : defaultOf(option).map(value -> "; default " + value).orElse("");
            wrap(indent, option.name() + " (" + option.type() + whenAbsent + "): " + option.summary());
            options(indent + 2, option.type().members());
        }
    }

    private void drops(List<DropExplanation> drops) {
        if (!drops.isEmpty()) {
            wrap(2, "Why it drops packets, and whether that is normal:");
        }
        for (DropExplanation drop : drops) {
            wrap(
                    4,
                    drop.qualifiedName() + " (" + Text.word(drop.normal()) + "): "
                            + drop.text().replace('`', '\''));
        }
    }

    private void wrap(int indent, String paragraph) {
        String line = " ".repeat(indent);
        for (String word : Text.escape(paragraph).split(" ", -1)) {
            if (!line.isBlank() && line.length() + 1 + word.length() > WIDTH) {
                text.append(line).append('\n');
                line = " ".repeat(indent + 6);
            }
            line += line.isBlank() ? word : " " + word;
        }
        text.append(line).append('\n');
    }
}

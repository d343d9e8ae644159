package io.pixstack.cli;

import io.pixstack.api.config.Option;
import io.pixstack.api.internal.Text;
import io.pixstack.api.plugin.Provider;
import io.pixstack.node.Plugins;
import io.pixstack.node.internal.OptionText;
import java.util.List;
import java.util.Optional;

/** The part of {@code --help} that comes from the providers' declarations. */
final class PluginHelp {
    private static final int WIDTH = 80;

    private final StringBuilder text = new StringBuilder();

    private PluginHelp() {}

    static String of(Plugins plugins) {
        PluginHelp help = new PluginHelp();
        help.section("Layers, listed bottom first under an interface's 'layers':", plugins.layers());
        help.section("Protocols, listed under 'protocols':", plugins.protocols());
        return help.text.toString();
    }

    /** Returns an option's default as a file would have it. */
    static Optional<String> defaultOf(Option<?> option) {
        return option.defaultValue()
                .map(value -> OptionText.value(value, option.type().members()))
                .filter(value -> !value.isEmpty());
    }

    private void section(String heading, List<? extends Provider> providers) {
        if (!providers.isEmpty()) {
            text.append('\n').append(heading).append('\n');
        }
        for (Provider provider : providers) {
            wrap(2, provider.name() + ": " + provider.summary());
            options(4, provider.options());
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

    private void wrap(int indent, String paragraph) {
        String line = " ".repeat(indent - 1);
        for (String word : Text.escape(paragraph).split(" ", -1)) {
            if (!line.isBlank() && line.length() + 1 + word.length() > WIDTH) {
                text.append(line).append('\n');
                line = " ".repeat(indent + 5);
            }
            line += " " + word;
        }
        text.append(line).append('\n');
    }
}

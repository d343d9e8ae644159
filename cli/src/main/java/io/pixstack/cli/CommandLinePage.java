package io.pixstack.cli;

import static io.pixstack.cli.Markdown.code;

import java.util.Comparator;
import java.util.List;
import picocli.CommandLine.Model.ArgSpec;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;

/** Makes docs/reference/command-line.md from the commands' declarations. */
final class CommandLinePage {
    private static final String INTRODUCTION = """
            Every command, with its arguments. [Running the commands](commands.md) covers exit statuses, the console and the
            launcher. `--help` and `--plugin` also work after any command.
            """;

    private CommandLinePage() {}

    static String of(CommandSpec root) {
        Markdown page = new Markdown("The command line", "command-line", "command-line.md", INTRODUCTION);
        arguments(page, root);
        root.subcommands().forEach((name, line) -> {
            page.heading(2, code(name));
            page.paragraph(String.join(" ", line.getCommandSpec().usageMessage().description()));
            arguments(page, line.getCommandSpec());
        });
        return page.toString();
    }

    private static void arguments(Markdown page, CommandSpec command) {
        List<ArgSpec> own = command.args().stream()
                .filter(each -> !each.hidden() && !each.inherited())
                .sorted(Comparator.comparing(ArgSpec::isOption).thenComparing(CommandLinePage::usage))
                .toList();
        page.table(
                own, each -> List.of(code(usage(each)), String.join(" ", each.description())), "Argument", "Meaning");
    }

    private static String usage(ArgSpec argument) {
        int most = argument.arity().max();
        String value = argument.paramLabel() + (most > 1 ? "..." : "");
        return argument instanceof OptionSpec option ? option.longestName() + (most == 0 ? "" : " " + value) : value;
    }
}

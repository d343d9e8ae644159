package io.pixstack.cli;

import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.Callable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.ParentCommand;

/** {@code pixstack help}. */
@Command(name = "help", description = "Describe a command, or a layer, protocol or other plug-in with its options.")
@SuppressWarnings("NullAway.Init") // picocli sets the fields
final class HelpCommand implements Callable<Integer> {
    @ParentCommand
    Main main;

    @CommandLine.Spec
    CommandLine.Model.CommandSpec spec;

    @Parameters(
            arity = "0..*",
            paramLabel = "NAME",
            description =
                    "What to describe; 'layers', 'protocols', 'media', 'workloads', 'observers' and 'formats' list them all.")
    List<String> names = List.of();

    @Override
    public Integer call() {
        CommandLine top = spec.root().commandLine();
        if (names.isEmpty()) {
            top.getUsageMessage().lines().forEach(main.out()::println);
        }
        names.forEach(name -> describe(name.toLowerCase(Locale.ROOT), top.getSubcommands())
                .lines()
                .forEach(main.out()::println));
        return Main.SUCCESS;
    }

    private String describe(String name, Map<String, CommandLine> commands) {
        CommandLine command = commands.get(name);
        return command != null ? command.getUsageMessage() : PluginHelp.topic(name, main.plugins(), commands.keySet());
    }
}

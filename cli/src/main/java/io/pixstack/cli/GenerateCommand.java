package io.pixstack.cli;

import io.pixstack.api.config.OptionType;
import io.pixstack.api.util.Text;
import io.pixstack.node.NodeSpec;
import io.pixstack.node.lab.file.LabFiles;
import java.io.IOException;
import java.util.Iterator;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import picocli.AutoComplete;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.ParentCommand;
import picocli.CommandLine.Spec;

/** {@code pixstack generate}. */
@Command(
        name = "generate",
        description = "Print a JSON Schema, a page of the reference, or completion for bash and zsh.")
@SuppressWarnings("NullAway.Init") // picocli sets the fields
final class GenerateCommand implements Callable<Integer> {
    private enum Product {
        NODE_SCHEMA,
        LAB_SCHEMA,
        REFERENCE,
        FILE_KEYS,
        COMMAND_LINE,
        DROPS,
        COMPLETION
    }

    /** The products' names, for help and completion. */
    static final class Names implements Iterable<String> {
        @Override
        public Iterator<String> iterator() {
            return Stream.of(Product.values()).map(Text::word).iterator();
        }
    }

    @ParentCommand
    Main main;

    @Spec
    CommandSpec spec;

    @Parameters(
            paramLabel = "WHAT",
            completionCandidates = Names.class,
            description = "One of ${COMPLETION-CANDIDATES}.")
    String what;

    @Override
    public Integer call() throws IOException {
        String text =
                switch (OptionType.oneOf(Product.class).parse(what)) {
                    case NODE_SCHEMA -> SchemaJSON.of(NodeSpec.schema(main.plugins()));
                    case LAB_SCHEMA -> SchemaJSON.of(LabFiles.schema(main.plugins()));
                    case REFERENCE -> ReferencePage.of(main.plugins());
                    case FILE_KEYS -> FileKeysPage.of(NodeSpec.schema(main.plugins()), LabFiles.schema(main.plugins()));
                    case COMMAND_LINE -> CommandLinePage.of(spec.root());
                    case DROPS -> DropsPage.of(main.plugins());
                    case COMPLETION -> AutoComplete.bash("pixstack", spec.root().commandLine());
                };
        text.lines().forEach(main.out()::println);
        return Main.SUCCESS;
    }
}

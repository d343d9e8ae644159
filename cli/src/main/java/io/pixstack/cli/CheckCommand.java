package io.pixstack.cli;

import io.pixstack.api.config.BadInputException;
import io.pixstack.api.util.Text;
import io.pixstack.node.Node;
import io.pixstack.node.lab.FileCheck;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.ParentCommand;

/** {@code pixstack check}. */
@Command(name = "check", description = "Validate files without opening a device, and show what they build.")
@SuppressWarnings("NullAway.Init") // picocli sets the fields
final class CheckCommand implements Callable<Integer> {

    @ParentCommand
    Main main;

    @Parameters(
            arity = "1..*",
            paramLabel = "FILE",
            description =
                    "A node file, a lab file, an ns-2 movement or traffic file, a .lnx, .net or .json file, or a folder of .lnx files.")
    List<Path> files;

    @Override
    public Integer call() {
        int status = Main.SUCCESS;
        FileCheck check = new FileCheck(main.plugins());
        for (Path file : files) {
            try {
                Node.Checked checked = check.check(file);
                String name = Text.escape(file.toString());
                main.out().println(name + ": ok");
                checked.description().forEach(main.out()::println);
                checked.warnings().forEach(warning -> main.complain(name + ": warning: " + warning));
            } catch (BadInputException e) {
                status = main.report(e);
            }
        }
        check.disagreements().forEach(warning -> main.complain("warning: " + warning));
        return status;
    }
}

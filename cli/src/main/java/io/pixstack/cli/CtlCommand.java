package io.pixstack.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.pixstack.api.config.BadInputException;
import io.pixstack.api.config.Location;
import io.pixstack.api.device.DeviceException;
import io.pixstack.api.util.Text;
import io.pixstack.node.file.FileKinds;
import io.pixstack.node.file.YAML;
import java.io.BufferedReader;
import java.io.EOFException;
import java.io.IOException;
import java.net.UnixDomainSocketAddress;
import java.nio.channels.Channels;
import java.nio.channels.SocketChannel;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.ParentCommand;

/** {@code pixstack ctl}. */
@Command(
        name = "ctl",
        description = "Send a console command to a running node.",
        modelTransformer = CtlCommand.WordsAsTyped.class)
@SuppressWarnings("NullAway.Init") // picocli sets the fields
final class CtlCommand implements Callable<Integer> {
    /** Leaves the console command's own options alone. */
    static final class WordsAsTyped implements CommandLine.IModelTransformer {
        @Override
        public CommandLine.Model.CommandSpec transform(CommandLine.Model.CommandSpec spec) {
            spec.parser().stopAtPositional(true);
            return spec;
        }
    }

    @ParentCommand
    Main main;

    @Option(
            names = "--node",
            paramLabel = "NAME",
            description = "The node, if several are running; or the path of its YAML file, with a / in it.")
    @Nullable
    String node;

    @Option(names = "--socket", paramLabel = "FILE", description = "The node's control socket, if it was given one.")
    @Nullable
    Path socket;

    @Option(names = "--json", description = "Print the table as JSON.")
    boolean json;

    @Parameters(
            arity = "1..*",
            paramLabel = "COMMAND",
            description = "A console command and its arguments; try 'help'.")
    List<String> words;

    @Override
    public Integer call() {
        String command = String.join(" ", words) + (json ? " --json" : "");
        if (command.lines().count() > 1 || (node != null && socket != null)) {
            throw new BadInputException("ctl takes one line, and either --node or --socket");
        }
        Path path = socket != null ? socket : findSocket();
        try (SocketChannel channel = SocketChannel.open(UnixDomainSocketAddress.of(path))) {
            channel.write(UTF_8.encode((main.isTyped() ? ControlInput.TYPED : ControlInput.PIPED) + command + "\n"));
            return relay(new BufferedReader(Channels.newReader(channel, UTF_8)), new CtlInput(main, channel));
        } catch (UnsupportedOperationException e) {
            throw new DeviceException("this system has no Unix sockets, which ctl needs; use the node's console", e);
        } catch (IOException e) {
            throw new DeviceException(
                    "cannot reach a node at " + path + " (" + e.getMessage()
                            + "); check that it is running, and as this user",
                    e);
        }
    }

    private Path findSocket() {
        if (node == null || !node.contains("/")) {
            return ControlSockets.find(Optional.ofNullable(node), System.getenv());
        }
        // A service's unit knows the node's file, but not the name that is written in it. No name has a slash.
        Path file = Path.of(node);
        String name = FileKinds.find(YAML.read(file), "name")
                .map(FileKinds.NAME::parse)
                .orElseGet(() -> FileKinds.nameFrom(file));
        try {
            return ControlSockets.find(Optional.of(name), System.getenv());
        } catch (BadInputException e) {
            throw new BadInputException(
                    new Location(node, 0),
                    "no node named " + Text.quote(name) + " is running, and a new name needs a restart; "
                            + e.getMessage());
        }
    }

    private int relay(BufferedReader answer, CtlInput input) throws IOException {
        for (String line = answer.readLine(); line != null; line = answer.readLine()) {
            if (line.matches(ControlConnection.EXIT + "[0-9]")) {
                return input.wasRefused() ? Main.BAD_INPUT : line.charAt(1) - '0';
            } else if (line.indexOf(ControlConnection.OUTPUT) == 0) {
                main.out().println(line.substring(1));
            } else if (line.indexOf(ControlConnection.ERROR) == 0) {
                main.complain(line.substring(1));
            } else if (line.indexOf(ControlInput.REQUEST) == 0) {
                input.sendLine();
            }
            if (!answer.ready()) {
                main.out().flush();
            }
        }
        throw new EOFException("it hung up");
    }
}

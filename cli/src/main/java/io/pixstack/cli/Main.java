package io.pixstack.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.pixstack.api.config.BadInputException;
import io.pixstack.api.device.DeviceException;
import io.pixstack.api.util.MemoryShortage;
import io.pixstack.api.util.Text;
import io.pixstack.node.Plugins;
import io.pixstack.node.file.OutputFile;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.PrintStream;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Path;
import java.time.Duration;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.DoubleSupplier;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.UsageMessageSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.ScopeType;
import picocli.CommandLine.UnmatchedArgumentException;

/** The {@code pixstack} command. A subcommand reaches its streams and plug-ins through {@code @ParentCommand}. */
@Command(
        name = "pixstack",
        description = "Builds network stacks from layers, to run on real devices or in a simulation.",
        synopsisSubcommandLabel = "COMMAND",
        subcommands = {
            InitCommand.class,
            RunCommand.class,
            CtlCommand.class,
            LabCommand.class,
            SweepCommand.class,
            CheckCommand.class,
            DecodeCommand.class,
            GenerateCommand.class,
            HelpCommand.class,
        })
public final class Main {
    static final int SUCCESS = 0;
    static final int FAILURE = 1;
    static final int BAD_INPUT = 2;
    static final int OUT_OF_MEMORY = 3;

    @Option(
            names = {"-h", "--help"},
            usageHelp = true,
            scope = ScopeType.INHERIT,
            description = "Print this help.")
    boolean help;

    @Option(
            names = {"-V", "--version"},
            versionHelp = true,
            description = "Print the version.")
    boolean version;

    private final Set<Path> pluginJars = new LinkedHashSet<>();
    private final InputStream in;
    private final boolean terminal;
    private volatile Output out;
    private volatile PrintStream err;
    private volatile @Nullable ErrorQueue errorQueue;
    private @Nullable Plugins plugins;

    /** Makes a command that is on no terminal. */
    Main(InputStream in, OutputStream out, PrintStream err) {
        this(in, out, err, false);
    }

    private Main(InputStream in, OutputStream out, PrintStream err, boolean terminal) {
        this.in = in;
        this.out = new Output(out);
        this.err = err;
        this.terminal = terminal;
    }

    public static void main(String[] arguments) {
        // Each of these loads, at every start, dozens of classes that no command uses.
        System.getProperties().putIfAbsent("io.netty.jfr.enabled", "false");
        System.getProperties().putIfAbsent("picocli.converters.excludes", "java.sql.*,java.time.*");
        System.setErr(new PrintStream(new FileOutputStream(FileDescriptor.err), true, UTF_8));
        Exit.whenOutOfMemory();
        Main main = new Main(System.in, new FileOutputStream(FileDescriptor.out), System.err, true);
        int status = main.execute(arguments);
        if (main.errorQueue != null) {
            // Only JLine's shutdown hook remains, and it may block.
            Exit.within(Duration.ofSeconds(2), status);
        }

        System.exit(status);
    }

    /** Runs a command line, and returns its exit status. */
    int execute(String... arguments) {
        StringWriter usage = new StringWriter();
        CommandLine line = new CommandLine(this)
                .setExpandAtFiles(false)
                .setExecutionStrategy(this::executeWithPlugins)
                .setOut(new PrintWriter(usage))
                .setParameterExceptionHandler((e, unused) -> refuse(e))
                .setExecutionExceptionHandler((e, command, parsed) -> report(e));
        line.getCommandSpec().version("pixstack " + version());
        line.getHelpSectionMap().put(UsageMessageSpec.SECTION_KEY_FOOTER, unused -> PluginHelp.overview(plugins()));
        line.getSubcommands().values().forEach(sub -> sub.getHelpSectionMap()
                .remove(UsageMessageSpec.SECTION_KEY_FOOTER));
        // "--help kiss" can only mean "help kiss".
        boolean topic = arguments.length == 2
                && List.of("--help", "-h").contains(arguments[0])
                && !arguments[1].startsWith("-");
        int status = topic ? line.execute("help", arguments[1]) : line.execute(arguments);
        try {
            usage.toString().lines().forEach(out::println);
            out.flush();
        } catch (Output.Closed e) {
            status = Math.max(status, report(e));
        }
        settleErrors();
        return status;
    }

    /** A setter, because a field would lose the jars named before the subcommand. */
    @Option(
            names = "--plugin",
            paramLabel = "FILE.jar",
            scope = ScopeType.INHERIT,
            description = "Load layers, protocols and other plug-ins from a jar. May be repeated.")
    void addPlugins(@Nullable List<Path> jars) {
        if (jars != null) {
            pluginJars.addAll(jars);
        }
    }

    /** Plug-ins are found through the context class loader, which the command's other threads inherit. */
    private int executeWithPlugins(CommandLine.ParseResult parsed) {
        Thread thread = Thread.currentThread();
        ClassLoader builtIn = thread.getContextClassLoader();
        try {
            if (!pluginJars.isEmpty()) {
                thread.setContextClassLoader(PluginJars.open(pluginJars, builtIn));
            }
            return new CommandLine.RunLast().execute(parsed);
        } catch (BadInputException e) {
            return report(e);
        } finally {
            thread.setContextClassLoader(builtIn);
        }
    }

    InputStream in() {
        return in;
    }

    /** Returns whether a person types the standard input. */
    boolean isTyped() {
        return terminal && LineInput.readsTerminal();
    }

    /** Returns standard output, which is for results. */
    Output out() {
        return out;
    }

    /** Prints a line on standard error, after the results so far. */
    void complain(String line) {
        try {
            out.flush();
        } finally {
            err.println(line);
            settleErrors();
        }
    }

    /** Prints a question on standard error, and leaves its line open for the answer. */
    void prompt(String question) {
        err.print(question);
        err.flush();
    }

    /** Writes an output file, and returns whether it could. If not, the user is told why. */
    boolean write(OutputFile file, String what, OutputFile.Content content) {
        try {
            file.write(content);
            return true;
        } catch (IOException e) {
            complain(file.failure(what, e));
            return false;
        }
    }

    /** Lets nothing wait for the reader of standard error from now on. */
    ErrorQueue queueErrors() {
        ErrorQueue queue = errorQueue;
        if (queue == null) {
            queue = new ErrorQueue(err);
            errorQueue = queue;
            err = queue.stream();
            if (terminal) {
                System.setErr(err);
            }
        }
        return queue;
    }

    /** Gives up on standard output, whose reader has stalled. */
    void abandonOutput() {
        out = new Output(OutputStream.nullOutputStream());
    }

    /** Waits for standard error to be read, for as long as the caller waits for standard output. */
    void drainErrors(Duration limit) {
        ErrorQueue queue = errorQueue;
        if (queue != null) {
            queue.drain(limit);
        }
    }

    void settleErrors() {
        ErrorQueue queue = errorQueue;
        if (queue != null) {
            queue.settle();
        }
    }

    /** Starts to show how far a job has come, if standard error is a terminal. */
    Progress progress(DoubleSupplier share, Supplier<String> detail) {
        Progress progress = new Progress(err, share, detail);
        if (terminal) {
            progress.start();
        }
        return progress;
    }

    Plugins plugins() {
        if (plugins == null) {
            plugins = Plugins.load();
        }
        return plugins;
    }

    /**
     * Starts reading commands from standard input.
     *
     * @param completions gives the words that could follow the whole words typed so far
     */
    LineInput lineInput(String prompt, Function<List<String>, List<String>> completions) {
        return terminal && LineInput.isOnTerminal()
                ? TerminalInput.open(prompt, completions, queueErrors()).orElseGet(() -> new PipedInput(in, out))
                : new PipedInput(in, out);
    }

    /** Tells the user of a failure, and returns the exit status that it calls for. */
    int report(Throwable failure) {
        MemoryShortage.escalate(failure);
        int status = explain(failure);
        settleErrors();
        return status;
    }

    private int explain(Throwable failure) {
        if (failure instanceof Output.Closed closed) {
            if (closed.isReaderGone()) {
                return SUCCESS;
            }
            err.println(closed.getMessage());
            return FAILURE;
        }
        out.flushIfOpen();
        if (failure instanceof BadInputException || failure instanceof DeviceException) {
            err.println(Text.escape(String.valueOf(failure.getMessage())));
            return failure instanceof BadInputException ? BAD_INPUT : FAILURE;
        }
        err.println("pixstack failed, which is a bug in it or in a plug-in:");
        failure.printStackTrace(err);
        return FAILURE;
    }

    private int refuse(ParameterException e) {
        CommandLine command = e.getCommandLine();
        String name = command.getCommandSpec().qualifiedName();
        String problem = String.valueOf(e.getMessage());
        if (e instanceof UnmatchedArgumentException unmatched
                && !unmatched.getUnmatched().isEmpty()) {
            String word = unmatched.getUnmatched().get(0);
            if (word.startsWith("-")) {
                List<String> options = command.getCommandSpec().options().stream()
                        .filter(option -> !option.hidden())
                        .map(option -> option.longestName())
                        .toList();
                problem = "unknown option " + Text.quote(word) + "; " + Text.suggest(word, options);
            } else if (command.getParent() == null) {
                problem = "unknown command " + Text.quote(word) + "; "
                        + Text.suggest(word, command.getSubcommands().keySet());
            }
        } else if (command.getParent() == null
                && command.getParseResult().originalArgs().isEmpty()) {
            problem = "name a command: "
                    + String.join(", ", command.getSubcommands().keySet());
        }
        err.println(name + ": " + Text.escape(problem));
        err.println("Try '" + name + " --help'.");
        return BAD_INPUT;
    }

    private static String version() {
        return Objects.requireNonNullElse(Main.class.getPackage().getImplementationVersion(), "(not packaged)");
    }
}

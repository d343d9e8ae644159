package io.pixstack.cli;

import static java.util.Objects.requireNonNull;

import io.pixstack.api.config.BadInputException;
import io.pixstack.api.config.Location;
import io.pixstack.api.util.Text;
import io.pixstack.node.NodeSpec;
import io.pixstack.node.internal.UserFiles;
import io.pixstack.node.lab.Happening;
import io.pixstack.node.lab.LabResults;
import io.pixstack.node.lab.internal.LabShell;
import io.pixstack.node.lab.internal.LabSpec;
import io.pixstack.node.lab.internal.ResultsJSON;
import io.pixstack.node.lab.internal.Simulation;
import io.pixstack.node.lab.internal.Story;
import io.pixstack.node.lab.internal.Summary;
import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParentCommand;

/** {@code pixstack lab}. */
@Command(name = "lab", description = "Run a network of nodes in virtual time.")
@SuppressWarnings("NullAway.Init") // picocli sets the fields
final class LabCommand implements Callable<Integer> {
    @ParentCommand
    Main main;

    @Mixin
    LabSource source;

    @Option(names = "--seed", paramLabel = "N", description = "Replace the file's seed.")
    @Nullable
    Long seed;

    @Option(names = "--json", description = "Print the results as one JSON object, and nothing else.")
    boolean json;

    @Option(names = "--pcap", paramLabel = "FILE", description = "Write every transmission to a pcapng file.")
    @Nullable
    Path pcap;

    @Option(names = "--report", paramLabel = "FILE.html", description = "Write a page that replays the run.")
    @Nullable
    Path report;

    @Option(names = "--shell", description = "Take commands from standard input; 'help' lists them.")
    boolean shell;

    @Option(
            names = {"-v", "--verbose"},
            description = "Leave no line out of the story.")
    boolean verbose;

    private @Nullable LabReport wantedReport;

    @Override
    public Integer call() {
        LabSpec spec = read();
        Story story = new Story(spec.nodes().stream().map(NodeSpec::name).toList(), verbose, this::tell);
        try (Simulation lab = new Simulation(spec, main.plugins(), happening -> {
            if (!json || shell || verbose || happening.kind() == Happening.Kind.WARNING) {
                story.accept(happening);
            }
        })) {
            lab.warnings().forEach(warning -> main.complain("warning: " + warning));
            if (report != null) {
                wantedReport = new LabReport(report, pcap, source, lab);
            }
            return pcap == null ? run(lab, story) : runCapturing(lab, story, pcap);
        }
    }

    private LabSpec read() {
        LabSpec spec = source.read(main.plugins());
        return seed == null ? spec : spec.withSeed(seed);
    }

    private int runCapturing(Simulation lab, Story story, Path capture) {
        try (OutputStream out = create(capture, lab.spec())) {
            lab.captureTo(out);
            return run(lab, story);
        } catch (IOException e) {
            return cannotWrite(capture, e);
        } catch (UncheckedIOException e) {
            return cannotWrite(capture, requireNonNull(e.getCause()));
        }
    }

    private OutputStream create(Path capture, LabSpec spec) {
        Location place = new Location(capture.toString(), 0);
        try {
            for (Path input : source.inputs(spec)) {
                if (Files.exists(capture) && Files.exists(input) && Files.isSameFile(capture, input)) {
                    throw new BadInputException(place, "the lab reads this file; give --pcap another name");
                }
            }
            return new BufferedOutputStream(Files.newOutputStream(capture));
        } catch (IOException e) {
            throw new BadInputException(
                    place,
                    "the capture cannot be written: " + UserFiles.reason(e)
                            + "; name a file in a folder that you may write to");
        }
    }

    private int cannotWrite(Path capture, IOException cause) {
        main.complain(Text.escape(capture.toString()) + ": the capture cannot be written: " + UserFiles.reason(cause));
        return Main.FAILURE;
    }

    private int run(Simulation lab, Story story) {
        LabSpec spec = lab.spec();
        int status = Main.SUCCESS;
        if (shell) {
            status = converse(lab, story);
        } else {
            if (!json) {
                int nodes = spec.nodes().size();
                tell(Text.escape(source.path().toString()) + ": " + nodes + (nodes == 1 ? " node" : " nodes") + " for "
                        + Text.duration(spec.duration()) + " of virtual time, seed " + spec.seed());
                if (!isIdle(spec)) {
                    tell("");
                }
            }
            lab.runFor(spec.duration());
            story.pause();
        }
        LabResults results = lab.results();
        // It comes first, since the reader of the results may leave, and pinging would add to the run.
        if (wantedReport != null && !wantedReport.write(main::complain)) {
            status = Main.FAILURE;
        }
        if (json) {
            ResultsJSON.of(results).lines().forEach(main.out()::println);
        } else if (!shell) {
            tell("");
            Summary.of(results).forEach(this::tell);
            if (isIdle(spec) && spec.nodes().size() > 1) {
                tell("");
                tell("This lab has no traffic, so each node pings every other; --shell takes your own commands.");
                new LabShell(lab, line -> tell("  " + line)).run("pingall");
                story.pause();
            }
        }
        // The expectations are those of the file's own run, which a shell's commands have changed.
        if (shell || results.passed()) {
            return status;
        }
        results.verdicts().stream()
                .filter(verdict -> !verdict.met())
                .forEach(verdict -> main.complain(Text.escape(verdict.location() + ": expected " + verdict.text())));
        return Main.FAILURE;
    }

    /** Runs to {@code q} or the end of the input. As on a node's console, a script's status is that of its last command. */
    private int converse(Simulation lab, Story story) {
        LabShell commands = new LabShell(lab, this::tell);
        int status = Main.SUCCESS;
        try (LineInput input = main.lineInput("lab> ", commands::completions)) {
            input.onInterrupt(Thread.currentThread()::interrupt);
            if (input.isTerminal()) {
                tell("Time passes only while a command runs. 'help' lists the commands.");
            }
            lab.runFor(Duration.ZERO);
            if (isIdle(lab.spec())) {
                commands.settle();
            }
            while (true) {
                try {
                    Optional<String> line = input.readLine();
                    if (line.isEmpty()) {
                        return input.isTerminal() ? Main.SUCCESS : status;
                    }
                    switch (commands.run(line.get())) {
                        case SUCCEEDED -> status = Main.SUCCESS;
                        case FAILED -> status = Main.FAILURE;
                        case NOTHING -> {}
                        case QUIT -> {
                            return Main.SUCCESS;
                        }
                    }
                } catch (BadInputException e) {
                    status = main.report(input.located(e));
                }
                story.startAfresh();
                if (Thread.interrupted()) {
                    tell("interrupted at " + Text.duration(lab.elapsed()));
                }
            }
        }
    }

    /** Returns whether a lab's description leaves its nodes to themselves. */
    private static boolean isIdle(LabSpec spec) {
        return spec.traffic().isEmpty() && spec.events().isEmpty();
    }

    /** Prints a line for people, which must keep out of the way of JSON. */
    private void tell(String line) {
        if (json) {
            main.complain(line);
        } else {
            main.out().println(line);
            main.out().flush();
        }
    }
}

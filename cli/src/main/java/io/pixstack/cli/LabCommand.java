package io.pixstack.cli;

import io.pixstack.api.config.BadInputException;
import io.pixstack.api.util.Text;
import io.pixstack.node.NodeSpec;
import io.pixstack.node.lab.Happening;
import io.pixstack.node.lab.Lab;
import io.pixstack.node.lab.LabObserver;
import io.pixstack.node.lab.LabResults;
import io.pixstack.node.lab.report.ResultsJSON;
import io.pixstack.node.lab.report.Story;
import io.pixstack.node.lab.report.Summary;
import io.pixstack.node.lab.shell.LabShell;
import io.pixstack.node.lab.spec.LabSpec;
import io.pixstack.node.observe.NodeObserver;
import io.pixstack.web.LivePage;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.function.IntSupplier;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParentCommand;

/** {@code pixstack lab}. */
@Command(name = "lab", description = "Run a network of nodes in virtual time.")
@SuppressWarnings("NullAway.Init") // picocli sets the fields
final class LabCommand implements Callable<Integer> {
    /** How long Ctrl-C waits for the totals and the files of a lab with a page. */
    private static final Duration PACED_GRACE = Duration.ofSeconds(30);

    @ParentCommand
    Main main;

    @Mixin
    LabSource source;

    @Option(names = "--seed", paramLabel = "N", description = "Replace the file's seed.")
    @Nullable
    Long seed;

    @Option(names = "--json", description = "Print the results as one JSON object, and nothing else.")
    boolean json;

    @Option(
            names = "--counter",
            paramLabel = "NAME",
            split = ",",
            hideParamSyntax = true,
            description = "Add a layer's counter to the results, as in dsr.no-route. Repeatable.")
    List<String> counters = new ArrayList<>();

    @Mixin
    LabOutputs outputs;

    @Option(names = "--shell", description = "Take commands from standard input; 'help' lists them.")
    boolean shell;

    @Mixin
    WebOption web;

    @Option(
            names = {"-v", "--verbose"},
            description = "Leave no line out of the story.")
    boolean verbose;

    @Mixin
    ObserverOption observers;

    private @Nullable Progress progress;

    @Override
    public Integer call() {
        if (shell && web.isGiven()) {
            throw new BadInputException("give --shell or --web, but not both: in the shell, time stands still between"
                    + " commands, and with the page it follows the real clock");
        }
        LabSpec spec = read();
        checkCounters(spec);
        Story story = new Story(spec.nodes().stream().map(NodeSpec::name).toList(), verbose, this::tell);
        List<NodeObserver> all = new ArrayList<>(observers.create(main.plugins(), this::tell));
        all.add(0, !json || shell || verbose ? story : warningsOnly(story));
        try (LivePage page = web.listen();
                Lab lab = Lab.of(spec, main.plugins(), all)) {
            lab.warnings().forEach(warning -> main.complain("warning: " + warning));
            if (page != null) {
                return serve(lab, story, page);
            }
            IntSupplier job = () -> outputs.record(main, source, lab, () -> run(lab, story));
            // In the shell, Ctrl-C interrupts one command.
            return shell ? job.getAsInt() : OrderlyStop.run(job, Thread.currentThread()::interrupt, outputs.grace());
        }
    }

    private LabSpec read() {
        LabSpec spec = source.read(main.plugins());
        return seed == null ? spec : spec.withSeed(seed);
    }

    /** The check starts a lab of its own, since the real one must not start before its outputs are open. */
    private void checkCounters(LabSpec spec) {
        if (counters.isEmpty()) {
            return;
        }
        CounterCheck check = new CounterCheck(counters);
        try (Lab trial = Lab.of(spec, main.plugins())) {
            check.seekIn(trial);
        }
        check.requireAll();
    }

    private static LabObserver warningsOnly(Story story) {
        return new LabObserver() {
            @Override
            public void happened(Happening happening) {
                if (happening.kind() == Happening.Kind.WARNING) {
                    story.happened(happening);
                }
            }
        };
    }

    /** Runs until Ctrl-C, since a page that vanishes at the file's end would be of little use. {@code --duration} sets an end. */
    private int serve(Lab lab, Story story, LivePage page) {
        PacedLab paced = new PacedLab(lab, source.title());
        Optional<Duration> end =
                Optional.ofNullable(source.duration).map(given -> lab.spec().duration());
        IntSupplier running = () -> {
            page.show(paced);
            tell(heading(lab.spec()) + " at the pace of the real clock, "
                    + end.map(time -> "for " + Text.duration(time)).orElse("until Ctrl-C") + ", seed "
                    + lab.spec().seed());
            tell(web.announce(page));
            tell("");
            paced.run(end, story);
            page.close();
            story.printOmissions();
            return conclude(lab, story, Main.SUCCESS);
        };
        IntSupplier job = () -> {
            // A signal ends the process as soon as this returns.
            try (lab) {
                return outputs.record(main, source, lab, running);
            } finally {
                main.out().flush();
            }
        };
        return OrderlyStop.runUntilSignal(job, paced::stop, PACED_GRACE);
    }

    private String heading(LabSpec spec) {
        int nodes = spec.nodes().size();
        return Text.escape(source.path().toString()) + ": " + nodes + (nodes == 1 ? " node" : " nodes");
    }

    private int run(Lab lab, Story story) {
        LabSpec spec = lab.spec();
        int status = Main.SUCCESS;
        if (shell) {
            status = LabConversation.run(main, lab, story, this::tell, isIdle(spec));
        } else {
            if (!json) {
                tell(heading(spec) + " for " + Text.duration(spec.duration()) + " of virtual time, seed "
                        + spec.seed());
                if (!isIdle(spec)) {
                    tell("");
                }
            }
            runShowingProgress(lab);
            boolean interrupted = Thread.interrupted();
            story.printOmissions();
            if (interrupted) {
                main.complain("interrupted at " + progressOf(lab) + ", so there are no results");
                return Main.FAILURE;
            }
        }
        return conclude(lab, story, status);
    }

    /** Writes the files, prints the totals, and returns the exit status. */
    private int conclude(Lab lab, Story story, int statusSoFar) {
        LabSpec spec = lab.spec();
        int status = statusSoFar;
        boolean steered = shell || web.isGiven();
        LabResults results = lab.results();
        // The files are written first: a closed pipe ends the command, and the pings below would appear in them.
        if (!outputs.finish()) {
            status = Main.FAILURE;
        }
        List<String> counted = countersThatExist(lab);
        if (json) {
            ResultsJSON.of(lab, counted).lines().forEach(main.out()::println);
        } else if (!shell || !counted.isEmpty()) {
            tell("");
            Summary.of(lab, counted).forEach(this::tell);
            if (!steered && isIdle(spec) && spec.nodes().size() > 1) {
                tell("");
                tell("This lab has no traffic, so each node pings every other; --shell takes your own commands.");
                new LabShell(lab, line -> tell("  " + line)).run("pingall");
                story.printOmissions();
            }
        }
        // The expectations are those of the file's own run, which a shell's or a page's commands may have changed.
        if (steered || results.passed()) {
            return status;
        }
        results.verdicts().stream()
                .filter(verdict -> !verdict.met())
                .forEach(verdict -> main.complain(Text.escape(verdict.location() + ": expected " + verdict.text())));
        return Main.FAILURE;
    }

    private void runShowingProgress(Lab lab) {
        Duration duration = lab.spec().duration();
        // Another thread reads the lab's clock. A stale reading does no harm, and the run pays nothing for it.
        try (Progress shown = main.progress(
                () -> (double) lab.elapsed().toNanos() / (double) Math.max(1, duration.toNanos()),
                () -> progressOf(lab))) {
            progress = shown;
            lab.runFor(duration);
        } finally {
            progress = null;
        }
    }

    private static String progressOf(Lab lab) {
        return Progress.clock(lab.elapsed().toSeconds()) + " of "
                + Progress.clock(lab.spec().duration().toSeconds());
    }

    /** Warns of the others. A layer that makes its counters as it goes passes the early check with any name. */
    private List<String> countersThatExist(Lab lab) {
        List<String> found = new ArrayList<>();
        for (String name : counters) {
            if (lab.counters().find(name).isPresent()) {
                found.add(name);
            } else {
                main.complain("warning: "
                        + CounterCheck.FLAG.message(
                                "no node has counted " + Text.quote(name) + "; --json lists what was counted"));
            }
        }
        return found;
    }

    /** Returns whether a lab has no traffic and no events. */
    private static boolean isIdle(LabSpec spec) {
        return spec.traffic().isEmpty() && spec.events().isEmpty();
    }

    /** Prints a line for people, which must keep out of the way of JSON. */
    private void tell(String line) {
        if (progress == null) {
            print(line);
        } else {
            progress.aside(() -> print(line));
        }
    }

    private void print(String line) {
        if (json) {
            main.complain(line);
        } else {
            main.out().println(line);
            main.out().flush();
        }
    }
}

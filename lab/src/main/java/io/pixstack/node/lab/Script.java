package io.pixstack.node.lab;

import io.pixstack.api.config.BadInputException;
import io.pixstack.api.config.Location;
import io.pixstack.api.util.Text;
import io.pixstack.node.NodeConsole;
import io.pixstack.node.lab.internal.network.LabNode;
import io.pixstack.node.lab.internal.network.LabNodes;
import io.pixstack.node.lab.internal.network.Wiring;
import io.pixstack.node.lab.spec.LabSpec;
import io.pixstack.sim.VirtualTime;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;

/** Checks a lab's events before the run, performs them on time, and remembers how their commands ended. */
final class Script {
    /** A command, and how it has ended so far. */
    private static final class CommandRun {
        final LabSpec.Step step;
        final LabSpec.Run run;
        String ending = "it has not run";
        boolean met;

        CommandRun(LabSpec.Step step, LabSpec.Run run) {
            this.step = step;
            this.run = run;
        }
    }

    private final LabNodes nodes;
    private final Wiring wiring;
    private final VirtualTime time;
    private final Observers observers;
    private final List<CommandRun> expected = new ArrayList<>();

    Script(LabNodes nodes, Wiring wiring, VirtualTime time, Observers observers) {
        this.nodes = nodes;
        this.wiring = wiring;
        this.time = time;
        this.observers = observers;
    }

    void add(LabSpec.Step step) {
        time.schedule(step.at(), step.location().attempt(() -> prepare(step)));
    }

    /** Does something now. */
    void perform(LabSpec.Action action) {
        prepare(new LabSpec.Step(time.elapsed(), action, Location.NOWHERE)).run();
    }

    Stream<LabResults.Verdict> verdicts() {
        return expected.stream()
                .map(command -> new LabResults.Verdict(
                        command.step.location(),
                        command.met,
                        Text.quote(command.run.command()) + " on " + command.run.node() + " at "
                                + Text.duration(command.step.at())
                                + (Boolean.TRUE.equals(command.run.mustSucceed()) ? " to succeed: " : " to fail: ")
                                + command.ending));
    }

    private Runnable prepare(LabSpec.Step step) {
        LabSpec.Action action = step.action();
        if (action instanceof LabSpec.Cut cut) {
            return switching(cut.endpoints(), true);
        }
        if (action instanceof LabSpec.Restore restore) {
            return switching(restore.endpoints(), false);
        }
        if (action instanceof LabSpec.Stop stop) {
            LabNode node = nodes.get(stop.node());
            return () -> {
                announce(node.name(), node.isRunning() ? "stopped" : "is already stopped");
                node.stop();
            };
        }
        if (action instanceof LabSpec.Start start) {
            LabNode node = nodes.get(start.node());
            return () -> {
                announce(node.name(), node.isRunning() ? "is already running" : "started");
                node.start();
            };
        }
        if (action instanceof LabSpec.Run run) {
            return running(step, run);
        }
        throw new BadInputException("a lab cannot perform " + action.getClass().getName()
                + "; use one of the actions of LabSpec, such as Run");
    }

    private Runnable switching(List<String> endpoints, boolean cut) {
        List<Wiring.Pair> pairs = wiring.pairsAmong(endpoints);
        return () -> {
            announce("", "link between " + String.join(" and ", endpoints) + (cut ? " cut" : " restored"));
            for (Wiring.Pair pair : pairs) {
                wiring.setCut(pair, cut);
                observers.linkChanged(pair, cut);
            }
        };
    }

    private Runnable running(LabSpec.Step step, LabSpec.Run run) {
        LabNode node = nodes.get(run.node());
        List<String> known = new NodeConsole(node.node())
                .completions(List.of()).stream()
                        .filter(name -> !name.equals("q"))
                        .toList();
        String word = run.command().strip().split("[\\s\\p{Zs}]+", 2)[0];
        if (!known.contains(word.toLowerCase(Locale.ROOT))) {
            throw new BadInputException(
                    node.name() + " has no command " + Text.quote(word) + "; " + Text.suggest(word, known));
        }
        CommandRun command = new CommandRun(step, run);
        if (run.mustSucceed() != null) {
            expected.add(command);
        }
        return () -> {
            announce(node.name(), run.command());
            if (node.isRunning()) {
                start(node, command);
            } else {
                command.ending = "the node was stopped";
                observers.tell(Happening.Kind.WARNING, node.name(), "it is stopped, so the command is not run");
            }
        };
    }

    private void start(LabNode node, CommandRun command) {
        command.ending = "it has not finished";
        var unused = new NodeConsole(node.node(), nodes.seenFrom(node))
                .run(command.run.command(), line -> observers.tell(Happening.Kind.OUTPUT, node.name(), line))
                .whenComplete((outcome, failure) -> {
                    if (failure == null) {
                        boolean succeeded = outcome == NodeConsole.Outcome.SUCCEEDED;
                        command.met = Boolean.valueOf(succeeded).equals(command.run.mustSucceed());
                        command.ending = succeeded ? "it succeeded" : "it failed";
                    } else if (node.isRunning()) {
                        // The failure is thrown from a scheduled task, because this callback's future would swallow it.
                        time.schedule(Duration.ZERO, () -> {
                            throw rethrown(failure, command.step.location());
                        });
                    } else {
                        command.ending = "the node was stopped";
                    }
                });
    }

    static RuntimeException rethrown(Throwable failure, Location location) {
        if (failure instanceof BadInputException bad) {
            return bad.at(location);
        }
        return failure instanceof RuntimeException unchecked ? unchecked : new IllegalStateException(failure);
    }

    private void announce(String node, String text) {
        observers.tell(Happening.Kind.EVENT, node, Text.escape(text));
    }
}

package io.pixstack.node.lab.internal;

import io.pixstack.api.config.BadInputException;
import io.pixstack.api.config.Location;
import io.pixstack.api.util.Text;
import io.pixstack.node.NodeConsole;
import io.pixstack.node.lab.Happening;
import io.pixstack.node.lab.LabResults;
import io.pixstack.sim.VirtualTime;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.Consumer;
import java.util.stream.Stream;

/** Checks a lab's events before the run, performs them on time, and remembers how their commands ended. */
final class Script {
    /** A command that is expected to end one way. */
    private static final class Promised {
        final LabSpec.Step step;
        final LabSpec.Run run;
        String ending = "it has not run";
        boolean met;

        Promised(LabSpec.Step step, LabSpec.Run run) {
            this.step = step;
            this.run = run;
        }
    }

    private final Stations stations;
    private final Wiring wiring;
    private final VirtualTime time;
    private final Consumer<Happening> story;
    private final List<Promised> promises = new ArrayList<>();

    Script(Stations stations, Wiring wiring, VirtualTime time, Consumer<Happening> story) {
        this.stations = stations;
        this.wiring = wiring;
        this.time = time;
        this.story = story;
    }

    void add(LabSpec.Step step) {
        time.schedule(step.at(), Wiring.at(step.location(), () -> prepare(step)));
    }

    /** Does something now. */
    void perform(LabSpec.Action action) {
        prepare(new LabSpec.Step(time.elapsed(), action, Location.NOWHERE)).run();
    }

    Stream<LabResults.Verdict> verdicts() {
        return promises.stream()
                .map(promise -> new LabResults.Verdict(
                        promise.step.location(),
                        promise.met,
                        Text.quote(promise.run.command()) + " on " + promise.run.node() + " at "
                                + Text.duration(promise.step.at())
                                + (Boolean.TRUE.equals(promise.run.mustSucceed()) ? " to succeed: " : " to fail: ")
                                + promise.ending));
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
            Station station = stations.get(stop.node());
            return () -> {
                announce(station.name(), station.isRunning() ? "stopped" : "is already stopped");
                station.stop();
            };
        }
        if (action instanceof LabSpec.Start start) {
            Station station = stations.get(start.node());
            return () -> {
                announce(station.name(), station.isRunning() ? "is already running" : "started");
                station.start();
            };
        }
        return running(step, (LabSpec.Run) action);
    }

    private Runnable switching(List<String> endpoints, boolean cut) {
        Runnable change = wiring.switching(endpoints, cut);
        return () -> {
            announce("", "link between " + String.join(" and ", endpoints) + (cut ? " cut" : " restored"));
            change.run();
        };
    }

    private Runnable running(LabSpec.Step step, LabSpec.Run run) {
        Station station = stations.get(run.node());
        List<String> known = new NodeConsole(station.node())
                .completions(List.of()).stream()
                        .filter(name -> !name.equals("q"))
                        .toList();
        String word = run.command().strip().split("[\\s\\p{Zs}]+", 2)[0];
        if (!known.contains(word.toLowerCase(Locale.ROOT))) {
            throw new BadInputException(
                    station.name() + " has no command " + Text.quote(word) + "; " + Text.suggest(word, known));
        }
        Promised promise = new Promised(step, run);
        if (run.mustSucceed() != null) {
            promises.add(promise);
        }
        return () -> {
            announce(station.name(), run.command());
            if (station.isRunning()) {
                start(station, promise);
            } else {
                promise.ending = "the node was stopped";
                tell(Happening.Kind.WARNING, station.name(), "it is stopped, so the command is not run");
            }
        };
    }

    private void start(Station station, Promised promise) {
        promise.ending = "it has not finished";
        var unused = new NodeConsole(station.node(), stations.seenFrom(station))
                .run(promise.run.command(), line -> tell(Happening.Kind.OUTPUT, station.name(), line))
                .whenComplete((outcome, failure) -> {
                    if (failure == null) {
                        boolean succeeded = outcome == NodeConsole.Outcome.SUCCEEDED;
                        promise.met = Boolean.valueOf(succeeded).equals(promise.run.mustSucceed());
                        promise.ending = succeeded ? "it succeeded" : "it failed";
                    } else if (station.isRunning()) {
                        // Thrown from here, it would only end up in another future.
                        time.schedule(Duration.ZERO, () -> {
                            throw rethrown(failure, promise.step.location());
                        });
                    } else {
                        promise.ending = "the node was stopped";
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
        tell(Happening.Kind.EVENT, node, Text.escape(text));
    }

    private void tell(Happening.Kind kind, String node, String text) {
        story.accept(new Happening(time.elapsed(), kind, node, text));
    }
}

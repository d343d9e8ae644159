package io.pixstack.node.lab.internal;

import static java.util.Objects.requireNonNull;

import io.pixstack.api.Event;
import io.pixstack.api.Message;
import io.pixstack.api.NetworkStack;
import io.pixstack.api.address.Address;
import io.pixstack.api.config.BadInputException;
import io.pixstack.api.config.Location;
import io.pixstack.api.plugin.Transport;
import io.pixstack.api.util.Text;
import io.pixstack.node.NodeConsole;
import io.pixstack.node.NodeSpec;
import io.pixstack.node.Plugins;
import io.pixstack.node.lab.Happening;
import io.pixstack.node.lab.Lab;
import io.pixstack.node.lab.LabResults;
import io.pixstack.sim.SimulatedEnvironment;
import io.pixstack.sim.VirtualTime;
import io.pixstack.sim.internal.media.Media;
import java.io.OutputStream;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.function.Consumer;
import java.util.stream.Stream;

/** Runs a {@link LabSpec} in virtual time. {@link Lab} is its public face, and says what the methods promise. */
public final class Simulation implements AutoCloseable {
    /** Virtual time after which a command or a probe that has not ended is interrupted. */
    private static final Duration PATIENCE = Duration.ofDays(1);

    private final LabSpec spec;
    private final Consumer<Happening> story;
    private final VirtualTime time = new VirtualTime();
    private final List<String> warnings = new ArrayList<>();
    private final Stations stations = new Stations(warnings::add);
    private final Watchers watchers = new Watchers();
    private final Ledger ledger = new Ledger(time, watchers);
    private final List<FlowRun> flows = new ArrayList<>();
    private final Script script;
    private boolean warnedOfLostTrace;

    /** Builds a lab whose story nobody hears. */
    public Simulation(LabSpec spec, Plugins plugins) {
        this(spec, plugins, happening -> {});
    }

    /**
     * Builds the nodes and joins them. No time passes.
     *
     * @param story is told what happens
     * @throws BadInputException with the file, the line and the cure, if the parts do not fit
     */
    public Simulation(LabSpec spec, Plugins plugins, Consumer<Happening> story) {
        this.spec = spec;
        this.story = story.andThen(watchers::happened);
        warnings.addAll(spec.warnings());
        SplittableRandom seeds = new SplittableRandom(spec.seed());
        Media media = new Media(time, seeds.nextLong(), ledger);
        Wiring.place(spec, media);
        for (NodeSpec node : spec.nodes()) {
            SimulatedEnvironment environment =
                    new SimulatedEnvironment(time, seeds.nextLong()).onEvent(event -> tell(node.name(), event));
            stations.add(new Station(node, plugins, environment, media, watchers));
        }
        Wiring wiring = new Wiring(stations, media, watchers);
        wiring.join(spec.links(), spec.field(), warnings::add);
        script = new Script(stations, wiring, time, this.story);
        for (LabSpec.Step step : spec.events()) {
            script.add(step);
        }
        for (LabSpec.Flow wanted : spec.flows()) {
            FlowRun flow = Wiring.at(
                    wanted.location(),
                    () -> new FlowRun(flows.size(), wanted, stations, watchers, time, seeds.split()));
            flow.begin(spec.duration(), payload -> arrived(flow.destination, payload));
            flows.add(flow);
        }
        warnOfWhatIsTooLate();
    }

    public LabSpec spec() {
        return spec;
    }

    public List<String> warnings() {
        return List.copyOf(warnings);
    }

    public void captureTo(OutputStream out) {
        ledger.captureTo(new PcapngWriter(
                out,
                stations.all().stream()
                        .flatMap(station -> station.ports().stream())
                        .toList()));
    }

    /**
     * Starts to keep what a report needs, which does not change the run. Call it before anything is done to the lab.
     *
     * @throws IllegalStateException if time has passed
     */
    public LabRecording record() {
        if (!elapsed().isZero()) {
            throw new IllegalStateException("a recording must begin before the lab runs");
        }
        Recorder recorder = new Recorder(spec, flows, time);
        watch(recorder);
        return new LabRecording(this, recorder);
    }

    public Duration elapsed() {
        return time.elapsed();
    }

    public LabResults run() {
        runFor(spec.duration().minus(time.elapsed()));
        return results();
    }

    public void runFor(Duration duration) {
        time.advanceUntil(Thread.currentThread()::isInterrupted, duration);
    }

    public Lab.Reply command(String node, String line) {
        List<String> lines = new ArrayList<>();
        boolean succeeded = command(node, line, lines::add);
        return new Lab.Reply(succeeded, List.copyOf(lines));
    }

    /** Runs a console command, passes on each line as it is printed, and returns whether it succeeded. */
    public boolean command(String node, String line, Consumer<String> output) {
        runFor(Duration.ZERO);
        return await(console(node).run(line, output), stations.get(node))
                .filter(outcome -> outcome != NodeConsole.Outcome.FAILED)
                .isPresent();
    }

    public NodeConsole console(String node) {
        Station station = stations.get(node);
        return new NodeConsole(station.node(), stations.seenFrom(station));
    }

    public boolean isRunning(String node) {
        return stations.get(node).isRunning();
    }

    public NetworkStack stack(String node) {
        return stations.get(node).node().stack();
    }

    public boolean reaches(String from, String to) {
        Station source = stations.get(from);
        Station target = stations.get(to);
        runFor(Duration.ZERO);
        for (String name : List.copyOf(source.transports().keySet())) {
            Transport theirs = target.transports().get(name);
            if (theirs == null || !source.isRunning() || !target.isRunning()) {
                continue;
            }
            for (Address address : stations.ways(source, target, theirs.address())) {
                if (source.isRunning()
                        && await(requireNonNull(source.transports().get(name)).probe(address), source)
                                .orElse(false)) {
                    return true;
                }
            }
        }
        return false;
    }

    public void cut(String one, String other) {
        script.perform(new LabSpec.Cut(List.of(one, other)));
    }

    public void restore(String one, String other) {
        script.perform(new LabSpec.Restore(List.of(one, other)));
    }

    public void stop(String node) {
        script.perform(new LabSpec.Stop(node));
    }

    public void start(String node) {
        script.perform(new LabSpec.Start(node));
    }

    public LabResults results() {
        LabResults results = ledger.results(spec.seed(), flows);
        Stream<LabResults.Verdict> limits =
                spec.expectations().stream().map(each -> each.measure().judge(results, each.limit(), each.location()));
        return new LabResults(
                results.seed(),
                results.elapsed(),
                results.total(),
                results.flows(),
                results.transmissions(),
                results.routingTransmissions(),
                results.routingBytes(),
                results.airtime(),
                results.framesLost(),
                Stream.concat(script.verdicts(), limits).toList());
    }

    @Override
    public void close() {
        stations.all().forEach(Station::stop);
    }

    void watch(LabWatcher watcher) {
        watchers.add(watcher);
    }

    private <T> Optional<T> await(CompletableFuture<T> future, Station where) {
        Thread thread = Thread.currentThread();
        time.advanceUntil(() -> future.isDone() || !where.isRunning() || thread.isInterrupted(), PATIENCE);
        if (!future.isDone()) {
            future.cancel(false);
            time.advance(Duration.ZERO);
        }
        try {
            return Optional.of(future.join());
        } catch (CancellationException e) {
            return Optional.empty();
        } catch (CompletionException e) {
            if (!where.isRunning()) {
                return Optional.empty();
            }
            throw Script.rethrown(Objects.requireNonNullElse(e.getCause(), e), Location.NOWHERE);
        }
    }

    private void arrived(Station at, Message payload) {
        if (!(payload.trace() instanceof Hop hop)) {
            if (!warnedOfLostTrace) {
                warnedOfLostTrace = true;
                tell(
                        Happening.Kind.WARNING,
                        at.name(),
                        "a datagram arrived without its trace, so it is not counted; a layer that builds a new message must call copyMarksFrom");
            }
            return;
        }
        Packet packet = hop.packet();
        if (!packet.flow.destination.equals(at)) {
            packet.dropped("lab.wrong-node");
        } else if (packet.arrived(time.nanoTime(), hop.count())) {
            ledger.delivered(packet);
            watchers.delivered(packet.flow.index, time.nanoTime() - packet.sentAt, hop);
            packet.flow.deliveredBy(hop.path()).ifPresent(news -> tell(Happening.Kind.PATH, at.name(), news));
        }
    }

    private void warnOfWhatIsTooLate() {
        List<Location> late = Stream.concat(
                        spec.events().stream()
                                .filter(step -> step.at().compareTo(spec.duration()) > 0)
                                .map(LabSpec.Step::location),
                        spec.flows().stream()
                                .filter(flow -> flow.start().compareTo(spec.duration()) >= 0)
                                .map(LabSpec.Flow::location))
                .toList();
        if (!late.isEmpty()) {
            String what = late.size() == 1 ? "this comes" : "this and " + (late.size() - 1) + " more come";
            warnings.add(Wiring.at(late.get(0)) + what + " too late for a lab of " + Text.duration(spec.duration())
                    + "; give an earlier time, or a longer duration");
        }
    }

    private void tell(String node, Event event) {
        Happening.Kind kind =
                switch (event.kind()) {
                    case OUTPUT -> Happening.Kind.OUTPUT;
                    case NOTE -> Happening.Kind.NOTE;
                    case WARNING -> Happening.Kind.WARNING;
                };
        tell(kind, node, event.text(stations::describe));
    }

    private void tell(Happening.Kind kind, String node, String text) {
        story.accept(new Happening(time.elapsed(), kind, node, text));
    }
}

package io.pixstack.node.lab;

import static java.util.Objects.requireNonNull;

import io.pixstack.api.Message;
import io.pixstack.api.NetworkStack;
import io.pixstack.api.Threads;
import io.pixstack.api.address.Address;
import io.pixstack.api.config.BadInputException;
import io.pixstack.api.config.Location;
import io.pixstack.api.plugin.Transport;
import io.pixstack.api.util.Text;
import io.pixstack.node.CommandInput;
import io.pixstack.node.NodeConsole;
import io.pixstack.node.NodeSpec;
import io.pixstack.node.Plugins;
import io.pixstack.node.lab.file.LabFiles;
import io.pixstack.node.lab.internal.csv.TraceFile;
import io.pixstack.node.lab.internal.network.Capture;
import io.pixstack.node.lab.internal.network.LabNode;
import io.pixstack.node.lab.internal.network.LabNodes;
import io.pixstack.node.lab.internal.network.Wiring;
import io.pixstack.node.lab.internal.traffic.Flows;
import io.pixstack.node.lab.internal.traffic.Ledger;
import io.pixstack.node.lab.spec.LabSpec;
import io.pixstack.node.observe.NodeObserver;
import io.pixstack.node.observe.NodeView;
import io.pixstack.sim.SimulatedEnvironment;
import io.pixstack.sim.VirtualTime;
import io.pixstack.sim.media.Media;
import io.pixstack.sim.media.MediumProvider;
import io.pixstack.sim.media.Port;
import java.io.Closeable;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Stream;

/**
 * A running network in virtual time. Time passes only inside its methods, on the caller's thread; interrupting that
 * thread makes them return early. It also passes while the thread that built the lab, or last ran it, waits for a node's
 * socket or future.
 *
 * <pre>{@code
 * try (Lab lab = Lab.load(Path.of("mesh.yaml"), 7)) {
 *     lab.runFor(Duration.ofMinutes(1));
 *     lab.stop("b");
 *     assertTrue(lab.command("a", "ping c").succeeded());
 * }
 * }</pre>
 *
 * <p>A wrong file, name or command is refused with {@link BadInputException}. An exception that escapes from a layer
 * ends the call, so that a test sees it.
 */
public final class Lab implements AutoCloseable {
    /** How a console command ended, and what it printed. */
    public record Reply(boolean succeeded, List<String> lines) {}

    /** A program that runs on a node. */
    @FunctionalInterface
    public interface Application {
        void run(NetworkStack stack) throws Exception;
    }

    /** A program that runs on a node, and has a result. */
    @FunctionalInterface
    public interface Computation<T> {
        T run(NetworkStack stack) throws Exception;
    }

    /** Virtual time after which a command or a probe that has not ended is interrupted. */
    private static final Duration PATIENCE = Duration.ofDays(1);

    /** Virtual time after which a command that is still busy gets its next line, as when a peer never stops talking. */
    private static final Duration LONGEST_TURN = Duration.ofMinutes(10);

    private final LabSpec spec;
    private final VirtualTime time = new VirtualTime();
    private final List<String> warnings = new ArrayList<>();
    private final LabNodes nodes = new LabNodes(warnings::add);
    private final Observers observers = new Observers(time, nodes);
    private final Ledger ledger = new Ledger(time, observers);
    private final Flows flows = new Flows(nodes, ledger);
    private final Script script;

    private Lab(LabSpec spec, Plugins plugins, List<NodeObserver> fromTheStart) {
        this.spec = spec;
        fromTheStart.forEach(observers::add);
        warnings.addAll(spec.warnings());
        SplittableRandom seeds = new SplittableRandom(spec.seed());
        Media media = new Media(time, seeds.nextLong(), ledger, plugins.all(MediumProvider.class));
        Wiring.place(spec, media);
        for (NodeSpec node : spec.nodes()) {
            SimulatedEnvironment environment = new SimulatedEnvironment(time, seeds.nextLong())
                    .onEvent(event -> observers.published(node.name(), event));
            nodes.add(new LabNode(node, plugins, environment, media, observers));
        }
        Wiring wiring = new Wiring(nodes, media);
        wiring.join(spec, warnings::add);
        script = new Script(nodes, wiring, time, observers);
        spec.events().forEach(script::add);
        spec.flows().forEach(flow -> flows.add(flow, spec.duration(), seeds.split()));
        warnOfWhatIsTooLate();
        showRunningNodes(observers);
    }

    /** Builds the nodes and joins them. No time passes. */
    public static Lab of(LabSpec spec, Plugins plugins) {
        return of(spec, plugins, List.of());
    }

    /** Builds a lab, with observers that are told even of the warnings of its nodes' construction. */
    public static Lab of(LabSpec spec, Plugins plugins, List<NodeObserver> observers) {
        try {
            return new Lab(spec, plugins, observers);
        } catch (RuntimeException refusal) {
            observers.forEach(NodeObserver::finished);
            throw refusal;
        }
    }

    /** Starts to describe a lab in Java, with the plug-ins on the class path. */
    public static LabBuilder builder() {
        return builder(Plugins.load());
    }

    /** Starts to describe a lab in Java. The plug-ins supply the protocols that nodes get unasked, such as IP. */
    public static LabBuilder builder(Plugins plugins) {
        return new LabBuilder(plugins);
    }

    /** Builds the lab in a lab file, a topology or a folder of {@code .lnx} files, with the plug-ins on the class path. */
    public static Lab load(Path file) {
        Plugins plugins = Plugins.load();
        return of(LabFiles.read(file, plugins), plugins);
    }

    /** Builds the lab in a file, with a seed in place of the file's. */
    public static Lab load(Path file, long seed) {
        return load(file, seed, Plugins.load());
    }

    public static Lab load(Path file, long seed, Plugins plugins) {
        return of(LabFiles.read(file, plugins).withSeed(seed), plugins);
    }

    public LabSpec spec() {
        return spec;
    }

    /** Returns what is allowed in the description but probably not meant, each with its place and cure. */
    public List<String> warnings() {
        return List.copyOf(warnings);
    }

    /** Tells the listener what happens from now on. */
    public void addListener(Consumer<Happening> listener) {
        observe(new LabObserver() {
            @Override
            public void happened(Happening happening) {
                listener.accept(happening);
            }
        });
    }

    /** Tells an observer of each running node, and then what happens. A {@link LabObserver} is told more. */
    public void observe(NodeObserver observer) {
        observers.add(observer);
        showRunningNodes(observer);
    }

    /** Writes every transmission from now on as pcapng. The caller closes the stream. */
    public void captureTo(OutputStream out) {
        Capture capture = new Capture(out, time);
        observe(new LabObserver() {
            @Override
            public void started(NodeView node) {
                capture.follow(node, nodes.get(node.name()).ports());
            }

            @Override
            public void transmitted(Port sender, Message frame) {
                capture.transmitted(sender, frame);
            }
        });
    }

    /**
     * Writes a CSV row for each frame from now on, and for each sending, hop, loss and arrival of the flows' packets. Begin before
     * time passes, for the rows to add up to the {@link #results}.
     *
     * @return what completes the file, as closing the lab also does. It throws any failure to write, which does not end the run
     * @throws IOException if the file cannot be opened
     */
    public Closeable traceTo(Path file) throws IOException {
        TraceFile trace = new TraceFile(file);
        observe(new Tracer(time, trace));
        return () -> {
            ledger.settle();
            trace.close();
        };
    }

    public Duration elapsed() {
        return time.elapsed();
    }

    /** Runs to the end of the lab's duration. */
    public LabResults run() {
        runFor(spec.duration().minus(time.elapsed()));
        return results();
    }

    public void runFor(Duration duration) {
        time.advanceUntil(Thread.currentThread()::isInterrupted, duration);
    }

    /** Runs until a condition holds, for at most {@code limit}, and returns whether it holds. */
    boolean runUntil(BooleanSupplier condition, Duration limit) {
        return time.advanceUntil(condition, limit);
    }

    /** Runs a console command on a node, and the lab until the command ends. */
    public Reply command(String node, String line) {
        List<String> lines = new ArrayList<>();
        boolean succeeded = command(node, line, lines::add);
        return new Reply(succeeded, List.copyOf(lines));
    }

    /** Runs a console command, passes on each line as it is printed, and returns whether it succeeded. */
    public boolean command(String node, String line, Consumer<String> output) {
        runFor(Duration.ZERO);
        return succeeds(console(node).run(line, output), nodes.get(node));
    }

    /**
     * Runs a console command that may read input. The lab runs until the command is no longer busy, and then stands still
     * while it waits for the next line.
     *
     * @param lines gives each line that the command wants, or nothing at the end of the input
     */
    public boolean command(
            String node, String line, Consumer<String> output, CommandInput input, Supplier<Optional<String>> lines) {
        runFor(Duration.ZERO);
        LabNode where = nodes.get(node);
        CompletableFuture<NodeConsole.Outcome> result = console(node).run(line, output, input);
        BooleanSupplier over = endOfWait(result, where);
        while (time.advanceUntil(() -> over.getAsBoolean() || input.wantsLine(), PATIENCE)) {
            time.advanceUntil(() -> over.getAsBoolean() || !input.isBusy(), LONGEST_TURN);
            // A command that has just ended reports it in a later event.
            if (input.isClaimed()) {
                runFor(Duration.ZERO);
            }
            if (over.getAsBoolean()) {
                return succeeds(result, where);
            }
            input.offer(lines.get());
        }
        result.cancel(false);
        runFor(Duration.ZERO);
        return false;
    }

    /** Returns a running node's console, which knows the other nodes' names. Its commands do not make time pass. */
    public NodeConsole console(String node) {
        LabNode named = nodes.get(node);
        return new NodeConsole(named.node(), nodes.seenFrom(named));
    }

    /** Returns the name of the node that has this name or this address. Any method that takes a node takes either. */
    public String nameOf(String node) {
        return nodes.get(node).name();
    }

    public boolean isRunning(String node) {
        return nodes.get(node).isRunning();
    }

    /** Returns a running node's stack. A restart replaces it. */
    public NetworkStack stack(String node) {
        return nodes.get(node).node().stack();
    }

    /** Returns a running node's parts, counters and tables. A restart replaces the view. */
    public NodeView view(String node) {
        return nodes.get(node).node().view();
    }

    /**
     * Starts an application on one of a node's {@link Threads}, and lets it run until it needs time to pass. What it throws
     * ends the call in which time is then passing. Stopping the node ends it, and starting the node does not bring it back.
     */
    public void launch(String node, Application application) {
        NetworkStack stack = stack(node);
        stack.threads().start(() -> application.run(stack));
        runFor(Duration.ZERO);
    }

    /** Starts an application as {@link #launch} does, and gives its result or what it threw. Waiting for that runs the lab. */
    public <T> CompletableFuture<T> submit(String node, Computation<T> application) {
        NetworkStack stack = stack(node);
        CompletableFuture<T> result = stack.threads().submit(() -> application.run(stack));
        runFor(Duration.ZERO);
        return result;
    }

    /** Probes one node from another, over any transport that they share and at any address, until it answers. */
    public boolean reaches(String from, String to) {
        LabNode source = nodes.get(from);
        LabNode target = nodes.get(to);
        runFor(Duration.ZERO);
        for (String name : List.copyOf(source.transports().keySet())) {
            Transport theirs = target.transports().get(name);
            if (theirs == null || !source.isRunning() || !target.isRunning()) {
                continue;
            }
            for (Address address : nodes.routedAddresses(source, target, theirs.address())) {
                if (source.isRunning()
                        && await(requireNonNull(source.transports().get(name)).probe(address), source)
                                .orElse(false)) {
                    return true;
                }
            }
        }
        return false;
    }

    /** Cuts the links between two endpoints, each {@code node:interface} or a whole node. Neither is told. */
    public void cut(String one, String other) {
        script.perform(new LabSpec.Cut(List.of(one, other)));
    }

    public void restore(String one, String other) {
        script.perform(new LabSpec.Restore(List.of(one, other)));
    }

    /** Cuts a node's power. It says no goodbye, and keeps only what its layers have stored. */
    public void stop(String node) {
        script.perform(new LabSpec.Stop(node));
    }

    public void start(String node) {
        script.perform(new LabSpec.Start(node));
    }

    public LabResults results() {
        return Scoring.results(spec, time.elapsed(), ledger, flows, script);
    }

    /** Returns the goodput and completion of the flows over streams, which {@link #results} lacks. */
    public StreamResults streamResults() {
        return new StreamResults(flows.streams());
    }

    /** Returns every layer's counters as they are now. */
    public LabCounters counters() {
        return new LabCounters(nodes.all());
    }

    /** Stops every node. Take the results first, since what is in flight is lost. */
    @Override
    public void close() {
        flows.close();
        ledger.settle();
        observers.stopFollowingPackets();
        RuntimeException first = null;
        for (LabNode node : nodes.all()) {
            try {
                node.stop();
            } catch (RuntimeException fault) {
                first = first == null ? fault : first;
            }
        }
        observers.finished();
        if (first != null) {
            throw first;
        }
    }

    private void showRunningNodes(NodeObserver observer) {
        nodes.all().stream()
                .filter(LabNode::isRunning)
                .forEach(node -> observer.started(node.node().view()));
    }

    private boolean succeeds(CompletableFuture<NodeConsole.Outcome> command, LabNode where) {
        return await(command, where)
                .filter(outcome -> outcome != NodeConsole.Outcome.FAILED)
                .isPresent();
    }

    private static BooleanSupplier endOfWait(CompletableFuture<?> future, LabNode where) {
        Thread thread = Thread.currentThread();
        return () -> future.isDone() || !where.isRunning() || thread.isInterrupted();
    }

    private <T> Optional<T> await(CompletableFuture<T> future, LabNode where) {
        time.advanceUntil(endOfWait(future, where), PATIENCE);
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
            warnings.add(late.get(0)
                    .message(what + " too late for a lab of " + Text.duration(spec.duration())
                            + "; give an earlier time, or a longer duration"));
        }
    }
}

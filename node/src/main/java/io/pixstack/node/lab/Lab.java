package io.pixstack.node.lab;

import io.pixstack.api.NetworkStack;
import io.pixstack.api.config.BadInputException;
import io.pixstack.node.NodeConsole;
import io.pixstack.node.Plugins;
import io.pixstack.node.lab.internal.LabSpec;
import io.pixstack.node.lab.internal.Simulation;
import java.io.OutputStream;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Consumer;

/**
 * A running network in virtual time. Time passes only inside its methods, on the caller's thread; interrupting that
 * thread makes them return early.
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

    private final List<Consumer<Happening>> listeners = new CopyOnWriteArrayList<>();
    private final Simulation simulation;

    Lab(LabSpec spec, Plugins plugins) {
        simulation = new Simulation(spec, plugins, happening -> listeners.forEach(each -> each.accept(happening)));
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
        return new Lab(LabSpec.read(file, plugins), plugins);
    }

    /** Builds the lab in a file, with a seed in place of the file's. */
    public static Lab load(Path file, long seed) {
        return load(file, seed, Plugins.load());
    }

    public static Lab load(Path file, long seed, Plugins plugins) {
        return new Lab(LabSpec.read(file, plugins).withSeed(seed), plugins);
    }

    /** Returns what is allowed in the description but probably not meant, each with its place and cure. */
    public List<String> warnings() {
        return simulation.warnings();
    }

    /** Tells the listener what happens from now on. */
    public void addListener(Consumer<Happening> listener) {
        listeners.add(listener);
    }

    /** Writes every transmission from now on as pcapng. The caller closes the stream. */
    public void captureTo(OutputStream out) {
        simulation.captureTo(out);
    }

    public Duration elapsed() {
        return simulation.elapsed();
    }

    /** Runs to the end of the lab's duration. */
    public LabResults run() {
        return simulation.run();
    }

    public void runFor(Duration duration) {
        simulation.runFor(duration);
    }

    /** Runs a console command on a node, and the lab until the command ends. */
    public Reply command(String node, String line) {
        return simulation.command(node, line);
    }

    /** Returns a running node's console, which knows the other nodes' names. Its commands do not make time pass. */
    public NodeConsole console(String node) {
        return simulation.console(node);
    }

    public boolean isRunning(String node) {
        return simulation.isRunning(node);
    }

    /** Returns a running node's stack. A restart replaces it. */
    public NetworkStack stack(String node) {
        return simulation.stack(node);
    }

    /** Probes one node from another, over any transport that they share and at any address, until it answers. */
    public boolean reaches(String from, String to) {
        return simulation.reaches(from, to);
    }

    /** Cuts the links between two endpoints, each {@code node:interface} or a whole node. Neither is told. */
    public void cut(String one, String other) {
        simulation.cut(one, other);
    }

    public void restore(String one, String other) {
        simulation.restore(one, other);
    }

    /** Cuts a node's power. It says no goodbye, and keeps only what its layers have stored. */
    public void stop(String node) {
        simulation.stop(node);
    }

    public void start(String node) {
        simulation.start(node);
    }

    public LabResults results() {
        return simulation.results();
    }

    /** Stops every node. Take the results first, since what is in flight is lost. */
    @Override
    public void close() {
        simulation.close();
    }
}

package io.pixstack.node;

import io.pixstack.api.Environment;
import io.pixstack.api.NetworkStack;
import io.pixstack.api.config.BadInputException;
import io.pixstack.api.config.Location;
import io.pixstack.api.device.DeviceException;
import io.pixstack.node.console.Printer;
import io.pixstack.node.internal.environment.LiveEnvironment;
import io.pixstack.node.observe.NodeObserver;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * A stack that runs on real time and real devices, on a thread of its own. Any thread may use this class.
 *
 * <pre>{@code
 * try (LiveStack live = LiveStack.start("hilltop", stack -> stack.addInterface(...))) {
 *     int routes = live.call(stack -> stack.routes().all().size()).join();
 * }
 * }</pre>
 *
 * <p>Warnings and notes go to slf4j, from another thread. The stack's thread keeps the program alive until the stack is closed.
 */
public final class LiveStack implements AutoCloseable {
    private final LiveEnvironment environment;
    private final Node node;

    private final Printer standardOutput = new Printer(Printer.RESULTS).start(System.out::println, failure -> {});

    /** @param output null for standard output */
    private LiveStack(
            String name,
            @Nullable Consumer<String> output,
            List<NodeObserver> observers,
            Function<Environment, Node> build) {
        environment = new LiveEnvironment(name, output == null ? standardOutput::println : output);
        observers.forEach(environment::addObserver);
        try {
            node = CompletableFuture.supplyAsync(
                            () -> {
                                Node built = build.apply(environment);
                                environment.tellObservers(observer -> observer.started(built.view()));
                                return built;
                            },
                            environment)
                    .join();
        } catch (CompletionException e) {
            environment.stop(() -> environment.tellObservers(NodeObserver::finished));
            if (e.getCause() instanceof Error error) {
                throw error;
            }
            throw e.getCause() instanceof RuntimeException cause ? cause : e;
        }
        environment.settle();
    }

    private LiveStack(NodeSpec spec, Plugins plugins, @Nullable Consumer<String> output) {
        this(spec.name(), output, List.of(), environment -> Node.build(spec, plugins, environment));
    }

    /**
     * Starts a stack that {@code assembly} fills, on the stack's thread. If that throws, the stack is closed and the
     * exception is thrown here.
     */
    public static LiveStack start(String name, Consumer<NetworkStack> assembly) {
        NodeSpec empty = new NodeSpec(name, List.of(), List.of(), List.of(), Location.NOWHERE);
        return new LiveStack(
                name,
                null,
                List.of(),
                environment -> Node.assemble(empty, environment, node -> assembly.accept(node.stack())));
    }

    /**
     * Starts the node of a node file, with the plug-ins on the class path.
     *
     * @throws BadInputException with the file, the line and the cure
     * @throws DeviceException if a device cannot be opened
     */
    public static LiveStack start(Path nodeFile) {
        Plugins plugins = Plugins.load();
        return new LiveStack(NodeSpec.read(nodeFile, plugins), plugins, null);
    }

    /**
     * Starts a node, with the plug-ins on the class path. What its layers print goes to standard output.
     *
     * @throws BadInputException if its parts do not fit
     * @throws DeviceException if a device cannot be opened
     */
    public static LiveStack start(NodeSpec spec) {
        return new LiveStack(spec, Plugins.load(), null);
    }

    /**
     * Starts a node.
     *
     * @param output takes the lines that layers print, on the stack's thread, and must not block
     * @throws BadInputException with the file, the line and the cure
     * @throws DeviceException if a device cannot be opened
     */
    public static LiveStack start(NodeSpec spec, Plugins plugins, Consumer<String> output) {
        return new LiveStack(spec, plugins, output);
    }

    /** Starts a node, with observers that are told even of the warnings of its construction. */
    public static LiveStack start(
            NodeSpec spec, Plugins plugins, Consumer<String> output, List<NodeObserver> observers) {
        return new LiveStack(spec.name(), output, observers, environment -> Node.build(spec, plugins, environment));
    }

    /** Tells an observer what happens from now on, beginning with {@link NodeObserver#started}. A closed stack tells it nothing. */
    public void observe(NodeObserver observer) {
        var unused = call(stack -> {
            environment.addObserver(observer);
            environment.tell(observer, added -> added.started(node.view()));
            return true;
        });
    }

    /** Returns the stack, which only its own thread may touch: see {@link #call}. */
    public NetworkStack stack() {
        return node.stack();
    }

    /** Runs a task on the stack's thread, and gives its result. */
    public <T> CompletableFuture<T> call(Function<NetworkStack, T> task) {
        return stack().call(() -> task.apply(stack()));
    }

    public NodeConsole console() {
        return new NodeConsole(node);
    }

    /**
     * Reads the file that the node's spec came from again, on another thread, and applies it as {@link #reload(NodeSpec)}
     * does. The result fails with {@link BadInputException} if there is no such file.
     */
    public CompletableFuture<List<String>> reload() {
        return node.reloads().fromFile();
    }

    /** Gives the node another spec, as {@link Node#reload} does. It does not block, and reloads take their turns. */
    public CompletableFuture<List<String>> reload(NodeSpec spec) {
        return node.reloads().submit(() -> spec);
    }

    /** Closes the stack and ends its thread. Unless called on that thread, it waits for both, for up to five seconds. */
    @Override
    public void close() {
        environment.stop(() -> {
            environment.tellObservers(observer -> observer.stopping(node.view()));
            node.close();
            environment.tellObservers(NodeObserver::finished);
        });
        if (!environment.isOwnThread()) {
            standardOutput.settle(LiveEnvironment.LOG_WAIT);
        }
    }
}

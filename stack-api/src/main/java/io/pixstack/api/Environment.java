package io.pixstack.api;

import io.pixstack.api.device.Device;
import io.pixstack.api.device.DeviceException;
import io.pixstack.api.device.DeviceListener;
import io.pixstack.api.device.DeviceModel;
import io.pixstack.api.device.DeviceSpec;
import io.pixstack.api.device.Driver;
import java.nio.file.Path;
import java.security.SecureRandom;
import java.time.Duration;
import java.time.Instant;
import java.util.Map;
import java.util.OptionalLong;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.random.RandomGenerator;

/**
 * The world in which one stack runs: real time and devices, or a simulation. Layers reach it through their {@link
 * Context}, which describes each service.
 */
public interface Environment extends Executor {
    long nanoTime();

    Instant wallClock();

    /** Runs a task on the stack's thread after a delay: in order of time, and then of scheduling. */
    Scheduled schedule(Duration delay, Runnable task);

    /** Runs a task on the stack's thread. Any thread may call this. */
    @Override
    void execute(Runnable task);

    /** Returns how applications' threads run and wait. Unless overridden they do so in real time. */
    default Scheduler scheduler() {
        return () -> false;
    }

    /** Returns a generator that is independent of those returned before. */
    RandomGenerator newRandom();

    SecureRandom secureRandom();

    byte[] lastingSecret(String name, Function<Path, byte[]> keeper);

    OptionalLong load(String key);

    void store(String key, long value);

    /** Returns the records of the context's scope. Unless overridden there are none, and nothing can be committed. */
    default RecordStore records(Context context) {
        return new RecordStore() {
            @Override
            public CompletableFuture<SortedMap<String, Map<String, String>>> read() {
                CompletableFuture<SortedMap<String, Map<String, String>>> none = new CompletableFuture<>();
                context.post(() -> none.complete(new TreeMap<>()));
                return none;
            }

            @Override
            public CompletableFuture<Void> commit(Map<String, Map<String, String>> written, Set<String> removed) {
                CompletableFuture<Void> refused = new CompletableFuture<>();
                context.post(() -> refused.completeExceptionally(new DeviceException("this stack has no disk")));
                return refused;
            }
        };
    }

    /** Opens the device of the interface that is in the context's scope. */
    Device openDevice(Context context, DeviceSpec spec, Driver driver, DeviceListener listener);

    /** Opens a device that may be of a plug-in's own kind. */
    default Device openDevice(Context context, DeviceModel model, Driver driver, DeviceListener listener) {
        return openDevice(context, DeviceSpec.nearest(model), driver, listener);
    }

    /** Returns whether a new device can lead anywhere once the node runs. In a lab, whose links are fixed, it cannot. */
    default boolean takesNewLinks() {
        return true;
    }

    void publish(Event event);

    default void log(Consumer<String> logger, String line) {
        logger.accept(line);
    }

    /** Learns of an exception that escaped from a layer. The stack goes on if this returns. */
    void fault(Scope scope, RuntimeException exception);

    /** A task that is waiting for its time. */
    @FunctionalInterface
    interface Scheduled {
        void cancel();
    }
}

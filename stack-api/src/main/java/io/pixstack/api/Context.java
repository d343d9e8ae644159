package io.pixstack.api;

import io.pixstack.api.address.InterfaceAddress;
import io.pixstack.api.device.Device;
import io.pixstack.api.device.DeviceListener;
import io.pixstack.api.device.DeviceModel;
import io.pixstack.api.device.DeviceSpec;
import io.pixstack.api.device.Driver;
import io.pixstack.api.util.MemoryShortage;
import java.nio.file.Path;
import java.security.SecureRandom;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.random.RandomGenerator;
import org.jspecify.annotations.Nullable;

/**
 * A layer's whole view of the outside world. Nothing here tells whether that world is real or simulated.
 *
 * <p>A context has a scope, an interface and a layer, under which its counters, events and stored values are filed.
 * Only {@link #execute} may be called from another thread.
 */
public final class Context {
    private final NetworkStack stack;
    private final Environment environment;
    private final Scope scope;
    private @Nullable RandomGenerator random;

    Context(NetworkStack stack, Environment environment, Scope scope) {
        this.stack = stack;
        this.environment = environment;
        this.scope = scope;
    }

    /** Returns the context for the layers of one interface. */
    public Context forInterface(String name) {
        return new Context(stack, environment, new Scope(name, scope.layer()));
    }

    /** Returns the context for one layer. A layer's constructor calls this with the layer's name. */
    public Context forLayer(String name) {
        return new Context(stack, environment, new Scope(scope.interfaceName(), name));
    }

    public Scope scope() {
        return scope;
    }

    public String nodeName() {
        return stack.name();
    }

    /** Returns the IPv4 address that this scope's interface has now. While its layers are being made, it has none. */
    public Optional<InterfaceAddress> interfaceAddress() {
        return stack.findInterface(scope.interfaceName()).flatMap(StackInterface::address);
    }

    /** Returns a time in nanoseconds that never goes back. Only differences mean anything. */
    public long nanoTime() {
        return environment.nanoTime();
    }

    /** Returns the time of day, which may be wrong and may jump. */
    public Instant wallClock() {
        return environment.wallClock();
    }

    /** Returns a timer that is not yet running. */
    public Timer timer(Runnable task) {
        return new Timer(environment, guarded(task));
    }

    /** Runs a task after a delay. Timers fire in order of time, and then in the order in which they were started. */
    public Timer schedule(Duration delay, Runnable task) {
        Timer timer = timer(task);
        timer.start(delay);
        return timer;
    }

    /** Runs a task as an event of its own, after the present one. */
    public void post(Runnable task) {
        environment.schedule(Duration.ZERO, guarded(task));
    }

    /** Runs a task on the stack's thread. Any thread may call this. */
    public void execute(Runnable task) {
        environment.execute(guarded(task));
    }

    /** Posts the outcome of a message to its {@link TransmitFeedback}, if it has one. */
    public void report(Message message, TransmitFeedback.Outcome outcome) {
        TransmitFeedback feedback = message.feedback();
        if (feedback != null) {
            post(() -> feedback.report(outcome));
        }
    }

    /** Returns randomness for jitter and identifiers. */
    public RandomGenerator random() {
        if (random == null) {
            random = environment.newRandom();
        }
        return random;
    }

    /** Returns randomness for keys. */
    public SecureRandom secureRandom() {
        return environment.secureRandom();
    }

    /**
     * Returns 32 secret bytes that are the same at every start. A real node gets them from {@code keeper}, which is
     * given a file name to use if its user has chosen none. A lab draws them from its seed, and does not call it.
     */
    public byte[] lastingSecret(Function<Path, byte[]> keeper) {
        return environment.lastingSecret(scope.toString(), keeper);
    }

    /** Returns the value that was last stored under {@code key} in this scope, in this run or an earlier one. */
    public OptionalLong load(String key) {
        return environment.load(scope + "." + key);
    }

    /**
     * Stores a value that must survive a restart. It reaches the disk a moment later, so reserve numbers before they are
     * needed. It may cost a write to flash, so do it seldom.
     */
    public void store(String key, long value) {
        environment.store(scope + "." + key, value);
    }

    /**
     * Returns this scope's records, for what is more than a number or must be known to be on the disk. A lab keeps them in
     * memory, across a node's restarts.
     */
    public RecordStore records() {
        return environment.records(this);
    }

    /** Returns the counter of this name, such as {@code frames-sent}. Keep it in a field. */
    public Counter counter(String name) {
        return stack.counter(scope, name, false);
    }

    /** Returns the counter for one reason to drop a packet, such as {@code bad-checksum}. Keep it in a field. */
    public DropReason dropReason(String name) {
        return new DropReason(this, stack.counter(scope, name, true));
    }

    /**
     * Tells of something that a person following the network would want to know, such as a new route. Each {@code {}}
     * stands for an argument. A lab prints addresses, and lists of them, as node names.
     */
    public void note(String template, Object... arguments) {
        // That a stopping node loses its neighbours and routes is no news.
        if (!stack.isClosing()) {
            environment.publish(new Event(Event.Kind.NOTE, scope, template, List.of(arguments)));
        }
    }

    /** Tells the operator that something needs attention. Say it once, and give the cure. */
    public void warn(String template, Object... arguments) {
        environment.publish(new Event(Event.Kind.WARNING, scope, template, List.of(arguments)));
    }

    /** Prints a line on the node's console. Text from the network goes in the arguments, which are escaped. */
    public void print(String template, Object... arguments) {
        environment.publish(new Event(Event.Kind.OUTPUT, scope, template, List.of(arguments)));
    }

    /** Hands a line to a logger, such as {@code LOG::info}. A logger can block, so a real node calls it on another thread. */
    public void log(Consumer<String> logger, String line) {
        environment.log(logger, line);
    }

    /**
     * Opens the device under a bottom layer: the driver's, or a simulated one that fits {@code spec}. The listener is
     * first called in a later event.
     */
    public Device openDevice(DeviceSpec spec, Driver driver, DeviceListener listener) {
        return openDevice((DeviceModel) spec, driver, listener);
    }

    /** Opens a device that may be of a plug-in's own kind. A lab then needs a medium that knows that kind. */
    public Device openDevice(DeviceModel model, Driver driver, DeviceListener listener) {
        stack.opening(scope, DeviceSpec.nearest(model));
        return environment.openDevice(this, model, driver, new DeviceListener() {
            @Override
            public void received(int peer, Message frame) {
                try {
                    listener.received(peer, frame);
                } catch (RuntimeException e) {
                    fault(e);
                } catch (OutOfMemoryError e) {
                    MemoryShortage.escalate(e);
                    throw e;
                }
            }

            @Override
            public void carrierChanged(boolean up) {
                guarded(() -> listener.carrierChanged(up)).run();
            }
        });
    }

    /** Returns the tap to which a bottom layer shows its frames, which have this link type of capture files. */
    public Tap tap(int linkType) {
        stack.tapping(scope, linkType);
        return new Tap(stack, scope, linkType);
    }

    /** Returns the stack's one instance of a class, made on first use. Layers use it where they would use a static. */
    public <T> T shared(Class<T> type, Supplier<T> create) {
        return stack.shared(type, create);
    }

    private Runnable guarded(Runnable task) {
        return () -> {
            try {
                if (!stack.isClosed()) {
                    task.run();
                }
            } catch (RuntimeException e) {
                fault(e);
            }
        };
    }

    void fault(RuntimeException e) {
        MemoryShortage.escalate(e);
        counter("exceptions").increment();
        environment.fault(scope, e);
    }
}

package io.pixstack.sim;

import io.pixstack.api.Context;
import io.pixstack.api.Environment;
import io.pixstack.api.Event;
import io.pixstack.api.RecordStore;
import io.pixstack.api.Scheduler;
import io.pixstack.api.Scope;
import io.pixstack.api.device.Device;
import io.pixstack.api.device.DeviceListener;
import io.pixstack.api.device.DeviceModel;
import io.pixstack.api.device.DeviceSpec;
import io.pixstack.api.device.Driver;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.security.NoSuchAlgorithmException;
import java.security.SecureRandom;
import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.Map;
import java.util.OptionalLong;
import java.util.SplittableRandom;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.random.RandomGenerator;
import org.jspecify.annotations.Nullable;

/**
 * The world of one simulated node. Give the same one to the node's next stack to simulate a restart: stored values
 * last, and the randomness goes on.
 */
public final class SimulatedEnvironment implements Environment {
    /** Stands in for drivers. */
    @FunctionalInterface
    public interface Devices {
        /** Opens the device of the interface that is in the context's scope. */
        Device open(Context context, DeviceSpec spec, DeviceListener listener);

        /** Opens a device that may be of a plug-in's own kind. Unless overridden, such a device is a plain wire. */
        default Device open(Context context, DeviceModel model, DeviceListener listener) {
            return open(context, DeviceSpec.nearest(model), listener);
        }
    }

    private static final Instant START = Instant.parse("2026-01-01T00:00:00Z");

    private final VirtualTime time;
    private final SplittableRandom seeds;
    private final Map<String, Long> stored = new HashMap<>();
    private final Map<String, byte[]> secrets = new HashMap<>();
    private final SimulatedDisk disk = new SimulatedDisk();
    private Devices devices = (context, spec, listener) -> {
        throw new IllegalStateException("this environment has no devices; call setDevices first");
    };
    private Consumer<Event> events = event -> {};
    private @Nullable SecureRandom secureRandom;

    public SimulatedEnvironment(VirtualTime time, long seed) {
        this.time = time;
        this.seeds = new SplittableRandom(seed);
    }

    public SimulatedEnvironment setDevices(Devices devices) {
        this.devices = devices;
        return this;
    }

    /** Sets who is told of the layers' notes, warnings and output. */
    public SimulatedEnvironment onEvent(Consumer<Event> listener) {
        this.events = listener;
        return this;
    }

    @Override
    public long nanoTime() {
        return time.nanoTime();
    }

    @Override
    public Instant wallClock() {
        return START.plus(time.elapsed());
    }

    @Override
    public Scheduled schedule(Duration delay, Runnable task) {
        return time.schedule(delay, task);
    }

    @Override
    public void execute(Runnable task) {
        time.execute(task);
    }

    @Override
    public Scheduler scheduler() {
        return time.scheduler();
    }

    @Override
    public RandomGenerator newRandom() {
        return seeds.split();
    }

    @Override
    public SecureRandom secureRandom() {
        if (secureRandom == null) {
            try {
                // Of the JDK's generators, this one depends on nothing but a seed given before its first use.
                secureRandom = SecureRandom.getInstance("SHA1PRNG");
            } catch (NoSuchAlgorithmException e) {
                throw new IllegalStateException("this JDK has no SHA1PRNG", e);
            }
            secureRandom.setSeed(
                    ByteBuffer.allocate(Long.BYTES).putLong(seeds.nextLong()).array());
        }
        return secureRandom;
    }

    @Override
    public byte[] lastingSecret(String name, Function<Path, byte[]> keeper) {
        return secrets.computeIfAbsent(name, unused -> {
                    byte[] secret = new byte[32];
                    secureRandom().nextBytes(secret);
                    return secret;
                })
                .clone();
    }

    /** Loses the stored values and records, as a node with a new disk would. Its lasting secrets stay. */
    public void forgetStored() {
        stored.clear();
        disk.clear();
    }

    /** Makes every commit to a {@link RecordStore} fail, or work again. */
    public void setDiskFull(boolean full) {
        disk.setFull(full);
    }

    @Override
    public RecordStore records(Context context) {
        return disk.open(context, context.scope().toString());
    }

    @Override
    public OptionalLong load(String key) {
        Long value = stored.get(key);
        return value == null ? OptionalLong.empty() : OptionalLong.of(value);
    }

    @Override
    public void store(String key, long value) {
        stored.put(key, value);
    }

    @Override
    public Device openDevice(Context context, DeviceSpec spec, Driver driver, DeviceListener listener) {
        return devices.open(context, spec, listener);
    }

    @Override
    public Device openDevice(Context context, DeviceModel model, Driver driver, DeviceListener listener) {
        return devices.open(context, model, listener);
    }

    @Override
    public boolean takesNewLinks() {
        return false;
    }

    @Override
    public void publish(Event event) {
        events.accept(event);
    }

    /** Ends the run: a simulation is where a layer's bug should be seen. */
    @Override
    public void fault(Scope scope, RuntimeException exception) {
        throw exception;
    }
}

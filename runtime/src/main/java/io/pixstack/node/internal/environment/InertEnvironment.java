package io.pixstack.node.internal.environment;

import io.pixstack.api.Context;
import io.pixstack.api.Environment;
import io.pixstack.api.Event;
import io.pixstack.api.Scope;
import io.pixstack.api.device.Device;
import io.pixstack.api.device.DeviceListener;
import io.pixstack.api.device.DeviceSpec;
import io.pixstack.api.device.Driver;
import java.nio.file.Path;
import java.security.SecureRandom;
import java.time.Duration;
import java.time.Instant;
import java.util.OptionalLong;
import java.util.SplittableRandom;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.random.RandomGenerator;

/** A world in which no time passes and no device is opened, for a node that is built only to be looked at. */
public final class InertEnvironment implements Environment {
    private final Consumer<Event> events;
    private final SplittableRandom seeds = new SplittableRandom(1);

    public InertEnvironment(Consumer<Event> events) {
        this.events = events;
    }

    @Override
    public long nanoTime() {
        return 0;
    }

    @Override
    public Instant wallClock() {
        return Instant.now();
    }

    @Override
    public Scheduled schedule(Duration delay, Runnable task) {
        return () -> {};
    }

    @Override
    public void execute(Runnable task) {}

    @Override
    public RandomGenerator newRandom() {
        return seeds.split();
    }

    @Override
    public SecureRandom secureRandom() {
        return new SecureRandom();
    }

    @Override
    public byte[] lastingSecret(String name, Function<Path, byte[]> keeper) {
        byte[] secret = new byte[32];
        seeds.nextBytes(secret);
        return secret;
    }

    @Override
    public OptionalLong load(String key) {
        return OptionalLong.empty();
    }

    @Override
    public void store(String key, long value) {}

    @Override
    public Device openDevice(Context context, DeviceSpec spec, Driver driver, DeviceListener listener) {
        return Device.inert();
    }

    @Override
    public void publish(Event event) {
        events.accept(event);
    }

    @Override
    public void fault(Scope scope, RuntimeException exception) {
        throw exception;
    }
}

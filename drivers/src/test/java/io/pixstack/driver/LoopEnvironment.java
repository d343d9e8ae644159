package io.pixstack.driver;

import static org.assertj.core.api.Assertions.assertThat;

import io.netty.channel.EventLoop;
import io.netty.channel.EventLoopGroup;
import io.netty.channel.IoHandlerFactory;
import io.netty.channel.MultiThreadIoEventLoopGroup;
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
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.Future;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import java.util.random.RandomGenerator;

/** Just enough of a live node for a driver: real time on a Netty event loop. */
final class LoopEnvironment implements Environment, AutoCloseable {
    final BlockingQueue<Event> events = new LinkedBlockingQueue<>();
    final BlockingQueue<RuntimeException> faults = new LinkedBlockingQueue<>();
    private final EventLoopGroup group;
    private final EventLoop loop;

    LoopEnvironment(IoHandlerFactory kind) {
        group = new MultiThreadIoEventLoopGroup(1, kind);
        loop = group.next();
    }

    @Override
    public long nanoTime() {
        return System.nanoTime();
    }

    @Override
    public Instant wallClock() {
        return Instant.now();
    }

    @Override
    public Scheduled schedule(Duration delay, Runnable task) {
        Future<?> pending = loop.schedule(task, delay.toNanos(), TimeUnit.NANOSECONDS);
        return () -> pending.cancel(false);
    }

    @Override
    public void execute(Runnable task) {
        loop.execute(task);
    }

    @Override
    public RandomGenerator newRandom() {
        return new SplittableRandom(1);
    }

    @Override
    public SecureRandom secureRandom() {
        return new SecureRandom();
    }

    @Override
    public byte[] lastingSecret(String name, Function<Path, byte[]> keeper) {
        throw new UnsupportedOperationException();
    }

    @Override
    public OptionalLong load(String key) {
        return OptionalLong.empty();
    }

    @Override
    public void store(String key, long value) {
        throw new UnsupportedOperationException("drivers store nothing");
    }

    @Override
    public Device openDevice(Context context, DeviceSpec spec, Driver driver, DeviceListener listener) {
        return driver.open(context, loop, listener);
    }

    @Override
    public void publish(Event event) {
        events.add(event);
    }

    @Override
    public void fault(Scope scope, RuntimeException exception) {
        faults.add(exception);
    }

    @Override
    public void close() {
        group.shutdownGracefully(0, 5, TimeUnit.SECONDS).syncUninterruptibly();
        assertThat(faults).isEmpty();
    }
}

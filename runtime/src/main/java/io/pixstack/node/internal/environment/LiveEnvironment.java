package io.pixstack.node.internal.environment;

import io.pixstack.api.Context;
import io.pixstack.api.Environment;
import io.pixstack.api.Event;
import io.pixstack.api.RecordStore;
import io.pixstack.api.Scheduler;
import io.pixstack.api.Scope;
import io.pixstack.api.device.Device;
import io.pixstack.api.device.DeviceListener;
import io.pixstack.api.device.DeviceSpec;
import io.pixstack.api.device.Driver;
import io.pixstack.api.util.MemoryShortage;
import io.pixstack.api.util.Text;
import io.pixstack.node.console.Printer;
import io.pixstack.node.observe.NodeObserver;
import java.nio.file.Path;
import java.security.SecureRandom;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.OptionalLong;
import java.util.SplittableRandom;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.random.RandomGenerator;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The real world of one stack: a Netty event loop, the system's clocks and randomness, and drivers. */
public final class LiveEnvironment implements Environment {
    private static final Logger LOG = LoggerFactory.getLogger("io.pixstack.node.LiveStack");
    private static final Duration PATIENCE = Duration.ofSeconds(5);

    /** How long starting and stopping wait for the log to be printed. */
    public static final Duration LOG_WAIT = Duration.ofMillis(200);

    private final Printer log = new Printer(Printer.LOG).start(LOG::warn, failure -> {});
    private final List<NodeObserver> observers = new CopyOnWriteArrayList<>();
    private final String nodeName;
    private final String name;
    private final DurableStore store;
    private final LiveDisk disk = new LiveDisk(log::println);
    private final Consumer<String> output;
    private final FaultLog faults;
    private final StackLoop loop;
    private final Scheduler scheduler = this::isOwnThread;
    private final SecureRandom secureRandom = new SecureRandom();
    private final AtomicBoolean stopping = new AtomicBoolean();

    public LiveEnvironment(String name, Consumer<String> output) {
        this.nodeName = name;
        this.name = Text.escape(name);
        this.store = DurableStore.of(name, System.getenv(), log::println);
        this.output = output;
        this.faults = new FaultLog((line, fault) -> log(text -> LOG.error(text, fault), line));
        this.loop = new StackLoop("pixstack-" + name, fault -> faults.record(this.name, fault));
    }

    /** Runs a last task and ends the thread. */
    public void stop(Runnable last) {
        if (stopping.compareAndSet(false, true)) {
            loop.execute(() -> {
                try {
                    last.run();
                } finally {
                    disk.close();
                    var unused = loop.shutdownGracefully(0, PATIENCE.toMillis(), TimeUnit.MILLISECONDS);
                }
            });
        }
        if (!isOwnThread()) {
            if (!loop.terminationFuture().awaitUninterruptibly(PATIENCE.toMillis())) {
                log.println(
                        name + " did not stop within " + Text.duration(PATIENCE) + ": a layer is blocking its thread");
            }
            settle();
        }
    }

    public void addObserver(NodeObserver observer) {
        observers.add(observer);
    }

    /** Tells each observer something, on the stack's thread. */
    public void tellObservers(Consumer<NodeObserver> news) {
        observers.forEach(observer -> tell(observer, news));
    }

    /** An observer's fault must harm neither the layer whose event it was told, nor the other observers. */
    public void tell(NodeObserver observer, Consumer<NodeObserver> news) {
        try {
            news.accept(observer);
        } catch (RuntimeException | Error e) {
            MemoryShortage.escalate(e);
            faults.record(name + " observer", e);
        }
    }

    public boolean isOwnThread() {
        return loop.inEventLoop();
    }

    /** Waits a while for the state file, the records and the log. The stack's thread must not call this. */
    public void settle() {
        store.flush(PATIENCE);
        disk.flush(PATIENCE);
        log.settle(LOG_WAIT);
    }

    @Override
    public void log(Consumer<String> logger, String line) {
        log.println(line, logger);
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
        Future<?> scheduled = loop.schedule(loop.loud(task), TimeUnit.NANOSECONDS.convert(delay), TimeUnit.NANOSECONDS);
        return () -> scheduled.cancel(false);
    }

    @Override
    public void execute(Runnable task) {
        loop.execute(task);
    }

    @Override
    public Scheduler scheduler() {
        return scheduler;
    }

    @Override
    public RandomGenerator newRandom() {
        return new SplittableRandom(secureRandom.nextLong());
    }

    @Override
    public SecureRandom secureRandom() {
        return secureRandom;
    }

    @Override
    public byte[] lastingSecret(String secretName, Function<Path, byte[]> keeper) {
        return keeper.apply(store.fileFor(secretName + ".key"));
    }

    @Override
    public OptionalLong load(String key) {
        return store.load(key);
    }

    @Override
    public void store(String key, long value) {
        store.store(key, value);
    }

    @Override
    public RecordStore records(Context context) {
        return disk.open(context, store.fileFor(context.scope() + ".jsonl"));
    }

    @Override
    public Device openDevice(Context context, DeviceSpec spec, Driver driver, DeviceListener listener) {
        return driver.open(context, loop, listener);
    }

    @Override
    public void publish(Event event) {
        tellObservers(observer -> observer.published(nodeName, event));
        switch (event.kind()) {
            case OUTPUT -> output.accept(event.text());
            case WARNING -> log.println(name + " " + event.scope() + ": " + event.text());
            case NOTE -> {
                if (LOG.isDebugEnabled()) {
                    log(LOG::debug, name + " " + event.scope() + ": " + event.text());
                }
            }
        }
    }

    @Override
    public void fault(Scope scope, RuntimeException exception) {
        faults.record(name + " " + scope, exception);
    }
}

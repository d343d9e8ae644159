package io.pixstack.sim.kit;

import io.pixstack.api.Context;
import io.pixstack.api.Counter;
import io.pixstack.api.Environment;
import io.pixstack.api.Event;
import io.pixstack.api.NetworkStack;
import io.pixstack.sim.SimulatedEnvironment;
import io.pixstack.sim.VirtualTime;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.UnaryOperator;

/** An empty stack in virtual time, for a test to put layers in. */
public final class TestStack {
    private final VirtualTime time;
    private final NetworkStack stack;
    private final List<Event> events = new ArrayList<>();
    private final List<TestDevice> devices = new ArrayList<>();

    /** Makes a stack with a clock of its own. */
    public TestStack() {
        this(new VirtualTime(), 1);
    }

    /** Makes a stack that shares a clock with others. */
    public TestStack(VirtualTime time, long seed) {
        this(time, seed, UnaryOperator.identity());
    }

    /** Makes a stack that sees its environment through a wrapper, such as one whose clock runs on during an event. */
    public TestStack(VirtualTime time, long seed, UnaryOperator<Environment> wrapper) {
        this.time = time;
        SimulatedEnvironment environment = new SimulatedEnvironment(time, seed)
                .onEvent(events::add)
                .setDevices((context, spec, listener) -> {
                    TestDevice device = new TestDevice(spec, listener);
                    devices.add(device);
                    return device;
                });
        stack = new NetworkStack("test", wrapper.apply(environment));
    }

    public NetworkStack stack() {
        return stack;
    }

    public Context context() {
        return stack.context();
    }

    public VirtualTime time() {
        return time;
    }

    public void advance(Duration duration) {
        time.advance(duration);
    }

    /** Returns the devices that layers have opened, in order. */
    public List<TestDevice> devices() {
        return List.copyOf(devices);
    }

    /** Returns the notes, warnings and output so far. */
    public List<Event> events() {
        return List.copyOf(events);
    }

    /**
     * Returns a counter, named as in {@code arp.requests-sent}, summed over the interfaces.
     *
     * @throws IllegalArgumentException if there is none, so that a misspelt name cannot pass as zero
     */
    public long count(String name) {
        return stack.counters().stream()
                .filter(counter -> qualifiedName(counter).equals(name))
                .mapToLong(Counter::value)
                .reduce(Long::sum)
                .orElseThrow(() -> new IllegalArgumentException("no counter is named " + name));
    }

    /** Returns the drops so far, by reason. */
    public Map<String, Long> drops() {
        Map<String, Long> drops = new TreeMap<>();
        for (Counter counter : stack.counters()) {
            if (counter.isDrop() && counter.value() > 0) {
                drops.merge(qualifiedName(counter), counter.value(), Long::sum);
            }
        }
        return drops;
    }

    private static String qualifiedName(Counter counter) {
        return counter.scope().layer() + "." + counter.name();
    }
}

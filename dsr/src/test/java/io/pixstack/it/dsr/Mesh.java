package io.pixstack.it.dsr;

import static org.assertj.core.api.Assertions.assertThat;

import io.pixstack.api.Controls;
import io.pixstack.api.LinkTiming;
import io.pixstack.api.Message;
import io.pixstack.api.Participants;
import io.pixstack.api.Protocol;
import io.pixstack.api.Receiver;
import io.pixstack.api.Trace;
import io.pixstack.api.Traces;
import io.pixstack.api.TransmitFeedback;
import io.pixstack.api.address.Address;
import io.pixstack.api.address.NoAddress;
import io.pixstack.api.config.Options;
import io.pixstack.api.plugin.Table;
import io.pixstack.dsr.DSRModule;
import io.pixstack.sim.VirtualTime;
import io.pixstack.sim.kit.TestLink;
import io.pixstack.sim.kit.TestStack;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.function.BiPredicate;
import java.util.stream.IntStream;

/** Numbered nodes on a broadcast medium with no collisions, in which a test decides exactly what is lost. */
final class Mesh<A extends Address> {
    static final LinkTiming WIRE = new LinkTiming(2_000_000, 0, Duration.ZERO, Duration.ZERO, 1);
    static final LinkTiming RADIO = new LinkTiming(1200, 0, Duration.ofMillis(400), Duration.ofMillis(400), 1);

    record Frame(int from, Duration time, Message message) {
        boolean carries(Parcel parcel) {
            return Traces.each(message.trace()).contains(parcel);
        }
    }

    /** A payload that a test sent, and what became of it. */
    static final class Parcel implements Trace {
        final List<Integer> deliveredTo = new ArrayList<>();
        final List<String> drops = new ArrayList<>();
        /** Each run of a node that was given it. */
        final List<TestStack> receivers = new ArrayList<>();

        byte[] bytes;
        boolean handedBack;

        @Override
        public void dropped(String reason) {
            drops.add(reason);
        }
    }

    final VirtualTime time = new VirtualTime();
    final List<Frame> frames = new ArrayList<>();
    /** Decides whether a node misses a frame. */
    BiPredicate<Frame, Integer> loses = (frame, listener) -> false;

    int longestFrame = 1500;
    Duration delay = Duration.ZERO;
    /** Whether a sender is told if any neighbour got its frame. Set it before the nodes start. */
    boolean linkAcknowledges;

    private final Plug<A> plug;
    private final LinkTiming timing;
    private final Options options;
    private final Map<Integer, TestStack> stacks = new TreeMap<>();
    private final Map<Integer, TestLink<NoAddress>> links = new TreeMap<>();
    private final Map<Integer, Plug.Built<A>> tops = new TreeMap<>();
    private final Set<List<Integer>> hears = new HashSet<>();
    private final List<Parcel> sent = new ArrayList<>();
    private final List<TestStack> everyRun = new ArrayList<>();
    private final SplittableRandom random;

    Mesh(Plug<A> plug, LinkTiming timing, Options options, long seed) {
        this.plug = plug;
        this.timing = timing;
        this.options = options;
        this.random = new SplittableRandom(seed);
    }

    /** Lets each node hear the one before and the one after it, starting those that are new. */
    Mesh<A> line(int... nodes) {
        for (int i = 1; i < nodes.length; i++) {
            oneWay(nodes[i - 1], nodes[i]).oneWay(nodes[i], nodes[i - 1]);
        }
        return this;
    }

    Mesh<A> oneWay(int from, int to) {
        hears.add(List.of(from, to));
        IntStream.of(from, to).filter(node -> !stacks.containsKey(node)).forEach(this::start);
        return this;
    }

    void cut(int a, int b) {
        hears.remove(List.of(a, b));
        hears.remove(List.of(b, a));
    }

    void start(int node) {
        TestStack stack = new TestStack(time, random.nextLong());
        TestLink<NoAddress> link = new TestLink<>(NoAddress.TYPE)
                .answer(Controls.MTU, longestFrame)
                .answer(Controls.TIMING, timing)
                .answer(
                        Controls.FEEDBACK,
                        linkAcknowledges ? TransmitFeedback.Level.DELIVERY : TransmitFeedback.Level.NONE)
                .handle(Controls.PROTOCOL_NUMBER, type -> 0)
                .onPush(pushed -> transmit(new Frame(node, time.elapsed(), pushed.message())));
        Plug.Built<A> top = plug.build(stack.stack(), node, link, options);
        top.top().xOpenEnable(Plug.NUMBER, new Receiver<>() {
            @Override
            public void xDemux(Participants<A> ends, Message message) {
                if (message.trace() instanceof Parcel parcel) {
                    assertThat(message.toBytes()).isEqualTo(parcel.bytes);
                    parcel.deliveredTo.add(node);
                    parcel.receivers.add(stack);
                }
            }

            @Override
            public void undeliverable(Participants<A> ends, Message message) {
                // IP hands back what an ICMP error quotes, which has no trace.
                sent.stream()
                        .filter(parcel -> Arrays.equals(parcel.bytes, message.toBytes()))
                        .forEach(parcel -> parcel.handedBack = true);
            }
        });
        stacks.put(node, stack);
        everyRun.add(stack);
        links.put(node, link);
        tops.put(node, top);
    }

    void stop(int node) {
        stacks.get(node).stack().close();
        links.remove(node);
    }

    Parcel send(int from, int to) {
        return send(from, plug.address(to), 20);
    }

    Parcel send(int from, A to, int size) {
        Parcel parcel = new Parcel();
        parcel.bytes = new byte[size];
        random.nextBytes(parcel.bytes);
        sent.add(parcel);
        top(from)
                .xOpen(new Participants<>(plug.address(from), to, Plug.NUMBER))
                .xPush(Message.of(parcel.bytes).setTrace(parcel));
        return parcel;
    }

    /** Sends a payload, and waits until nothing more will happen. */
    Parcel sendAndSettle(int from, int to) {
        Parcel parcel = send(from, to);
        settle();
        return parcel;
    }

    /** Runs until no timer is left. DSR sends nothing of its own accord, so that moment always comes. */
    void settle() {
        assertThat(time.advanceUntil(() -> time.pendingTasks() == 0, Duration.ofHours(2)))
                .as("the mesh falls silent")
                .isTrue();
    }

    void inject(int node, Message frame) {
        links.get(node).inject(Participants.NONE, frame);
    }

    Protocol<A> top(int node) {
        return tops.get(node).top();
    }

    DSRModule<A> dsr(int node) {
        return tops.get(node).dsr();
    }

    int mtu() {
        return tops.values().iterator().next().mtu();
    }

    void makeGateway(int node, int outsider) {
        plug.makeGateway(stacks.get(node).stack(), dsr(node), outsider);
    }

    List<List<Object>> rows(int node, String name) {
        Table table = DSRModule.TABLES.stream()
                .filter(each -> each.name().equals(name))
                .findFirst()
                .orElseThrow();
        return dsr(node).xControl(table.rows()).orElseThrow();
    }

    boolean hasPath(int from, int to, boolean twoWayLinksOnly) {
        Set<Integer> reached = new HashSet<>(Set.of(from));
        for (int round = 0; round < stacks.size(); round++) {
            for (List<Integer> link : hears) {
                if (reached.contains(link.get(0))
                        && (!twoWayLinksOnly || hears.contains(List.of(link.get(1), link.get(0))))) {
                    reached.add(link.get(1));
                }
            }
        }
        return reached.contains(to);
    }

    long count(int node, String counter) {
        return stacks.get(node).count("dsr." + counter);
    }

    long countOf(int node, String layerAndCounter) {
        return stacks.get(node).count(layerAndCounter);
    }

    long total(String counter) {
        return everyRun.stream()
                .mapToLong(stack -> stack.count("dsr." + counter))
                .sum();
    }

    Map<String, Long> drops(int node) {
        return stacks.get(node).drops();
    }

    /** Returns the nodes that transmitted a payload, in order, without repeats. */
    List<Integer> carriers(Parcel parcel) {
        return frames.stream()
                .filter(frame -> frame.carries(parcel))
                .map(Frame::from)
                .distinct()
                .toList();
    }

    List<String> history(Parcel parcel) {
        return frames.stream()
                .filter(frame -> frame.carries(parcel))
                .map(frame -> "%n%s %d %s".formatted(frame.time(), frame.from(), frame.message()))
                .toList();
    }

    private void transmit(Frame frame) {
        frames.add(frame);
        time.schedule(timing.airtime(frame.message().length()).dividedBy(4).plus(delay), () -> {
            boolean heard = false;
            for (int listener : List.copyOf(links.keySet())) {
                if (hears.contains(List.of(frame.from(), listener)) && !loses.test(frame, listener)) {
                    inject(listener, frame.message());
                    heard = true;
                }
            }
            if (linkAcknowledges && frame.message().feedback() != null) {
                frame.message()
                        .feedback()
                        .report(heard ? TransmitFeedback.Outcome.DELIVERED : TransmitFeedback.Outcome.UNREACHABLE);
            }
        });
    }
}

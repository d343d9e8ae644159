package io.pixstack.sim.kit;

import io.pixstack.api.Control;
import io.pixstack.api.Message;
import io.pixstack.api.NetworkStack;
import io.pixstack.api.device.Device;
import io.pixstack.api.device.DeviceListener;
import io.pixstack.api.util.Text;
import io.pixstack.sim.SimulatedEnvironment;
import io.pixstack.sim.VirtualTime;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.Consumer;

/** Two stacks, back to back, that follow one script. With the same layers, every run is the same. */
final class StackPair {
    /** When the cut copies of a frame arrive, compared with the frame itself. */
    enum Cuts {
        NEVER,
        BEFORE,
        AFTER
    }

    private static final int ROUNDS = 15;
    private static final int STEPS_IN_ROUND = 3;
    static final int STEPS = ROUNDS * STEPS_IN_ROUND;

    private static final int FIRST_ONE_WAY_ROUND = 5;
    private static final int LOSSY_ROUND = 10;
    private static final int ROUND_WITHOUT_CARRIER = 12;
    private static final Duration ROUND = Duration.ofSeconds(8);
    private static final Duration CROSSING = Duration.ofMillis(1);
    private static final List<Integer> SIZES = List.of(1, 40, 150);
    /** Answers to cut frames are cut in their turn, so there must be a limit. */
    private static final int MOST_CUT_OF_ONE_LENGTH = 8;

    /** Longer than any layer should take to give up on a message. */
    private static final Duration SETTLING = Duration.ofMinutes(30);

    private static final int MOST_FRAMES = 200_000;

    private final StackContract contract;
    private final BiConsumer<Message, Consumer<Message>> lender;
    private final VirtualTime time = new VirtualTime();
    private final List<Side> sides = List.of(new Side(0), new Side(1));
    private final List<String> transcript = new ArrayList<>();
    private Cuts cuts = Cuts.NEVER;
    private boolean losing;
    private boolean losesOneWay;
    private int round;
    private Runnable eachRound = () -> {};
    private Consumer<Message> marker = message -> {};
    private int crossing;

    StackPair(StackContract contract, BiConsumer<Message, Consumer<Message>> lender) {
        this.contract = contract;
        this.lender = lender;
        for (Side side : sides) {
            side.sender = contract.assemble(side.stack, side.number, side::receive);
        }
    }

    StackPair cutting(Cuts when) {
        cuts = when;
        return this;
    }

    /** Also loses one side's frames in some rounds, so that data arrives and its acknowledgement does not. */
    StackPair losingOneWay() {
        losesOneWay = true;
        return this;
    }

    /** Has the script's messages marked before they are sent. */
    StackPair marking(Consumer<Message> mark) {
        marker = mark;
        return this;
    }

    /** Adds a probe for each interface that both stacks have, which sends in every round. */
    List<LinkProbe<?>> probeLinks() {
        List<LinkProbe<?>> probes = LinkProbe.between(sides.get(0).stack, sides.get(1).stack);
        eachRound = () -> probes.forEach(LinkProbe::send);
        return probes;
    }

    /** Waits until every message has been delivered or given up. */
    void settle() {
        time.advance(SETTLING);
    }

    StackPair finish() {
        return play(STEPS);
    }

    StackPair play(int steps) {
        try {
            for (int step = 0; step < steps; step++) {
                switch (step % STEPS_IN_ROUND) {
                    case 0 -> beginRound(step / STEPS_IN_ROUND);
                    case 1 -> time.advance(CROSSING);
                    default -> time.advance(ROUND);
                }
            }
        } catch (RuntimeException e) {
            String when = cuts == Cuts.NEVER ? "" : " some time after cut input";
            throw new AssertionError("the layer threw an exception" + when + ": " + e, e);
        }
        return this;
    }

    void closeAndCheck() {
        sides.forEach(side -> side.stack.close());
        // Posted tasks cannot be cancelled, so they run before the timers are counted.
        time.advance(Duration.ZERO);
        int timers = time.pendingTasks() - crossing;
        if (timers > 0) {
            throw new AssertionError("a timer was left running after a close at " + Text.duration(time.elapsed()) + " ("
                    + timers + " in the two stacks); cancel each in close()");
        }
        if (sides.stream().flatMap(side -> side.devices.stream()).anyMatch(device -> !device.closed)) {
            throw new AssertionError("a device was left open; close it in close(), and add its layer to the stack");
        }
    }

    boolean hasReached(int side) {
        return !sides.get(side).deliveries.isEmpty();
    }

    /** Returns the most times that one side was given the same message. */
    int mostDeliveries() {
        return sides.stream().flatMap(side -> side.deliveries.values().stream()).reduce(0, Math::max);
    }

    List<String> drops(int side) {
        return sides.get(side).stack.counters().stream()
                .filter(counter -> counter.isDrop() && counter.value() > 0)
                .map(counter -> counter.scope().layer() + "." + counter.name() + " " + counter.value())
                .toList();
    }

    /** Returns every frame and every delivery, in order. */
    List<String> transcript() {
        return transcript;
    }

    private void beginRound(int number) {
        round = number;
        losing = round == LOSSY_ROUND || round == ROUND_WITHOUT_CARRIER;
        for (Side side : sides) {
            List.copyOf(side.devices).forEach(device -> device.setCarrier(round != ROUND_WITHOUT_CARRIER));
        }
        for (Side side : sides) {
            // Several at once make queues form.
            SIZES.forEach(size -> side.send(size));
        }
        eachRound.run();
    }

    private final class Side {
        final int number;
        final NetworkStack stack;
        final List<JoinedDevice> devices = new ArrayList<>();
        final Set<String> sent = new HashSet<>();
        Consumer<Message> sender = message -> {};
        /** How often each of the other side's messages has been delivered. */
        final Map<String, Integer> deliveries = new HashMap<>();

        Side(int number) {
            this.number = number;
            stack = new NetworkStack(
                    "side" + number,
                    new SimulatedEnvironment(time, number + 1L).setDevices((context, spec, listener) -> {
                        JoinedDevice device = new JoinedDevice(this, devices.size(), listener);
                        devices.add(device);
                        return device;
                    }));
        }

        boolean losesFrames() {
            return losing || (losesOneWay && round == FIRST_ONE_WAY_ROUND + 2 * number);
        }

        Side other() {
            return sides.get(1 - number);
        }

        void send(int size) {
            Message message = Message.allocate(size);
            for (int i = 0; i < size; i++) {
                message.setU8(i, 0x40 + 2 * round + number + i);
            }
            sent.add(hex(message));
            lender.accept(message, lent -> {
                marker.accept(lent);
                sender.accept(lent);
            });
        }

        void receive(Message message) {
            if (other().sent.contains(hex(message))) {
                deliveries.merge(hex(message), 1, Integer::sum);
            }
            transcript.add(number + " got " + hex(message));
        }
    }

    private final class JoinedDevice implements Device {
        private final Side side;
        private final int index;
        private final DeviceListener listener;
        private final Map<Integer, Integer> cutByLength = new HashMap<>();
        private boolean carrier;
        boolean closed;

        JoinedDevice(Side side, int index, DeviceListener listener) {
            this.side = side;
            this.index = index;
            this.listener = listener;
        }

        void setCarrier(boolean up) {
            if (carrier != up && !closed) {
                carrier = up;
                listener.carrierChanged(up);
            }
        }

        @Override
        public void send(int peer, Message frame) {
            Message copy = Message.of(frame.toBytes());
            transcript.add(side.number + " sent " + hex(copy));
            if (transcript.size() > MOST_FRAMES) {
                throw new AssertionError("the two sides answer each other without end");
            }
            List<JoinedDevice> others = side.other().devices;
            if (!side.losesFrames() && index < others.size()) {
                crossing++;
                time.schedule(CROSSING, () -> {
                    crossing--;
                    others.get(index).arrive(peer, copy);
                });
            }
        }

        @Override
        public <R> Optional<R> xControl(Control<R> control) {
            return Optional.empty();
        }

        @Override
        public void close() {
            closed = true;
        }

        private void arrive(int peer, Message frame) {
            if (closed || !carrier) {
                return;
            }
            if (cuts == Cuts.BEFORE) {
                injectCuts(peer, frame);
            }
            inject(peer, frame);
            if (cuts == Cuts.AFTER) {
                injectCuts(peer, frame);
            }
        }

        private void injectCuts(int peer, Message frame) {
            if (cutByLength.merge(frame.length(), 1, Integer::sum) > MOST_CUT_OF_ONE_LENGTH) {
                return;
            }
            for (int length = 0; length < frame.length(); length++) {
                Message cut = frame.copy(0, length);
                Message mended = cut.copy();
                contract.mend(mended);
                injectCut(peer, cut, frame);
                if (!Arrays.equals(cut.toBytes(), mended.toBytes())) {
                    injectCut(peer, mended, frame);
                }
            }
        }

        private void injectCut(int peer, Message cut, Message whole) {
            try {
                inject(peer, cut);
            } catch (RuntimeException e) {
                throw new AssertionError(
                        "the layer threw an exception on a frame cut from " + whole.length() + " bytes to "
                                + cut.length() + " [" + hex(cut) + "]; check length() first, and count a drop",
                        e);
            }
        }

        private void inject(int peer, Message frame) {
            lender.accept(frame, lent -> listener.received(peer, lent));
        }
    }

    private static String hex(Message message) {
        return HexFormat.of().formatHex(message.toBytes());
    }
}

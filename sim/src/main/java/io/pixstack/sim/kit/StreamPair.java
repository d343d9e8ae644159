package io.pixstack.sim.kit;

import io.pixstack.api.Message;
import io.pixstack.api.NetworkStack;
import io.pixstack.api.address.Address;
import io.pixstack.api.stream.ByteStream;
import io.pixstack.api.stream.StreamException;
import io.pixstack.api.stream.StreamHandler;
import io.pixstack.api.stream.StreamListener;
import io.pixstack.api.stream.StreamProtocol;
import io.pixstack.api.util.Text;
import io.pixstack.sim.SimulatedEnvironment;
import io.pixstack.sim.VirtualTime;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BooleanSupplier;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Two stacks, back to back, of which side 0 connects and side 1 listens. With the same layers, every run is the same. */
final class StreamPair {
    /** Decides what becomes of each frame. */
    interface Link {
        /** Returns the delay of each copy that arrives, for a frame from one side. */
        List<Duration> carry(int side);
    }

    static final int PORT = 7;
    static final Duration CROSSING = Duration.ofMillis(10);
    static final List<Duration> ARRIVES = List.of(CROSSING);
    static final List<Duration> LOST = List.of();

    /** Long enough for the slowest radio. */
    private static final Duration PATIENCE = Duration.ofHours(12);

    private static final Duration SETTLING = Duration.ofMinutes(30);
    private static final int MOST_FRAMES = 1_000_000;

    final VirtualTime time = new VirtualTime();
    Link link = side -> ARRIVES;
    int frames;

    private final StreamContract contract;
    private final List<Side> sides = new ArrayList<>();
    private final List<StreamProbe> clients = new ArrayList<>();
    private final List<StreamProbe> servers = new ArrayList<>();
    private int crossing;

    StreamPair(StreamContract contract) {
        this.contract = contract;
        sides.add(new Side(0, 1));
        sides.add(new Side(1, 2));
        sides.forEach(Side::start);
        time.advance(Duration.ofSeconds(1));
    }

    static void check(boolean holds, String otherwise) {
        if (!holds) {
            throw new AssertionError(otherwise);
        }
    }

    NetworkStack stack(int side) {
        return sides.get(side).stack;
    }

    StreamProtocol<?> protocol(int side) {
        return sides.get(side).protocol;
    }

    /** Replaces a side's stack by a new one, without a word to the other side. */
    void restart(int side) {
        Link before = link;
        link = from -> LOST;
        stack(side).close();
        link = before;
        sides.set(side, new Side(side, 3));
        sides.get(side).start();
    }

    StreamListener listen() {
        return listen(probe -> probe);
    }

    /** Listens, and lets the acceptor prepare each probe. */
    StreamListener listen(Function<StreamProbe, StreamProbe> acceptor) {
        return listen(protocol(1), stream -> {
            StreamProbe probe = probe("the server", 1).attach(() -> stream);
            servers.add(probe);
            return acceptor.apply(probe);
        });
    }

    StreamProbe connect() {
        StreamProbe probe = probe("the client", 0);
        clients.add(probe);
        return probe.attach(() -> connect(protocol(0), probe));
    }

    /** Connects, and waits until both ends have opened. */
    StreamProbe open() {
        int before = servers.size();
        StreamProbe client = connect();
        await("both ends to open", () -> client.opened && servers.size() > before && server().opened);
        return client;
    }

    /** Returns the end that was accepted last. */
    StreamProbe server() {
        check(!servers.isEmpty(), "no connection was accepted; " + this);
        return servers.get(servers.size() - 1);
    }

    int accepted() {
        return servers.size();
    }

    void await(String what, BooleanSupplier condition) {
        expect(time.advanceUntil(condition, PATIENCE), "waited " + Text.duration(PATIENCE) + " for " + what);
    }

    /** Waits for the last call of each end, which must be {@code closed}, with every byte read. */
    void awaitCleanEnd(StreamProbe client) {
        await("both ends' last calls", () -> client.hasEnded() && !servers.isEmpty() && server().hasEnded());
        expect(client.closed && server().closed, "both ends should be told closed");
        expect(client.read == server().written && server().read == client.written, "every byte should arrive");
    }

    void awaitFailure(StreamProbe end, StreamException.Reason... reasons) {
        await("the last call of " + end.name, end::hasEnded);
        expect(
                end.failure != null && List.of(reasons).contains(end.failure.reason()),
                end.name + " should fail with "
                        + Stream.of(reasons).map(Enum::name).collect(Collectors.joining(" or ")));
    }

    /** Lets anything happen that is still to come. */
    void settle() {
        time.advance(SETTLING);
    }

    /** Returns how many timers the stacks have running. */
    int timers() {
        // Posted tasks cannot be cancelled, so they run before the timers are counted.
        time.advance(Duration.ZERO);
        return time.pendingTasks() - crossing;
    }

    void expect(boolean holds, String otherwise) {
        check(holds, otherwise + ": " + this);
    }

    @Override
    public String toString() {
        return Stream.concat(clients.stream(), servers.stream())
                .map(StreamProbe::toString)
                .collect(Collectors.joining("; "));
    }

    private StreamProbe probe(String name, int side) {
        return new StreamProbe(name, side, protocol(1 - side).address().toString());
    }

    private <A extends Address> ByteStream connect(StreamProtocol<A> protocol, StreamHandler handler) {
        return protocol.connect(protocol.endpoint(protocol(1).address(), PORT), handler);
    }

    private static <A extends Address> StreamListener listen(
            StreamProtocol<A> protocol, Function<ByteStream, StreamHandler> acceptor) {
        return protocol.listen(protocol.localEndpoint(PORT), acceptor);
    }

    private final class Side {
        final int number;
        final List<TestDevice> devices = new ArrayList<>();
        final NetworkStack stack;
        final StreamProtocol<?> protocol;

        Side(int number, long seed) {
            this.number = number;
            SimulatedEnvironment environment = new SimulatedEnvironment(time, seed);
            stack = new NetworkStack("side" + number, environment.setDevices((context, spec, listener) -> {
                int index = devices.size();
                TestDevice device = new TestDevice(spec, listener);
                device.onSend(sent -> carry(index, sent.peer(), sent.frame()));
                devices.add(device);
                return device;
            }));
            protocol = contract.assemble(stack, number);
        }

        void start() {
            devices.forEach(device -> device.setCarrier(true));
        }

        private void carry(int index, int peer, Message frame) {
            check(++frames < MOST_FRAMES, "the two sides answer each other without end");
            Message bytes = Message.of(frame.toBytes());
            for (Duration delay : link.carry(number)) {
                crossing++;
                time.schedule(delay, () -> {
                    crossing--;
                    List<TestDevice> others = sides.get(1 - number).devices;
                    if (index < others.size() && !others.get(index).isClosed()) {
                        others.get(index).inject(peer, bytes);
                    }
                });
            }
        }
    }
}

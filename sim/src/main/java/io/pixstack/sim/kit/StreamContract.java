package io.pixstack.sim.kit;

import static io.pixstack.api.stream.StreamException.Reason.REFUSED;
import static io.pixstack.api.stream.StreamException.Reason.RESET;
import static io.pixstack.api.stream.StreamException.Reason.STOPPED;
import static io.pixstack.api.stream.StreamException.Reason.TIMED_OUT;
import static io.pixstack.api.stream.StreamException.Reason.TOO_MANY;
import static io.pixstack.api.stream.StreamException.Reason.UNREACHABLE;
import static io.pixstack.sim.kit.StreamPair.ARRIVES;
import static io.pixstack.sim.kit.StreamPair.CROSSING;
import static io.pixstack.sim.kit.StreamPair.LOST;
import static io.pixstack.sim.kit.StreamPair.PORT;
import static io.pixstack.sim.kit.StreamPair.check;

import io.pixstack.api.Context;
import io.pixstack.api.NetworkStack;
import io.pixstack.api.Operation;
import io.pixstack.api.Protocol;
import io.pixstack.api.address.Address;
import io.pixstack.api.address.NoAddress;
import io.pixstack.api.config.BadInputException;
import io.pixstack.api.stream.ByteStream;
import io.pixstack.api.stream.StreamControls;
import io.pixstack.api.stream.StreamListener;
import io.pixstack.api.stream.StreamProtocol;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;

/**
 * The JUnit tests that every {@link StreamProtocol} must pass. It need have no ports and no half-close, may allow one
 * connection to a peer, and may be slow.
 *
 * <p>Two stacks run in virtual time. Their devices are joined back to back, in the order in which they were opened.
 * Every test also checks each byte that is read, and that a handler's calls come in their order, never from inside a
 * method of its stream, and not after the last.
 */
public abstract class StreamContract {
    private static final int SHORT = 100;
    private static final int SEVERAL_PACKETS = 4_000;
    private static final int LONG = 40_000;

    /** A stream that takes this much for a reader that has stopped has no bound. */
    private static final int UNBOUNDED = 32 << 20;

    protected StreamContract() {}

    /**
     * Puts the protocol in an empty stack, with whatever it needs below it, and returns it. It is called many times.
     *
     * @param side 0 or 1, for choosing addresses
     */
    protected abstract StreamProtocol<?> assemble(NetworkStack stack, int side);

    /** Returns whether the protocol is meant for networks that reorder and duplicate, and not only for links that lose. */
    protected boolean toleratesReordering() {
        return false;
    }

    /** Returns whether a layer below repeats lost frames, so that the protocol itself need not. */
    protected boolean isRepairedBelow() {
        return false;
    }

    /** Returns a bottom layer that sends each message as one frame. Its MTU is 1500, and IP can run on it. */
    protected static Protocol<NoAddress> wire(Context context) {
        return new Wire(context).carryingIP();
    }

    @Test
    public final void isFoundByNameAndReadsItsEndpoints() {
        StreamPair pair = new StreamPair(this);
        StreamProtocol<?> protocol = pair.protocol(0);
        check(
                StreamProtocol.find(pair.stack(0), protocol.name()).isPresent(),
                "the stack does not offer " + protocol.name() + "; answer StreamProtocol.QUERY");
        Address endpoint = protocol.endpoint(pair.protocol(1).address(), PORT);
        check(protocol.parse(endpoint.toString()).equals(endpoint), "parse does not read back " + endpoint);
        for (String wrong : List.of("", "not an endpoint!")) {
            refuses(BadInputException.class, "parse(\"" + wrong + "\")", () -> protocol.parse(wrong));
        }
    }

    @Test
    public final void opensAtBothEnds() {
        StreamPair pair = new StreamPair(this);
        Address listening = pair.listen().local();
        check(listening.equals(pair.protocol(1).localEndpoint(PORT)), "the listener says that it is at " + listening);
        ByteStream client = pair.open().stream();
        ByteStream server = pair.server().stream();
        check(
                client.local().equals(server.remote()) && client.remote().equals(server.local()),
                "the client joins " + client.local() + " to " + client.remote() + ", but the server joins "
                        + server.local() + " to " + server.remote());
        check(client.read(ByteBuffer.allocate(1)) == 0, "read must return 0 when nothing is waiting");
        pair.settle();
        pair.expect(!pair.server().hasEnded() && pair.accepted() == 1, "an idle connection should stay open");
    }

    @Test
    public final void deliversWhatWasWrittenBeforeItOpened() {
        StreamPair pair = new StreamPair(this);
        pair.listen(StreamProbe::closeAtEnd);
        StreamProbe client = pair.connect().send(SHORT);
        pair.expect(client.written == SHORT, "write should take bytes before the stream has opened");
        client.close();
        pair.awaitCleanEnd(client);
    }

    @Test
    public final void deliversEveryByteOnceAndInOrderThroughLoss() {
        for (int seed = 0; seed < 5; seed++) {
            Random random = new Random(seed);
            StreamPair pair = new StreamPair(this);
            pair.link = side -> {
                if (random.nextInt(12) == 0) {
                    return LOST;
                }
                Duration late = CROSSING.multipliedBy(2L + random.nextInt(5));
                return switch (toleratesReordering() ? random.nextInt(12) : -1) {
                    case 0 -> List.of(late);
                    case 1 -> List.of(CROSSING, late);
                    default -> ARRIVES;
                };
            };
            converse(pair, LONG);
        }
    }

    /** That includes the frames that open and close the stream. */
    @Test
    public final void survivesTheLossOfAnyOneFrame() {
        int frames = converse(new StreamPair(this), SEVERAL_PACKETS);
        for (int frame = 1; frame <= frames; frame++) {
            int victim = frame;
            AtomicInteger sent = new AtomicInteger();
            StreamPair pair = new StreamPair(this);
            pair.link = side -> sent.incrementAndGet() == victim ? LOST : ARRIVES;
            try {
                converse(pair, SEVERAL_PACKETS);
            } catch (AssertionError e) {
                throw new AssertionError("with frame " + victim + " of " + frames + " lost, " + e.getMessage(), e);
            }
        }
    }

    @Test
    public final void aReaderThatStopsMakesTheWriterWait() {
        StreamPair pair = new StreamPair(this);
        pair.listen(server -> server.stopReading().closeAtEnd());
        StreamProbe client = pair.open().send(UNBOUNDED);
        for (int before = -1; client.written > before; pair.settle()) {
            before = client.written;
        }
        pair.expect(client.isWaitingForRoom(), "the buffers should be bounded");
        pair.expect(!client.hasEnded(), "the writer should wait for as long as the peer answers");

        client.stopWriting();
        client.send(LONG).then(StreamProbe::close);
        pair.server().resumeReading();
        pair.awaitCleanEnd(client);
    }

    @Test
    public final void tellsOfEachArrivalOnce() {
        StreamPair pair = new StreamPair(this);
        pair.listen(StreamProbe::stopReading);
        StreamProbe client = pair.open();
        StreamProbe server = pair.server();
        for (int arrivals = 1; arrivals <= 2; arrivals++) {
            client.send(1);
            pair.settle();
            server.send(SHORT);
            pair.settle();
            pair.expect(
                    server.readableCalls == arrivals,
                    "readable was called " + server.readableCalls + " times for " + arrivals + " arrivals");
        }
        client.close();
        pair.await("readable to tell of the end", () -> server.readableCalls > 2);
        server.shutdownOutput();
        pair.settle();
        server.resumeReading();
        pair.awaitCleanEnd(client);
    }

    @Test
    public final void countsWhatIsUnacknowledged() {
        StreamPair pair = new StreamPair(this);
        pair.listen();
        StreamProbe client = pair.open().send(SHORT);
        pair.expect(client.stream().unacknowledged() == SHORT, "bytes just written should be unacknowledged");
        pair.await("the acknowledgement", () -> client.stream().unacknowledged() == 0);
        pair.settle();
        pair.expect(pair.server().read == SHORT, "what is acknowledged should have arrived");
    }

    @Test
    public final void shutdownEndsOneDirectionOrBoth() {
        StreamPair pair = new StreamPair(this);
        pair.listen();
        StreamProbe client = pair.open().send(LONG).then(StreamProbe::shutdownOutput);
        StreamProbe server = pair.server();
        pair.await("the server to read the END", () -> server.readEnd);
        pair.await("the client to be told delivered", () -> client.delivered);
        if (client.stream().canHalfClose()) {
            pair.settle();
            pair.expect(!client.readEnd && !client.hasEnded() && !server.hasEnded(), "one direction should stay open");
            server.send(LONG).then(StreamProbe::shutdownOutput);
        }
        pair.awaitCleanEnd(client);
        pair.settle();
    }

    /** Without half-close such bytes cannot arrive, and the writer must then not be told that all went well. */
    @Test
    public final void losesNothingSilentlyThatCrossesThePeersShutdown() {
        StreamPair pair = new StreamPair(this);
        pair.listen(StreamProbe::closeAtEnd);
        StreamProbe client = pair.open();
        StreamProbe server = pair.server();
        client.shutdownOutput();
        server.send(LONG);
        pair.await("both ends' last calls", () -> client.hasEnded() && server.hasEnded());
        pair.expect(!server.closed || client.read == server.written, "the server should not be told closed");
        pair.expect(server.closed || !client.stream().canHalfClose(), "the server should be told closed");
    }

    @Test
    public final void bothEndsMayCloseAtOnce() {
        StreamPair pair = new StreamPair(this);
        pair.listen();
        StreamProbe client = pair.open();
        pair.settle();
        client.close();
        pair.server().close();
        pair.awaitCleanEnd(client);
        for (StreamProbe end : List.of(client, pair.server())) {
            end.close();
            end.reset();
        }
        pair.settle();
    }

    @Test
    public final void refusesAWriteAfterTheOutputHasEnded() {
        List<Consumer<StreamProbe>> endings =
                List.of(StreamProbe::shutdownOutput, StreamProbe::close, StreamProbe::reset);
        for (Consumer<StreamProbe> ending : endings) {
            StreamPair pair = new StreamPair(this);
            pair.listen();
            StreamProbe client = pair.open();
            ending.accept(client);
            refuses(IllegalStateException.class, "a write after the end", () -> client.stream()
                    .write(ByteBuffer.allocate(1)));
        }
    }

    @Test
    public final void closingWithUnreadBytesResets() {
        StreamPair pair = new StreamPair(this);
        pair.listen(StreamProbe::stopReading);
        StreamProbe client = pair.open().send(SHORT);
        pair.settle();
        pair.server().close();
        pair.awaitFailure(client, RESET);
        pair.awaitFailure(pair.server(), RESET);
        pair.expect(!client.readEnd, "a reset should not read as the END");
    }

    @Test
    public final void bytesThatComeAfterACloseReset() {
        StreamPair pair = new StreamPair(this);
        pair.listen();
        StreamProbe client = pair.open();
        pair.settle();
        pair.server().close();
        client.send(SHORT).closeAtEnd();
        pair.awaitFailure(client, RESET);
        pair.await("the server's last call", pair.server()::hasEnded);
    }

    @Test
    public final void aResetFailsThePeerWhichCanStillReadWhatArrived() {
        StreamPair pair = new StreamPair(this);
        pair.listen(StreamProbe::stopReading);
        StreamProbe client = pair.open().send(SHORT);
        StreamProbe server = pair.server();
        pair.settle();
        client.reset();
        pair.awaitFailure(server, RESET);
        server.resumeReading();
        pair.expect(server.read == SHORT, "what arrived before a failure should still be read");
        pair.expect(!server.readEnd, "a reset should not read as the END");
        server.send(1);
        pair.settle();
    }

    /** A program may close its stack as soon as it is told delivered. */
    @Test
    public final void whatIsDeliveredCanBeReadToTheEndAfterTheWriterStops() {
        StreamPair pair = new StreamPair(this);
        pair.listen(StreamProbe::stopReading);
        StreamProbe client = pair.open().send(SHORT).then(StreamProbe::close);
        pair.await("the client to be told delivered", () -> client.delivered);
        pair.stack(0).close();
        pair.settle();
        StreamProbe server = pair.server();
        server.resumeReading();
        pair.expect(server.read == SHORT && server.readEnd, "the server should read every byte, and the END");
    }

    @Test
    public final void isRefusedWhereNothingListens() {
        StreamPair pair = new StreamPair(this);
        StreamProbe client = pair.connect().send(SHORT);
        pair.awaitFailure(client, REFUSED);
        client.resumeReading();
        pair.expect(!client.opened && !client.readEnd, "a refused stream should neither open nor read as the END");
        pair.settle();
    }

    @Test
    public final void anAcceptorMayResetTheStream() {
        StreamPair pair = new StreamPair(this);
        pair.listen(server -> {
            server.reset();
            return server;
        });
        pair.awaitFailure(pair.connect().send(SHORT), REFUSED, RESET);
        pair.settle();
    }

    @Test
    public final void aClosedListenerRefusesButItsStreamsGoOn() {
        StreamPair pair = new StreamPair(this);
        StreamListener listener = pair.listen(StreamProbe::closeAtEnd);
        refuses(BadInputException.class, "listening twice to one endpoint", pair::listen);
        refuses(
                BadInputException.class,
                "listening to another node's endpoint",
                () -> listenAt(pair.protocol(0), pair.protocol(1).address()));
        StreamProbe client = pair.open();
        listener.close();
        pair.awaitCleanEnd(client.send(SHORT).then(StreamProbe::close));
        pair.awaitFailure(pair.connect(), REFUSED);
        converse(pair, SHORT);
    }

    @Test
    public final void aSecondConnectionWorksOrFailsAndLeavesTheFirstAlone() {
        StreamPair pair = new StreamPair(this);
        pair.listen(StreamProbe::closeAtEnd);
        StreamProbe first = pair.open().send(SHORT);
        StreamProbe firstServer = pair.server();
        StreamProbe second = pair.connect().send(SEVERAL_PACKETS).then(StreamProbe::close);
        pair.await("the second connection's last call", second::hasEnded);
        if (second.opened) {
            pair.awaitCleanEnd(second);
        } else {
            pair.awaitFailure(second, TOO_MANY);
        }
        first.send(SHORT).then(StreamProbe::close);
        pair.await("the first connection's last call", () -> first.hasEnded() && firstServer.hasEnded());
        pair.expect(first.closed && firstServer.read == 2 * SHORT, "the first connection should go on");
    }

    @Test
    public final void givesUpOnAPeerThatNeverAnswers() {
        StreamPair pair = new StreamPair(this);
        pair.listen();
        pair.link = side -> LOST;
        pair.awaitFailure(pair.connect(), TIMED_OUT, UNREACHABLE);
        pair.settle();
    }

    @Test
    public final void givesUpOnAPeerThatVanishes() {
        for (int bytes : List.of(0, SHORT)) {
            StreamPair pair = new StreamPair(this);
            pair.listen();
            StreamProbe client = pair.open();
            pair.link = side -> LOST;
            pair.awaitFailure(client.send(bytes).then(StreamProbe::shutdownOutput), TIMED_OUT, UNREACHABLE);
            client.resumeReading();
            pair.expect(!client.delivered && !client.readEnd, "a broken stream should not look like a clean end");
            pair.expect(client.stream().unacknowledged() == bytes, "what was lost should stay unacknowledged");
            pair.settle();
        }
    }

    @Test
    public final void givesUpOnAStalledPeerThatVanishes() {
        StreamPair pair = new StreamPair(this);
        pair.listen(StreamProbe::stopReading);
        StreamProbe client = pair.open().send(UNBOUNDED);
        pair.settle();
        pair.link = side -> LOST;
        pair.awaitFailure(client, TIMED_OUT, UNREACHABLE);
    }

    @Test
    public final void failsWhenThePeerHasForgottenIt() {
        StreamPair pair = new StreamPair(this);
        pair.listen();
        StreamProbe client = pair.open();
        pair.settle();
        pair.restart(1);
        pair.listen();
        pair.awaitFailure(client.send(SHORT), RESET);
    }

    @Test
    public final void aHandlerMayResetFromInsideAnyCall() {
        for (int side = 0; side < 2; side++) {
            for (int call = 1; call <= 8; call++) {
                AtomicInteger callsLeft = new AtomicInteger(call);
                Consumer<StreamProbe> resetting = end -> {
                    if (callsLeft.decrementAndGet() == 0) {
                        end.reset();
                    }
                };
                Consumer<StreamProbe> inServer = side == 1 ? resetting : end -> {};
                StreamPair pair = new StreamPair(this);
                pair.listen(server -> server.inEachCall(inServer).closeAtEnd());
                StreamProbe client = pair.connect().inEachCall(side == 0 ? resetting : end -> {});
                client.send(SEVERAL_PACKETS).then(StreamProbe::close);
                pair.settle();
                pair.expect(
                        side == 0 ? pair.accepted() == 0 || pair.server().hasEnded() : client.hasEnded(),
                        "the other end should get its last call");
            }
        }
    }

    /** The stacks are closed after each frame of a conversation in turn. */
    @Test
    public final void closingTheStackFailsItsStreamsAndLeavesNoTimer() {
        int frames = converse(new StreamPair(this), SEVERAL_PACKETS);
        for (int frame = 0; frame <= frames; frame++) {
            StreamPair pair = new StreamPair(this);
            int last = pair.frames + frame;
            StreamProbe client = beginConversation(pair, SEVERAL_PACKETS);
            pair.await("frame " + frame, () -> pair.frames >= last);
            List<StreamProbe> ends = pair.accepted() == 0 ? List.of(client) : List.of(client, pair.server());
            List<StreamProbe> open =
                    ends.stream().filter(end -> !end.hasEnded()).toList();
            pair.stack(0).close();
            pair.stack(1).close();
            for (StreamProbe end : open) {
                pair.expect(end.hasEnded(), end.name + " should get its last call from inside the stack's close()");
                pair.expect(
                        end.failure == null ? end.delivered : end.failure.reason() == STOPPED,
                        end.name + " should fail with STOPPED");
            }
            pair.expect(pair.timers() == 0, "a timer was left running after the stacks closed");
        }
    }

    @Test
    public final void aStreamThatHasEndedLeavesNoTimer() {
        StreamPair pair = new StreamPair(this);
        pair.listen(StreamProbe::closeAtEnd);
        int[] timers = new int[2];
        for (int round = 0; round < timers.length; round++) {
            for (int i = 0; i < 3; i++) {
                pair.awaitCleanEnd(pair.open().send(SHORT).then(StreamProbe::close));
                pair.open().send(SHORT).reset();
                pair.awaitFailure(pair.server(), RESET);
            }
            pair.settle();
            timers[round] = pair.timers();
        }
        check(timers[1] <= timers[0], "each stream leaves a timer running after it has ended");
    }

    /** A protocol need not have any of them. */
    @Test
    public final void itsControlsDoWhatTheySay() {
        StreamPair pair = new StreamPair(this);
        pair.listen();
        StreamProbe client = pair.connect();
        AtomicInteger sent = new AtomicInteger();
        AtomicInteger received = new AtomicInteger();
        Optional<Integer> segment = client.control(StreamControls.LIMIT_SEGMENT.with(SHORT));
        Optional<Integer> window = client.control(StreamControls.LIMIT_WINDOW.with(2 * SHORT));
        Optional<Boolean> watchesSent = client.control(StreamControls.WATCH_SENT.with(each -> sent.incrementAndGet()));
        pair.await("both ends to open", () -> client.opened && pair.accepted() > 0);
        StreamProbe server = pair.server();
        Optional<Boolean> watchesReceived =
                server.control(StreamControls.WATCH_RECEIVED.with(each -> received.incrementAndGet()));
        pair.settle();

        pair.link = side -> side == 0 ? ARRIVES : LOST;
        int before = pair.frames;
        client.send(SEVERAL_PACKETS);
        pair.time.advance(Duration.ofSeconds(5));
        pair.expect(pair.frames > before && server.read <= window.orElse(LONG), "LIMIT_WINDOW is " + window);
        pair.link = side -> ARRIVES;
        pair.await("every byte", () -> server.read == SEVERAL_PACKETS);
        int packets = segment.map(most -> SEVERAL_PACKETS / most).orElse(1);
        check(
                watchesSent.isEmpty() || sent.get() >= packets,
                "WATCH_SENT showed " + sent + " of " + packets + " packets");
        check(
                watchesReceived.isEmpty() || received.get() >= packets,
                "WATCH_RECEIVED showed " + received + " of " + packets + " packets");

        pair.settle();
        Optional<Long> repeats = client.control(StreamControls.RETRANSMISSIONS);
        AtomicInteger crossings = new AtomicInteger();
        pair.link = side -> crossings.incrementAndGet() <= 2 ? LOST : ARRIVES;
        client.send(1);
        pair.await("a byte that was lost", () -> server.read > SEVERAL_PACKETS);
        check(
                repeats.isEmpty()
                        || isRepairedBelow()
                        || !repeats.equals(client.control(StreamControls.RETRANSMISSIONS)),
                "RETRANSMISSIONS did not count a packet that was sent again");

        for (Operation<Boolean, Boolean> setting :
                List.of(StreamControls.SET_NO_DELAY, StreamControls.SET_DELAYED_ACKS, StreamControls.SET_KEEP_ALIVE)) {
            for (boolean value : List.of(false, true)) {
                check(client.control(setting.with(value)).orElse(value) == value, setting + " did not take " + value);
            }
        }
    }

    @Test
    public final void keepAliveFindsThatAnIdlePeerHasGone() {
        StreamPair pair = new StreamPair(this);
        pair.listen();
        StreamProbe client = pair.connect();
        boolean probes =
                client.control(StreamControls.SET_KEEP_ALIVE.with(true)).orElse(false);
        pair.time.advance(Duration.ofHours(6));
        pair.expect(client.opened && !client.hasEnded(), "an idle connection should stay open while its peer answers");
        if (probes) {
            pair.link = side -> LOST;
            pair.awaitFailure(client, TIMED_OUT, UNREACHABLE);
        }
    }

    /** Has both ends write, and close when all has arrived. Returns how many frames that took. */
    private static int converse(StreamPair pair, int bytes) {
        int before = pair.frames;
        pair.awaitCleanEnd(beginConversation(pair, bytes));
        int frames = pair.frames - before;
        pair.settle();
        return frames;
    }

    private static StreamProbe beginConversation(StreamPair pair, int bytes) {
        pair.listen(server -> server.send(bytes).closeAtEnd());
        StreamProbe client = pair.connect().send(bytes);
        return client.inEachCall(end -> {
            if (end.read == bytes && end.written == bytes) {
                end.close();
            }
        });
    }

    private static <A extends Address> void listenAt(StreamProtocol<A> protocol, Address node) {
        protocol.listen(protocol.endpoint(node, PORT), stream -> new StreamProbe("a listener", 1, node.toString()));
    }

    private static void refuses(Class<? extends RuntimeException> type, String what, Runnable attempt) {
        try {
            attempt.run();
        } catch (RuntimeException e) {
            if (type.isInstance(e)) {
                return;
            }
            throw new AssertionError(what + " must throw " + type.getSimpleName() + ", and not " + e, e);
        }
        throw new AssertionError(what + " must throw " + type.getSimpleName());
    }
}

package io.pixstack.sim.kit;

import static java.util.Objects.requireNonNull;

import io.pixstack.api.Control;
import io.pixstack.api.ControlTable;
import io.pixstack.api.Message;
import io.pixstack.api.Timer;
import io.pixstack.api.address.Address;
import io.pixstack.api.stream.ByteStream;
import io.pixstack.api.stream.StreamControls;
import io.pixstack.api.stream.StreamException;
import io.pixstack.api.stream.StreamException.Reason;
import io.pixstack.api.stream.StreamHandler;
import io.pixstack.sim.kit.ToyStreams.Bug;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.Arrays;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** A stream of {@link ToyStreams}. One frame is unacknowledged at a time, and the end counts as a byte. */
final class ToyLink implements ByteStream {
    private static final int BUFFER = 1024;
    private static final int FRAME = 256;
    private static final int TRIES = 10;
    private static final Duration RETRY = Duration.ofSeconds(3);

    final int id;

    private final ToyStreams toy;
    private final Timer retry;
    private final Timer pause;
    private final ByteBuffer input;
    private final ByteBuffer output;
    private @Nullable StreamHandler handler;
    private int acknowledged;
    private int received;
    private int peersRoom = BUFFER;
    private int window = FRAME;
    private int tries;
    private boolean open;
    private boolean wantsRoom;
    private boolean shutDown;
    private boolean closed;
    private boolean delivered;
    private boolean endArrived;
    private boolean endRead;
    private boolean over;
    private boolean broken;
    private boolean silent;

    ToyLink(ToyStreams toy, int id) {
        this.toy = toy;
        this.id = id;
        retry = toy.context.timer(this::transmit);
        pause = toy.context.timer(this::proceed);
        input = ByteBuffer.allocate(BUFFER);
        output = ByteBuffer.allocate(has(Bug.UNBOUNDED_OUTPUT) ? 33 << 20 : BUFFER);
    }

    void connect(StreamHandler user, boolean free) {
        handler = user;
        if (free) {
            transmit();
        } else {
            toy.context.post(() -> fail(Reason.TOO_MANY));
        }
    }

    void accept(StreamHandler user) {
        handler = user;
        if (!over) {
            answer();
            opened();
        }
    }

    boolean isOver() {
        return over;
    }

    boolean isBroken() {
        return broken;
    }

    void receive(Message frame) {
        int kind = frame.getU8(0);
        if (kind >= ToyStreams.RESET) {
            fail(kind == ToyStreams.RESET ? Reason.RESET : Reason.REFUSED);
            return;
        }
        if (!open) {
            retry.cancel();
            opened();
        }
        if (kind != ToyStreams.OPEN && !over) {
            takeAcknowledgement(frame.getInt(9), frame.getInt(13));
        }
        boolean inOrder = frame.getInt(5) == received || has(Bug.TAKES_REPEATS);
        byte[] data = frame.pop(ToyStreams.HEADER).toBytes();
        boolean news = inOrder && !over && !endArrived && (data.length > 0 || kind == ToyStreams.END);
        if (news && closed && data.length > 0 && !has(Bug.DISCARDS_LATE)) {
            abort();
        } else if (news && data.length <= input.remaining()) {
            input.put(data);
            received += kind == ToyStreams.END ? 1 : data.length;
            endArrived = kind == ToyStreams.END;
        }
        if (!broken && (kind != ToyStreams.DATA || data.length > 0)) {
            answer();
        }
        boolean tell = news ? !(endArrived && has(Bug.SILENT_END)) : has(Bug.READABLE_AGAIN) && input.position() > 0;
        if (tell && !over && !closed) {
            handler().readable(this);
        }
        proceed();
    }

    void stop() {
        if (!over) {
            toy.send(ToyStreams.RESET, id);
        }
        if (has(Bug.POSTS_STOPPED)) {
            toy.context.post(() -> fail(Reason.STOPPED));
        } else {
            fail(Reason.STOPPED);
        }
    }

    void fail(Reason reason) {
        if (!over || (has(Bug.TWO_LAST_CALLS) && !silent)) {
            end();
            broken = true;
            input.position(has(Bug.FAILURE_DISCARDS_INPUT) ? 0 : input.position());
            output.position(has(Bug.FAILURE_FORGETS_OUTPUT) ? 0 : output.position());
            endArrived = (endArrived && !has(Bug.FAILURE_HIDES_THE_END)) || has(Bug.FAILURE_READS_AS_END);
            String peer = has(Bug.FAILURE_NAMES_NOBODY) ? "the peer" : remote().toString();
            handler().failed(this, new StreamException(reason, "the link to " + peer + " is down"));
        }
    }

    private void opened() {
        open = true;
        tries = 0;
        handler().opened(this);
    }

    private void takeAcknowledgement(int next, int room) {
        int taken = next - acknowledged;
        if (taken > 0 || (room < BUFFER && !has(Bug.GIVES_UP_ON_A_STALLED_READER))) {
            tries = 0;
        }
        peersRoom = room;
        if (taken > 0) {
            acknowledged = next;
            retry.cancel();
            if (taken > output.position()) {
                endArrived |= !toy.halfCloses;
                deliver();
            } else {
                output.flip().position(taken).compact();
            }
        }
    }

    private void deliver() {
        if (!delivered) {
            delivered = true;
            retry.cancel();
            if (!has(Bug.NEVER_DELIVERED)) {
                handler().delivered(this);
            }
            if (endArrived && !closed && !over && !endRead) {
                handler().readable(this);
            }
        }
    }

    /** Takes whatever step is due. It runs only as an event of its own, or for a frame. */
    private void proceed() {
        if (closed && input.position() > 0 && !has(Bug.DISCARDS_UNREAD) && !has(Bug.DISCARDS_LATE)) {
            abort();
        }
        if (!over && endArrived && !toy.halfCloses) {
            if (output.position() > 0 && !has(Bug.CLOSED_DESPITE_LOST_BYTES)) {
                fail(Reason.RESET);
            } else {
                output.clear();
                deliver();
            }
        }
        if (!over && wantsRoom && output.hasRemaining() && !shutDown && !delivered && !has(Bug.NEVER_WRITABLE)) {
            wantsRoom = false;
            handler().writable(this);
        }
        if (!over && delivered && endArrived && (endRead || closed || has(Bug.CLOSED_BEFORE_THE_END_IS_READ))) {
            end();
            handler().closed(this);
        }
        if (!over
                && open
                && !delivered
                && !retry.isRunning()
                && !pause.isRunning()
                && (shutDown || output.position() > 0)) {
            transmit();
        }
    }

    private void transmit() {
        if (++tries > TRIES && !has(Bug.TRIES_FOR_EVER)) {
            fail(Reason.TIMED_OUT);
            return;
        }
        boolean ending = open && shutDown && (output.position() == 0 || has(Bug.END_OVERTAKES_DATA));
        int length = open && !ending ? Math.min(output.position(), Math.min(window, peersRoom)) : 0;
        int kind = length > 0 ? ToyStreams.DATA : ending ? ToyStreams.END : open ? ToyStreams.POLL : ToyStreams.OPEN;
        byte[] data = Arrays.copyOf(output.array(), length);
        Duration airtime = toy.send(kind, id, acknowledged, received, input.remaining(), data);
        pause.start(airtime);
        retry.start(ending && has(Bug.SENDS_THE_END_ONCE) ? Duration.ofDays(9) : airtime.plus(RETRY));
    }

    private void answer() {
        toy.send(ToyStreams.DATA, id, acknowledged, received, input.remaining(), new byte[0]);
    }

    private void abort() {
        if (!over) {
            toy.send(ToyStreams.RESET, id);
            fail(Reason.RESET);
        }
    }

    private void end() {
        over = true;
        retry.cancel();
        pause.cancel();
        if (has(Bug.LEAVES_A_TIMER)) {
            toy.context.schedule(Duration.ofDays(1), () -> {});
        }
    }

    private void proceedSoon() {
        if (has(Bug.CALLS_FROM_INSIDE)) {
            proceed();
        } else {
            toy.context.post(this::proceed);
        }
    }

    private boolean has(Bug bug) {
        return toy.bug == bug;
    }

    private StreamHandler handler() {
        return requireNonNull(handler);
    }

    @Override
    public Address local() {
        return toy.address();
    }

    @Override
    public Address remote() {
        return toy.peer();
    }

    @Override
    public int read(ByteBuffer into) {
        int length = Math.min(into.remaining(), input.position());
        into.put(input.array(), 0, length);
        input.flip().position(length).compact();
        if (length == 0 && input.position() == 0 && endArrived) {
            endRead = true;
            proceedSoon();
            return END;
        }
        return length;
    }

    @Override
    public int write(ByteBuffer from) {
        if (shutDown && !has(Bug.WRITES_AFTER_SHUTDOWN)) {
            throw new IllegalStateException("the output has ended");
        }
        int length = over || delivered ? 0 : Math.min(from.remaining(), output.remaining());
        wantsRoom = length < from.remaining();
        output.put(from.slice().limit(length));
        from.position(from.position() + length);
        proceedSoon();
        return length;
    }

    @Override
    public int unacknowledged() {
        return output.position();
    }

    @Override
    public boolean canHalfClose() {
        return toy.halfCloses;
    }

    @Override
    public void shutdownOutput() {
        shutDown = true;
        proceedSoon();
    }

    @Override
    public void close() {
        closed = true;
        shutdownOutput();
    }

    @Override
    public void reset() {
        shutDown = true;
        if (!over) {
            if (!has(Bug.SILENT_RESET)) {
                toy.send(ToyStreams.RESET, id);
            }
            if (has(Bug.CALLS_AFTER_RESET)) {
                toy.context.post(() -> fail(Reason.RESET));
                return;
            }
            end();
            broken = true;
            silent = true;
        }
    }

    @Override
    public <R> Optional<R> xControl(Control<R> control) {
        return new ControlTable()
                .handle(StreamControls.LIMIT_WINDOW, most -> {
                    window = has(Bug.FALSE_WINDOW_LIMIT) ? FRAME : Math.min(FRAME, most);
                    return Math.min(FRAME, most);
                })
                .xControl(control);
    }
}

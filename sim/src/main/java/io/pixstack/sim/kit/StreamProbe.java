package io.pixstack.sim.kit;

import static io.pixstack.sim.kit.StreamPair.check;
import static java.util.Objects.requireNonNull;

import io.pixstack.api.Control;
import io.pixstack.api.stream.ByteStream;
import io.pixstack.api.stream.StreamException;
import io.pixstack.api.stream.StreamHandler;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The user of one end of a stream. It goes on reading and writing only when it is told that it may, so a call that is
 * missing stalls it. It checks each byte, and each call against those before.
 */
final class StreamProbe implements StreamHandler {
    /** Neither is a round number, so that reads and writes straddle packets. */
    private static final int READ_SIZE = 701;

    private static final int WRITE_SIZE = 1999;

    final String name;

    /** The calls so far. */
    boolean opened;

    boolean delivered;
    boolean closed;
    int readableCalls;

    @Nullable
    StreamException failure;

    /** The bytes so far. */
    int written;

    int read;
    boolean readEnd;

    private final int side;
    private final String peer;
    private @Nullable ByteStream stream;
    private int toWrite;
    private boolean reading = true;
    private boolean wasRefusedRoom;
    private boolean outputEnded;
    private boolean inputEnded;
    private boolean wasReset;
    private @Nullable String inside;
    private Runnable afterWriting = () -> {};
    private Runnable atEnd = () -> {};
    private Runnable afterEachCall = () -> {};

    /** @param peer the address of the other node */
    StreamProbe(String name, int side, String peer) {
        this.name = name;
        this.side = side;
        this.peer = peer;
    }

    StreamProbe attach(Supplier<ByteStream> source) {
        inside = "connect";
        stream = source.get();
        inside = null;
        return this;
    }

    ByteStream stream() {
        return requireNonNull(stream);
    }

    boolean hasEnded() {
        return closed || failure != null;
    }

    boolean isWaitingForRoom() {
        return wasRefusedRoom;
    }

    StreamProbe send(int bytes) {
        toWrite += bytes;
        write();
        return this;
    }

    /** Takes a step when all that was given to {@link #send} has been written. */
    StreamProbe then(Consumer<StreamProbe> step) {
        afterWriting = () -> {
            afterWriting = () -> {};
            step.accept(this);
        };
        write();
        return this;
    }

    StreamProbe closeAtEnd() {
        atEnd = () -> then(StreamProbe::close);
        if (readEnd) {
            atEnd.run();
        }
        return this;
    }

    /** Takes a step from inside each later call of the handler. */
    StreamProbe inEachCall(Consumer<StreamProbe> step) {
        afterEachCall = () -> step.accept(this);
        return this;
    }

    StreamProbe stopReading() {
        reading = false;
        return this;
    }

    void resumeReading() {
        reading = true;
        read();
    }

    void stopWriting() {
        toWrite = written;
    }

    void shutdownOutput() {
        outputEnded = true;
        run("shutdownOutput", ByteStream::shutdownOutput);
    }

    void close() {
        outputEnded = true;
        inputEnded = true;
        run("close", ByteStream::close);
    }

    void reset() {
        outputEnded = true;
        inputEnded = true;
        wasReset = true;
        run("reset", ByteStream::reset);
    }

    <R> Optional<R> control(Control<R> control) {
        return call("xControl", each -> each.xControl(control));
    }

    @Override
    public void opened(ByteStream from) {
        called("opened", from);
        check(!opened, name + " was told opened twice");
        opened = true;
        afterEachCall.run();
    }

    @Override
    public void readable(ByteStream from) {
        calledWhenOpen("readable", from);
        readableCalls++;
        read();
        afterEachCall.run();
    }

    @Override
    public void writable(ByteStream from) {
        called("writable", from);
        check(wasRefusedRoom, name + " was told writable, although no write had left any bytes");
        wasRefusedRoom = false;
        write();
        afterEachCall.run();
    }

    @Override
    public void delivered(ByteStream from) {
        calledWhenOpen("delivered", from);
        check(!delivered, name + " was told delivered twice");
        check(outputEnded || !from.canHalfClose(), name + " was told delivered before it had ended its output");
        check(from.unacknowledged() == 0, name + " was told delivered while bytes were unacknowledged");
        delivered = true;
        afterEachCall.run();
    }

    @Override
    public void closed(ByteStream from) {
        calledWhenOpen("closed", from);
        check(delivered, name + " was told closed without being told delivered first");
        check(readEnd || inputEnded, name + " was told closed before it had read to the END");
        closed = true;
        afterEachCall.run();
    }

    @Override
    public void failed(ByteStream from, StreamException why) {
        called("failed", from);
        check(side == 0 || opened, name + " was accepted, so its first call must be opened, and not failed");
        String message = String.valueOf(why.getMessage());
        check(
                message.contains(peer) || message.contains(from.remote().toString()),
                "the failure \"" + message + "\" does not name the peer, " + peer);
        failure = why;
        afterEachCall.run();
    }

    @Override
    public String toString() {
        String state = opened ? "is open" : "has not opened";
        if (failure != null) {
            state = "failed with " + failure.reason() + " (" + failure.getMessage() + ")";
        } else if (closed || wasReset) {
            state = closed ? "was told closed" : "reset the stream";
        }
        return name + " wrote " + written + " bytes, read " + read + (readEnd ? " and the END" : "") + ", and " + state;
    }

    private void calledWhenOpen(String call, ByteStream from) {
        called(call, from);
        check(opened, name + " was told " + call + " before opened");
    }

    private void called(String call, ByteStream from) {
        check(inside == null, name + " was told " + call + " from inside " + inside + "(); post the call instead");
        check(!wasReset, name + " was told " + call + " after it had reset the stream");
        check(!hasEnded(), name + " was told " + call + " after its last call");
        check(from.equals(stream), name + " was told " + call + " of another stream than its own");
    }

    private void write() {
        while (written < toWrite && !wasRefusedRoom && !outputEnded) {
            // The bytes start in the middle of their array, as in a slice of a larger buffer.
            int length = Math.min(WRITE_SIZE, toWrite - written);
            byte[] array = new byte[length + 2];
            for (int i = 0; i < length; i++) {
                array[i + 2] = byteAt(side, written + i);
            }
            ByteBuffer from = ByteBuffer.wrap(array, 1, length + 1).slice().position(1);
            int taken = call("write", each -> each.write(from));
            check(taken == length - from.remaining(), "write must return how far it moved the buffer's position");
            check(taken == 0 || !hasEnded(), name + "'s write took bytes after the stream had ended");
            Arrays.fill(array, (byte) 0);
            written += taken;
            wasRefusedRoom = taken < length;
        }
        if (written == toWrite) {
            afterWriting.run();
        }
    }

    private void read() {
        while (reading && !inputEnded) {
            ByteBuffer into =
                    ByteBuffer.allocate(READ_SIZE + 2).position(1).slice().position(1);
            int moved = call("read", each -> each.read(into));
            check(Math.max(0, moved) == into.position() - 1, "read must return how far it moved the buffer's position");
            check(!readEnd || moved == ByteStream.END, name + " read " + moved + " after it had read the END");
            for (int i = 1; i <= moved; i++, read++) {
                if (into.get(i) != byteAt(1 - side, read)) {
                    throw new AssertionError(
                            "byte " + read + " that " + name + " read is not the one that was written");
                }
            }
            if (moved == ByteStream.END && !readEnd) {
                readEnd = true;
                atEnd.run();
            }
            if (moved <= 0) {
                return;
            }
        }
    }

    private void run(String method, Consumer<ByteStream> action) {
        call(method, each -> {
            action.accept(each);
            return true;
        });
    }

    private <R> R call(String method, Function<ByteStream, R> action) {
        inside = method;
        try {
            return action.apply(stream());
        } finally {
            inside = null;
        }
    }

    /** The sequence has no short period, so a lost or repeated packet shows. */
    private static byte byteAt(int side, int position) {
        long mixed = (2L * position + side + 1) * 0x9e3779b97f4a7c15L;
        return (byte) (((mixed ^ (mixed >>> 32)) * 0x9e3779b97f4a7c15L) >>> 56);
    }
}

package io.pixstack.ports;

import io.pixstack.api.Control;
import io.pixstack.api.ControlTable;
import io.pixstack.api.address.Address;
import io.pixstack.api.stream.ByteStream;
import io.pixstack.api.stream.StreamControls;
import io.pixstack.api.stream.StreamException;
import io.pixstack.api.stream.StreamHandler;
import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.util.Optional;

/** A stream whose peer is the test. */
final class FakeStream implements ByteStream {
    record Name(String text) implements Address {
        @Override
        public String toString() {
            return text;
        }
    }

    final ByteArrayOutputStream written = new ByteArrayOutputStream();
    StreamHandler handler;
    boolean outputEnded;
    boolean wasReset;
    boolean keptAlive;

    private final Name remote;
    private ByteBuffer arrived = ByteBuffer.allocate(0);
    private boolean inputEnded;
    private int room;
    private boolean owesWritable;

    FakeStream(String remote) {
        this.remote = new Name(remote);
    }

    void arrive(byte[] bytes) {
        arrived = ByteBuffer.allocate(unread() + bytes.length)
                .put(arrived)
                .put(bytes)
                .flip();
        handler.readable(this);
    }

    void endInput() {
        inputEnded = true;
        handler.readable(this);
    }

    void makeRoom(int bytes) {
        room += bytes;
        if (owesWritable) {
            owesWritable = false;
            handler.writable(this);
        }
    }

    void fail(StreamException.Reason reason, String why) {
        handler.failed(this, new StreamException(reason, why));
    }

    int unread() {
        return arrived.remaining();
    }

    @Override
    public Address local() {
        return new Name("here");
    }

    @Override
    public Address remote() {
        return remote;
    }

    @Override
    public int read(ByteBuffer into) {
        int count = Math.min(into.remaining(), unread());
        into.put(arrived.slice().limit(count));
        arrived.position(arrived.position() + count);
        return count == 0 && inputEnded ? END : count;
    }

    @Override
    public int write(ByteBuffer from) {
        if (outputEnded || wasReset) {
            throw new IllegalStateException("a write after the end");
        }
        byte[] taken = new byte[Math.min(room, from.remaining())];
        from.get(taken);
        written.writeBytes(taken);
        room -= taken.length;
        owesWritable |= from.hasRemaining();
        return taken.length;
    }

    @Override
    public int unacknowledged() {
        return 0;
    }

    @Override
    public boolean canHalfClose() {
        return true;
    }

    @Override
    public void shutdownOutput() {
        outputEnded = true;
    }

    @Override
    public void close() {
        outputEnded = true;
    }

    @Override
    public void reset() {
        wasReset = true;
    }

    @Override
    public <R> Optional<R> xControl(Control<R> control) {
        return new ControlTable()
                .handle(StreamControls.SET_KEEP_ALIVE, on -> keptAlive = on)
                .xControl(control);
    }
}

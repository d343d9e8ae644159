package io.pixstack.tncserver;

import io.pixstack.api.Control;
import io.pixstack.api.address.Address;
import io.pixstack.api.stream.ByteStream;
import io.pixstack.api.stream.StreamException;
import io.pixstack.api.stream.StreamHandler;
import io.pixstack.sim.VirtualTime;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.function.Consumer;

/** The server's end of a socket whose program is the test. */
final class FakeSocket implements ByteStream {
    record Name(String text) implements Address {
        @Override
        public String toString() {
            return text;
        }
    }

    StreamHandler handler;
    Consumer<byte[]> onWrite = bytes -> {};
    boolean wasReset;
    boolean wasClosed;

    private final VirtualTime time;
    private ByteBuffer arrived = ByteBuffer.allocate(0);
    private long room = Long.MAX_VALUE;
    private boolean inputEnded;
    private boolean killed;
    private boolean broken;

    FakeSocket(VirtualTime time) {
        this.time = time;
    }

    void arrive(byte[] bytes) {
        arrived = ByteBuffer.allocate(unread() + bytes.length)
                .put(arrived)
                .put(bytes)
                .flip();
        tell(StreamHandler::readable);
    }

    /** The program ends its output, and still reads. */
    void endInput() {
        inputEnded = true;
        tell(StreamHandler::readable);
    }

    /** The program is killed. The end comes after its data, but the next byte for it breaks the socket. */
    void kill() {
        killed = true;
        endInput();
    }

    void breakDown() {
        broken = true;
        tell((told, stream) -> told.failed(stream, new StreamException(StreamException.Reason.RESET, "it broke")));
    }

    void setRoom(long bytes) {
        room = bytes;
        tell(StreamHandler::writable);
    }

    int unread() {
        return arrived.remaining();
    }

    @Override
    public Address local() {
        return new Name("server");
    }

    @Override
    public Address remote() {
        return new Name("program");
    }

    @Override
    public int read(ByteBuffer into) {
        int count = Math.min(into.remaining(), unread());
        into.put(arrived.slice().limit(count));
        arrived.position(arrived.position() + count);
        return count == 0 && inputEnded && !broken ? END : count;
    }

    @Override
    public int write(ByteBuffer from) {
        if (wasClosed || wasReset) {
            throw new IllegalStateException("a write after the end");
        }
        if (killed && !broken) {
            breakDown();
        }
        byte[] taken = new byte[broken ? 0 : (int) Math.min(room, from.remaining())];
        from.get(taken);
        room -= taken.length;
        if (taken.length > 0) {
            time.schedule(Duration.ZERO, () -> onWrite.accept(taken));
        }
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
        wasClosed = true;
    }

    @Override
    public void close() {
        wasClosed = true;
    }

    @Override
    public void reset() {
        wasReset = true;
    }

    @Override
    public <R> Optional<R> xControl(Control<R> control) {
        return Optional.empty();
    }

    private void tell(BiConsumer<StreamHandler, ByteStream> news) {
        time.schedule(Duration.ZERO, () -> {
            if (!wasReset && !wasClosed) {
                news.accept(handler, this);
            }
        });
    }
}

package io.pixstack.api.stream;

import io.pixstack.api.Component;
import io.pixstack.api.address.Address;
import java.nio.ByteBuffer;

/**
 * One end of a connection. It delivers every byte once and in order, or fails with a reason.
 *
 * <p>Its buffers are bounded, so a reader that stops makes the writer at the other end wait. It answers those {@link
 * StreamControls} that its protocol has.
 */
public interface ByteStream extends Component {
    /** What {@link #read} returns when the peer has ended its output cleanly, and all of it has been read. */
    int END = -1;

    Address local();

    Address remote();

    /**
     * Moves bytes that have arrived into a buffer. What arrived before a failure can still be read after it.
     *
     * @return how many it moved, which is 0 if none is waiting; or {@link #END}
     */
    int read(ByteBuffer into);

    /**
     * Takes as many bytes as it has room for, even before the stream has opened. If it leaves any, {@link
     * StreamHandler#writable} follows when there is room. A stream that has failed takes none.
     *
     * @return how many it took
     * @throws IllegalStateException after {@link #shutdownOutput}, {@link #close} or {@link #reset}
     */
    int write(ByteBuffer from);

    /** Returns how many written bytes the peer has not acknowledged yet. */
    int unacknowledged();

    /** Returns whether the peer can go on sending after {@link #shutdownOutput}. */
    boolean canHalfClose();

    /**
     * Ends the output, after all that was written. Without {@link #canHalfClose} that ends the peer's output too, and
     * only what has arrived by then can be read.
     */
    void shutdownOutput();

    /**
     * Ends the output as {@link #shutdownOutput} does, and reads no more. The handler is still told how the stream ended.
     * Bytes from the peer that are unread, or that come later, reset the stream, since the peer would take them for
     * delivered.
     */
    @Override
    void close();

    /** Abandons the stream at once, so that the peer's end fails. The handler is told nothing more. */
    void reset();
}

package io.pixstack.api.socket;

import static java.util.Objects.requireNonNull;

import io.pixstack.api.LinkTiming;
import io.pixstack.api.NetworkStack;
import io.pixstack.api.Signal;
import io.pixstack.api.Timer;
import io.pixstack.api.address.Address;
import io.pixstack.api.address.NoAddress;
import io.pixstack.api.stream.ByteStream;
import io.pixstack.api.stream.StreamException;
import io.pixstack.api.stream.StreamHandler;
import io.pixstack.api.util.Durations;
import java.io.IOException;
import java.net.SocketException;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/**
 * The buffers between a stream, on the stack's thread, and a socket's threads. Nothing here waits. The socket's side only
 * changes this state and asks for a {@link #pump}, so any number of its calls share one visit to the stack's thread.
 */
final class Connection implements StreamHandler {
    /** The bytes that wait in each direction, besides those in the protocol's own buffers. */
    private static final int BUFFER = 64 * 1024;

    private static final Duration LEAST_FAREWELL = Duration.ofSeconds(5);
    private static final int TRIPS_IN_FAREWELL = 32;

    /** Told when the connection opens or {@link #canRead} may hold. */
    final Signal readers;

    /** Told when {@link #canWrite} or {@link #isOutputSettled} may hold. */
    final Signal writers;

    private final Waits waits;
    private final Timer farewell;
    private final ByteRing input = new ByteRing();
    private final ByteRing output = new ByteRing();
    private @Nullable ByteStream stream;
    private Address local = NoAddress.NONE;
    private Address remote = NoAddress.NONE;
    private long written;
    private boolean pumpDue;

    // What the socket has asked for.
    private boolean shutdownAsked;
    private boolean closeAsked;
    private boolean resetAsked;

    // What the stream has been told.
    private boolean shutdownDone;
    private boolean closeDone;
    private boolean onlyEndIsLeft;

    // What the stream has told.
    private boolean opened;
    private boolean inputStalled;
    private boolean inputEnded;
    private boolean outputStalled;
    private boolean delivered;
    private boolean ended;
    private @Nullable StreamException failure;
    private boolean failureLostNothing;
    private boolean failureThrown;

    Connection(NetworkStack stack, Waits waits) {
        this.waits = waits;
        farewell = stack.context().timer(this::awaitFarewell);
        readers = stack.threads().newSignal();
        writers = stack.threads().newSignal();
    }

    synchronized void attach(ByteStream attached) {
        stream = attached;
        local = attached.local();
        remote = attached.remote();
    }

    synchronized Address local() {
        return local;
    }

    synchronized Address remote() {
        return remote;
    }

    /** Returns the stream, which only the stack's thread may use. */
    synchronized ByteStream stream() {
        return requireNonNull(stream);
    }

    synchronized boolean hasOpenedOrFailed() {
        return opened || ended;
    }

    synchronized void checkOpened() throws StreamException {
        if (!opened) {
            throw failure();
        }
    }

    synchronized boolean canRead() {
        return input.size() > 0 || inputEnded || ended || closeAsked;
    }

    /** Returns how many bytes it took, which may be none, or -1 at a clean end. */
    synchronized int read(byte[] into, int offset, int length) throws IOException {
        checkNotClosed();
        if (input.size() == 0 && inputEnded) {
            return -1;
        }
        if (input.size() == 0 && ended) {
            throw failure();
        }
        int taken = input.take(into, offset, length);
        if (inputStalled && input.size() <= BUFFER / 2) {
            askForPump();
        }
        return taken;
    }

    synchronized int available() throws IOException {
        checkNotClosed();
        return input.size();
    }

    /** A writer that found the buffer full sleeps until it can do a good part of it. */
    synchronized boolean canWrite() {
        return output.size() <= BUFFER / 2 || isOutputSettled() || shutdownAsked;
    }

    /** Returns how many bytes it took, which may be none. */
    synchronized int write(byte[] from, int offset, int length) throws IOException {
        checkNotClosed();
        if (shutdownAsked) {
            throw new SocketException("the socket's output has been shut down");
        }
        if (isOutputSettled()) {
            throw failure();
        }
        int taken = Math.min(length, BUFFER - output.size());
        output.put(from, offset, taken);
        written += taken;
        if (!outputStalled) {
            askForPump();
        }
        return taken;
    }

    synchronized void shutdownOutput() throws IOException {
        checkNotClosed();
        shutdownAsked = true;
        askForPump();
        writers.signalAll();
    }

    /** Returns false if it was closed or reset before. */
    synchronized boolean close() {
        boolean first = !closeAsked;
        closeAsked = true;
        shutdownAsked = true;
        askForPump();
        signalAll();
        return first;
    }

    synchronized void reset() {
        resetAsked = true;
        close();
    }

    synchronized boolean isClosed() {
        return closeAsked;
    }

    /** Returns whether no more of the output will arrive than has. */
    synchronized boolean isOutputSettled() {
        return delivered || ended;
    }

    /** Throws unless all that was written has arrived, or the socket's user knows already that it may not have. */
    synchronized void checkOutputArrived() throws StreamException {
        boolean arrived = written == 0 || (delivered ? output.size() == 0 : failureLostNothing);
        if (!arrived && !failureThrown) {
            throw failure();
        }
    }

    /** Returns how many bytes the peer has acknowledged. It must run on the stack's thread. */
    synchronized long acknowledged() {
        return written - output.size() - stream().unacknowledged();
    }

    @Override
    public synchronized void opened(ByteStream from) {
        opened = true;
        local = from.local();
        readers.signalAll();
    }

    @Override
    public void readable(ByteStream from) {
        pump();
    }

    @Override
    public synchronized void writable(ByteStream from) {
        outputStalled = false;
        pump();
    }

    @Override
    public synchronized void delivered(ByteStream from) {
        delivered = true;
        farewell.cancel();
        pump();
    }

    @Override
    public synchronized void closed(ByteStream from) {
        ended = true;
        signalAll();
    }

    @Override
    public synchronized void failed(ByteStream from, StreamException why) {
        // The stack's thread may be about to end, so what is left is fetched now. The protocol's buffer bounds it.
        if (!closeDone && !inputEnded) {
            inputEnded = input.readFrom(from, Integer.MAX_VALUE);
        }
        // A peer that has ended its own output may go without waiting for the end of ours.
        end(why, inputEnded);
    }

    private void askForPump() {
        if (!pumpDue && !ended) {
            pumpDue = true;
            waits.execute(this::pump);
        }
    }

    private synchronized void pump() {
        pumpDue = false;
        if (ended) {
            return;
        }
        if (!closeDone && !inputEnded) {
            inputEnded = input.readFrom(stream(), BUFFER);
            inputStalled = input.size() == BUFFER;
        }
        if (resetAsked) {
            abandon("the connection to " + remote + " was reset at this end", false);
        } else if (closeAsked && input.size() > 0) {
            abandon("the connection to " + remote + " was closed with bytes unread, which resets it", true);
        } else {
            pumpOutput();
        }
        if (canRead()) {
            readers.signalAll();
        }
        if (shutdownAsked ? isOutputSettled() : canWrite()) {
            writers.signalAll();
        }
    }

    private void pumpOutput() {
        if (!outputStalled && !delivered) {
            output.writeTo(stream());
            outputStalled = output.size() > 0;
        }
        if (output.size() > 0 && !delivered) {
            return;
        }
        if (closeAsked && !closeDone) {
            closeDone = true;
            stream().close();
            if (inputEnded && !delivered) {
                awaitFarewell();
            }
        } else if (shutdownAsked && !closeDone && !shutdownDone) {
            shutdownDone = true;
            stream().shutdownOutput();
        }
    }

    /**
     * A peer that has ended its own output may have stopped its stack. Once it has every byte, a close waits only a while
     * for it to acknowledge the end. The protocol goes on trying.
     */
    private synchronized void awaitFarewell() {
        if (onlyEndIsLeft) {
            delivered = true;
            writers.signalAll();
        } else {
            onlyEndIsLeft = acknowledged() == written;
            farewell.start(Durations.max(
                    LEAST_FAREWELL, LinkTiming.of(stream()).transit(0).multipliedBy(TRIPS_IN_FAREWELL)));
        }
    }

    private void abandon(String why, boolean endIsNeedless) {
        end(new StreamException(StreamException.Reason.RESET, why), endIsNeedless);
        stream().reset();
    }

    /** @param endIsNeedless whether the output counts as having arrived if only its end has not */
    private void end(StreamException why, boolean endIsNeedless) {
        failure = why;
        failureLostNothing = endIsNeedless && acknowledged() == written;
        ended = true;
        farewell.cancel();
        signalAll();
    }

    private void signalAll() {
        readers.signalAll();
        writers.signalAll();
    }

    private void checkNotClosed() throws SocketException {
        if (closeAsked) {
            throw new SocketException("the socket is closed");
        }
    }

    /** Returns a new exception each time, which has the caller's stack trace and can suppress an earlier one. */
    private StreamException failure() {
        failureThrown = true;
        if (failure != null) {
            return new StreamException(failure.reason(), String.valueOf(failure.getMessage()));
        }
        // Without half-close, the peer's clean end is the end of this output too.
        return new StreamException(StreamException.Reason.RESET, remote + " has closed the connection");
    }
}

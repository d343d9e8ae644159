package io.pixstack.tncserver;

import static io.pixstack.tncserver.Refusal.Reason.MALFORMED;
import static io.pixstack.tncserver.Refusal.Reason.NO_LINK;

import io.pixstack.api.LinkTiming;
import io.pixstack.api.Message;
import io.pixstack.api.stream.ByteStream;
import io.pixstack.api.stream.StreamControls;
import io.pixstack.api.stream.StreamException;
import io.pixstack.api.stream.StreamException.Reason;
import io.pixstack.api.stream.StreamHandler;
import io.pixstack.ax25.connected.AX25Link;
import java.nio.ByteBuffer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** One AX.25 link of an AGW client. It yields {@code C}, then each {@code D}, then {@code d}, as the client asks. */
final class AGWLink implements StreamHandler {
    /** Clients size their buffers for a frame, and Pat panics at more. */
    static final int LONGEST_DATA = 256;

    private static final int PID_SEGMENT = 0x08;

    /** A client that leaves with no more than this unsent has said its last words, and they are still delivered. */
    private static final int FRAMES_OF_FAREWELL = 7;

    /** What is fixed when the call is made or taken. {@code pid} is that of data which names none. */
    record Call(LinkName name, LinkName.Key key, boolean incoming, int pid) {}

    private enum State {
        CALLING,
        OPEN,
        /** The client has sent {@code d}, and its backlog is still going out. */
        DRAINING,
        /** Nothing more may be written. */
        CLOSING,
        CLOSED,
        FAILED,
        /** It was reset from this end, so nothing more may be read. */
        RESET
    }

    private final Call call;
    private final FlushBudget budget;
    private final Refusals refusals;
    private final Backlog backlog = new Backlog();
    private final AX25Link link;
    private Runnable onChange;
    private State state = State.CALLING;
    private AX25Link.@Nullable Packet arrived;
    private boolean owesConnected;
    private boolean owesCount;
    private boolean disconnectAsked;
    private boolean gaveUp;
    private boolean abandoned;
    private boolean finished;

    /** @param open makes the call with this as its handler, or returns the call that was taken */
    AGWLink(Call call, FlushBudget budget, Refusals refusals, Runnable onChange, Function<AGWLink, AX25Link> open) {
        this.call = call;
        this.budget = budget;
        this.refusals = refusals;
        this.onChange = onChange;
        link = open.apply(this);
    }

    LinkName.Key key() {
        return call.key();
    }

    Backlog backlog() {
        return backlog;
    }

    boolean isWritable() {
        return state == State.CALLING || state == State.OPEN;
    }

    boolean wasAskedToDisconnect() {
        return disconnectAsked;
    }

    /** Returns whether its {@code d} has been yielded. */
    boolean isFinished() {
        return finished;
    }

    void write(int writtenPID, ByteBuffer data) throws Refusal {
        owesCount = true;
        int pid = writtenPID == 0 ? call.pid() : writtenPID;
        if (!isWritable()) {
            throw new Refusal(NO_LINK, "the link to " + key().remote() + " is ending");
        }
        if (pid == PID_SEGMENT || (pid != AX25Link.TEXT && data.remaining() > AX25Link.LONGEST_PACKET)) {
            // Going on would leave a hole in the stream.
            reset();
            throw new Refusal(MALFORMED, "no packet has the PID " + pid + " and " + data.remaining() + " bytes");
        }
        if (data.hasRemaining()) {
            backlog.add(pid, data);
            flush();
        }
    }

    /** Returns the answer to {@code Y}, which may hold a client to the link's {@link FlushBudget}. */
    int outstanding(boolean budgeted, long now) {
        // After each D, Pat polls until it sees a frame. And 0 after a failure would tell it that all was delivered.
        int least = owesCount || state == State.FAILED || state == State.RESET ? 1 : 0;
        owesCount = false;
        if (hasEnded()) {
            return least;
        }
        int frames = Math.max(least, link.outstandingFrames() + backlog.frames());
        if (!budgeted) {
            return frames;
        }
        int hops = LinkTiming.of(link).hops();
        boolean lossy = link.xControl(StreamControls.RETRANSMISSIONS).orElse(0L) > 0;
        return budget.report(frames, hops, lossy, backlog.handedOver() - link.unacknowledged(), now);
    }

    /** Disconnects after all that was written. As on a TNC, asking twice does not wait. */
    void disconnect() {
        if (state == State.CALLING || disconnectAsked) {
            reset();
        } else if (state == State.OPEN) {
            state = State.DRAINING;
            flush();
        }
        disconnectAsked = true;
    }

    /** Returns the next frame for the client, if there is one. */
    @Nullable
    AGWFrame next() {
        if (owesConnected) {
            owesConnected = false;
            return call.name().connected(call.incoming());
        }
        if (arrived == null && state != State.CALLING && state != State.RESET) {
            arrived = receive();
        }
        if (arrived != null) {
            Message rest = arrived.data();
            boolean isPackedText = link.crossesMesh() && arrived.pid() == AX25Link.TEXT;
            int length = Math.min(isPackedText ? firstLine(rest) : rest.length(), LONGEST_DATA);
            AGWFrame frame = call.name().data(arrived.pid(), ByteBuffer.wrap(rest.getBytes(0, length)));
            arrived = rest.pop(length).length() > 0 ? arrived : null;
            return frame;
        }
        finished = hasEnded();
        return finished ? call.name().disconnected(gaveUp) : null;
    }

    /** The mesh packs lines together, and some programs take each {@code D} for one command. */
    private static int firstLine(Message text) {
        for (int end = 1; end < text.length(); end++) {
            int next = text.getU8(end);
            if (text.getU8(end - 1) == '\r' && next != '\r' && next != '\n') {
                return end;
            }
        }
        return text.length();
    }

    /** Ends the link of a client that has gone. Returns whether it has a backlog that it still has to deliver. */
    boolean abandon(Runnable newOnChange) {
        onChange = newOnChange;
        abandoned = true;
        if (state == State.OPEN && backlog.isEmpty() && link.outstandingFrames() <= FRAMES_OF_FAREWELL) {
            disconnect();
        } else if (isWritable()) {
            reset();
        }
        discardInput();
        return state == State.DRAINING;
    }

    boolean isDraining() {
        return state == State.DRAINING;
    }

    void reset() {
        if (!hasEnded()) {
            link.reset();
            end(State.RESET);
        }
    }

    @Override
    public void opened(ByteStream stream) {
        state = State.OPEN;
        owesConnected = true;
        onChange.run();
    }

    @Override
    public void readable(ByteStream stream) {
        if (abandoned) {
            discardInput();
        } else {
            onChange.run();
        }
    }

    @Override
    public void writable(ByteStream stream) {
        flush();
        onChange.run();
    }

    @Override
    public void closed(ByteStream stream) {
        end(State.CLOSED);
    }

    @Override
    public void failed(ByteStream stream, StreamException failure) {
        gaveUp = failure.reason() == Reason.TIMED_OUT || failure.reason() == Reason.UNREACHABLE;
        end(State.FAILED);
    }

    private boolean hasEnded() {
        return state == State.CLOSED || state == State.FAILED || state == State.RESET;
    }

    private void flush() {
        if (isWritable() || state == State.DRAINING) {
            backlog.moveTo(link);
        }
        if (state == State.DRAINING && backlog.isEmpty()) {
            state = State.CLOSING;
            link.shutdownOutput();
        }
    }

    private AX25Link.@Nullable Packet receive() {
        AX25Link.Packet packet = link.receive().orElse(null);
        // Reading the end is what lets a link close.
        if (packet == null && !hasEnded() && link.read(ByteBuffer.allocate(0)) == ByteStream.END) {
            state = State.CLOSING;
            link.shutdownOutput();
        }
        return packet;
    }

    /** Unread data would make the peer wait, or the link fail, before the client's last words are through. */
    private void discardInput() {
        while (!hasEnded() && receive() != null) {
            refusals.count(NO_LINK);
        }
    }

    private void end(State last) {
        state = last == State.CLOSED && !backlog.isEmpty() ? State.FAILED : last;
        backlog.discard(() -> refusals.count(NO_LINK));
        onChange.run();
    }
}

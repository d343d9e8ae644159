package io.pixstack.ax25.internal.connected;

import static io.pixstack.ax25.internal.connected.LinkParameters.USUAL_FRAME;

import io.pixstack.api.Control;
import io.pixstack.api.ControlTable;
import io.pixstack.api.Controls;
import io.pixstack.api.LinkTiming;
import io.pixstack.api.Message;
import io.pixstack.api.stream.StreamControls;
import io.pixstack.api.stream.StreamException;
import io.pixstack.api.stream.StreamException.Reason;
import io.pixstack.api.stream.StreamHandler;
import io.pixstack.ax25.Callsign;
import io.pixstack.ax25.connected.AX25Link;
import io.pixstack.ax25.internal.AX25Header;
import io.pixstack.ax25.internal.LinkFrame;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** A link as its program sees it. It outlives the link until the program has been told how that ended. */
final class LinkStream implements AX25Link {
    /** Who keeps the table of links. */
    interface Owner {
        /** Learns that a stream's frames now go to a connection, or to none. */
        void connectionChanged(LinkStream stream, @Nullable Connection connection);

        /** Learns that the program has had its last call. */
        void finished(LinkStream stream);
    }

    private static final int SEND_BUFFER = 32 << 10;
    private static final int MOST_QUEUED_PACKETS = 256;

    final LinkKey key;
    final SendQueue outgoing = new SendQueue();
    final ReceiveQueue incoming = new ReceiveQueue();
    private final LinkSettings settings;
    private final Owner owner;
    private final ControlTable controls = new ControlTable();
    private @Nullable StreamHandler handler;
    private @Nullable Connection connection;
    private @Nullable StreamException failure;
    private Consumer<Message> watchSent = packet -> {};
    private Consumer<Message> watchReceived = packet -> {};
    private int segmentLimit = Integer.MAX_VALUE;
    private int windowLimit = Integer.MAX_VALUE;
    private int unacknowledged;
    private long bytesSent;
    private long bytesReceived;
    private long retransmissions;
    private boolean crossesMesh;

    // What has happened.
    private boolean open;
    private boolean disconnected;
    private boolean outputEnded;
    private boolean inputEnded;
    private boolean readEnd;
    private boolean finished;

    // What the handler has been told, or is still to be.
    private boolean toldOpened;
    private boolean toldDelivered;
    private boolean hasNews;
    private boolean wantsRoom;
    private boolean posted;

    LinkStream(LinkSettings settings, LinkKey key, Owner owner) {
        this.settings = settings;
        this.key = key;
        this.owner = owner;
        controls.answer(
                        Controls.TIMING,
                        () -> connection == null
                                ? LinkTiming.of(settings.station.below())
                                : connection.path().timing())
                .answer(StreamControls.RETRANSMISSIONS, () -> retransmissions)
                .handle(StreamControls.LIMIT_SEGMENT, most -> segmentLimit = Math.max(8, most))
                .handle(StreamControls.LIMIT_WINDOW, most -> windowLimit = Math.max(1, most))
                .handle(StreamControls.WATCH_SENT, watcher -> {
                    watchSent = watcher;
                    return true;
                })
                .handle(StreamControls.WATCH_RECEIVED, watcher -> {
                    watchReceived = watcher;
                    return true;
                });
    }

    @Override
    public Callsign local() {
        return key.local();
    }

    @Override
    public Callsign remote() {
        return key.remote();
    }

    @Override
    public int read(ByteBuffer into) {
        int moved = incoming.read(into);
        if (moved == 0 && incoming.isEmpty() && disconnected) {
            readEnd = true;
            tellSoon();
            return END;
        }
        wakeIfNoLongerBusy();
        return moved;
    }

    @Override
    public Optional<Packet> receive() {
        Optional<Packet> packet = incoming.take();
        wakeIfNoLongerBusy();
        return packet;
    }

    @Override
    public int write(ByteBuffer from) {
        int length = Math.min(from.remaining(), room(from.hasRemaining()));
        wantsRoom |= length < from.remaining();
        if (length > 0) {
            byte[] bytes = new byte[length];
            from.get(bytes);
            queue(TEXT, bytes, false);
        }
        return length;
    }

    @Override
    public boolean send(int pid, Message data) {
        if (data.length() == 0 || data.length() > LONGEST_PACKET || pid >>> 8 != 0 || pid == AX25Header.PID_SEGMENT) {
            throw new IllegalArgumentException("no packet has " + data.length() + " bytes and the PID " + pid);
        }
        boolean fits = data.length() <= room(true);
        wantsRoom |= !fits;
        if (fits) {
            queue(pid, data.toBytes(), true);
        }
        return fits;
    }

    @Override
    public int unacknowledged() {
        return unacknowledged;
    }

    @Override
    public int outstandingFrames() {
        if (connection == null) {
            return 0;
        }
        return crossesMesh ? SendQueue.divideUp(unacknowledged, USUAL_FRAME) : connection.outstandingFrames();
    }

    @Override
    public boolean crossesMesh() {
        return crossesMesh;
    }

    @Override
    public boolean canHalfClose() {
        return false;
    }

    @Override
    public void shutdownOutput() {
        outputEnded = true;
        if (connection != null) {
            connection.wake();
        }
        tellSoon();
    }

    @Override
    public void close() {
        inputEnded = true;
        shutdownOutput();
        if (!incoming.isEmpty()) {
            refuseData();
        }
    }

    @Override
    public void reset() {
        outputEnded = true;
        inputEnded = true;
        abort();
        finish();
    }

    @Override
    public <R> Optional<R> xControl(Control<R> control) {
        return controls.xControl(control);
    }

    void setHandler(StreamHandler given) {
        handler = given;
    }

    void attach(Connection given) {
        connection = given;
        crossesMesh = given instanceof DataLink && given.path().crossesMesh();
        owner.connectionChanged(this, given);
    }

    void detach(Connection ended) {
        if (ended.equals(connection)) {
            connection = null;
            owner.connectionChanged(this, null);
        }
    }

    boolean hasFailed() {
        return failure != null;
    }

    boolean isOutputEnded() {
        return outputEnded;
    }

    int segmentLimit() {
        return segmentLimit;
    }

    int windowLimit() {
        return windowLimit;
    }

    void opened(DataLink link) {
        attach(link);
        open = true;
        tellSoon();
    }

    /** Returns a frame's data as it is to be sent now, with an observer's trace. */
    Message sending(SendQueue.Piece piece, boolean repeat) {
        retransmissions += repeat ? 1 : 0;
        Message data = piece.data().view();
        watchSent.accept(data);
        return data;
    }

    void receiving(Message data) {
        watchReceived.accept(data);
    }

    void acknowledged(int bytes) {
        unacknowledged -= bytes;
        bytesSent += bytes;
        tellSoon();
    }

    void arrived(Packet packet) {
        if (inputEnded) {
            refuseData();
        } else {
            bytesReceived += packet.data().length();
            incoming.add(packet);
            hasNews = true;
            tellSoon();
        }
    }

    /** Learns that the link has been released, with all data delivered both ways. */
    void disconnected() {
        disconnected = true;
        hasNews = true;
        tellSoon();
    }

    /** Takes the reason for a failure, as the rest of a sentence that starts with the peer's callsign. */
    void failed(Reason reason, String what) {
        if (failure == null && !finished) {
            failure = new StreamException(reason, remote() + " " + what);
            settings.failed.increment();
            tellSoon();
        }
    }

    /** Ends the link, because its interface is going down. */
    void interrupt() {
        if (connection != null) {
            abort();
            failed(Reason.STOPPED, "was left, because the interface went down");
        }
    }

    /** Gives the handler its last call now, because the stack is closing. */
    void stop() {
        abort();
        if (!(disconnected && (readEnd || inputEnded))) {
            failed(Reason.STOPPED, "was left, because this node stopped");
        }
        tell();
    }

    /** Returns its row of {@code show links}, or empty once the link has ended. */
    Optional<List<Object>> row() {
        return Optional.ofNullable(connection).map(current -> {
            Connection.Status status = current.status();
            return List.of(
                    local(),
                    remote(),
                    current.path().describe(),
                    status.state(),
                    status.modulus() == LinkFrame.EXTENDED ? "2.2" : "2.0",
                    bytesSent,
                    bytesReceived,
                    unacknowledged,
                    retransmissions,
                    status.t1());
        });
    }

    private int room(boolean wanted) {
        if (outputEnded) {
            throw new IllegalStateException("the output to " + remote() + " has ended");
        }
        if (disconnected && wanted) {
            failed(Reason.RESET, "disconnected before all data was sent");
        }
        boolean takesMore = connection != null && outgoing.packets() < MOST_QUEUED_PACKETS;
        return takesMore ? SEND_BUFFER - unacknowledged : 0;
    }

    private void queue(int pid, byte[] bytes, boolean endsFrame) {
        outgoing.add(pid, bytes, endsFrame);
        unacknowledged += bytes.length;
        if (connection != null) {
            connection.written();
        }
    }

    private void wakeIfNoLongerBusy() {
        if (incoming.takeRelief() && connection != null) {
            connection.wake();
        }
    }

    private void refuseData() {
        abort();
        failed(Reason.RESET, "sent data that was never read");
    }

    private void abort() {
        if (connection != null) {
            connection.abort();
        }
    }

    private void tellSoon() {
        if (!posted && !finished) {
            posted = true;
            settings.context.post(() -> {
                posted = false;
                tell();
            });
        }
    }

    /** Each call may change the stream, so each test is made afresh. */
    private void tell() {
        StreamHandler program = handler;
        if (program == null) {
            return;
        }
        if (!finished && open && !toldOpened) {
            toldOpened = true;
            program.opened(this);
        }
        if (!finished && hasNews && !inputEnded) {
            hasNews = false;
            program.readable(this);
        }
        if (!finished && wantsRoom && !outputEnded && hasRoomForAnyPacket()) {
            wantsRoom = false;
            program.writable(this);
        }
        // Until the program has finished writing, or knows that it must, a write could still be lost.
        if (!finished && failure == null && disconnected && !toldDelivered && (outputEnded || readEnd)) {
            toldDelivered = true;
            program.delivered(this);
        }
        if (!finished && failure != null) {
            finish();
            program.failed(this, failure);
        } else if (!finished && toldDelivered && (readEnd || inputEnded)) {
            finish();
            program.closed(this);
        }
    }

    private boolean hasRoomForAnyPacket() {
        return failure == null
                && (disconnected
                        || (SEND_BUFFER - unacknowledged >= LONGEST_PACKET
                                && outgoing.packets() < MOST_QUEUED_PACKETS));
    }

    private void finish() {
        finished = true;
        owner.finished(this);
    }
}

package io.pixstack.ip;

import io.pixstack.api.Context;
import io.pixstack.api.DropReason;
import io.pixstack.api.Message;
import io.pixstack.api.NetworkStack;
import io.pixstack.api.Receiver;
import io.pixstack.api.Session;
import io.pixstack.api.Threads;
import io.pixstack.ip.internal.UDPHeader;
import java.time.Duration;
import java.util.Optional;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.atomic.AtomicBoolean;

/**
 * A UDP port for an application. Any thread may use it, but the stack's own must not wait in {@link #receive}.
 * It waits in the stack's time, so it works in a lab too: see {@link Threads}.
 *
 * <pre>{@code
 * try (UDPSocket socket = UDPSocket.bind(stack, 0).join()) {
 *     socket.send(UDPAddress.parse("10.44.0.3:7"), bytes);
 *     Optional<UDPSocket.Datagram> reply = socket.receive(Duration.ofSeconds(30));
 * }
 * }</pre>
 */
public final class UDPSocket implements AutoCloseable {
    /** An immutable datagram, and the address that it came from. */
    public static final class Datagram {
        private final UDPAddress peer;
        private final byte[] data;

        private Datagram(UDPAddress peer, byte[] data) {
            this.peer = peer;
            this.data = data;
        }

        public UDPAddress peer() {
            return peer;
        }

        public byte[] data() {
            return data.clone();
        }

        public int length() {
            return data.length;
        }

        @Override
        public String toString() {
            return data.length + " bytes from " + peer;
        }
    }

    private final Context context;
    private final Threads threads;
    private final UDPProtocol udp;
    private final int port;
    private final Mailbox inbox;
    private final Mailbox outbox;
    private final AtomicBoolean flushScheduled = new AtomicBoolean();
    private final Queue<CompletableFuture<Void>> waitingForRoom = new ConcurrentLinkedQueue<>();
    private final Receiver<UDPAddress> receiver;

    private UDPSocket(NetworkStack stack, UDPProtocol udp, int port) {
        context = stack.context().forLayer("udp");
        threads = stack.threads();
        inbox = new Mailbox(threads.newSignal());
        outbox = new Mailbox(threads.newSignal());
        this.udp = udp;
        this.port = port;
        DropReason full = context.dropReason("receive-queue-full");
        receiver = (participants, payload) -> {
            if (!inbox.offer(new Datagram(participants.remote(), payload.toBytes()))) {
                full.drop(payload);
            }
        };
    }

    /**
     * Takes a port on all of a stack's addresses, or with 0 any free port. The future fails with {@link
     * IllegalStateException} if the port is in use, or the stack is closed or has no {@link IPProtocol}.
     */
    public static CompletableFuture<UDPSocket> bind(NetworkStack stack, int port) {
        UDPAddress.checkPort(port);
        return stack.call(() -> {
            UDPProtocol udp = stack.find(IPProtocol.class)
                    .orElseThrow(() -> new IllegalStateException(
                            "the stack " + stack.name() + " has no IP; add an IPProtocol to it first"))
                    .udp();
            if (port != 0 && udp.isBound(port)) {
                throw new IllegalStateException("UDP port " + port + " is in use");
            }
            UDPSocket socket = new UDPSocket(stack, udp, port == 0 ? udp.freePort() : port);
            udp.xOpenEnable(socket.port, socket.receiver);
            udp.opened(socket);
            return socket;
        });
    }

    public int port() {
        return port;
    }

    /**
     * Hands a copy of {@code data} to the stack, without waiting.
     *
     * @return false if the stack's thread is a megabyte behind; the datagram was then not taken
     * @throws IllegalArgumentException if it has more than 65,507 bytes
     * @throws IllegalStateException if the socket is closed
     */
    public boolean send(UDPAddress to, byte[] data) {
        if (data.length > UDPHeader.MAX_PAYLOAD) {
            throw new IllegalArgumentException(
                    "a UDP datagram holds at most " + UDPHeader.MAX_PAYLOAD + " bytes, not " + data.length);
        }
        if (!outbox.offer(new Datagram(to, data.clone()))) {
            checkOpen();
            return false;
        }
        if (flushScheduled.compareAndSet(false, true)) {
            onStackThread(this::flush);
        }
        return true;
    }

    /**
     * Returns a future that completes, on the stack's thread, when the link towards {@code to} has room after all that
     * was sent before. A sender that waits for it before each datagram goes at the link's pace and overflows no queue of
     * this node. It fails with {@link IllegalStateException} if the socket is closed first.
     */
    public CompletableFuture<Void> whenWritable(UDPAddress to) {
        CompletableFuture<Void> room = threads.newFuture();
        waitingForRoom.add(room);
        Runnable wake = () -> {
            room.complete(null);
            waitingForRoom.removeIf(CompletableFuture::isDone);
        };
        if (isClosed()) {
            closeMailboxes();
        } else {
            onStackThread(() -> {
                flush();
                try (Session session = udp.xOpen(port, to)) {
                    if (!session.whenWritable(wake)) {
                        wake.run();
                    }
                }
            });
        }
        return room;
    }

    /**
     * Returns the next datagram, or empty if none comes in time. A megabyte of them can wait to be received.
     *
     * @throws IllegalStateException if the socket is closed, before or during the wait, and holds no more
     */
    public Optional<Datagram> receive(Duration timeout) throws InterruptedException {
        Optional<Datagram> next = inbox.take(timeout);
        if (next.isEmpty()) {
            checkOpen();
        }
        return next;
    }

    /** Returns whether it was closed, by {@link #close} or with its stack. */
    public boolean isClosed() {
        return outbox.isClosed();
    }

    /** Frees the port. What {@link #send} has taken is still sent. */
    @Override
    public void close() {
        if (!isClosed()) {
            closeMailboxes();
            onStackThread(this::release);
        }
    }

    /** Closes the socket. It must run on the stack's thread. */
    void release() {
        closeMailboxes();
        flush();
        udp.xOpenDisable(port, receiver);
        udp.closed(this);
    }

    private void flush() {
        flushScheduled.set(false);
        for (Datagram datagram : outbox.takeAll()) {
            try (Session session = udp.xOpen(port, datagram.peer)) {
                session.xPush(Message.of(datagram.data));
            }
        }
    }

    private void onStackThread(Runnable task) {
        try {
            context.execute(task);
        } catch (RejectedExecutionException stackThreadHasEnded) {
            closeMailboxes();
        }
    }

    private void closeMailboxes() {
        outbox.close();
        inbox.close();
        for (CompletableFuture<Void> room = waitingForRoom.poll(); room != null; room = waitingForRoom.poll()) {
            room.completeExceptionally(closedError());
        }
    }

    private void checkOpen() {
        if (isClosed()) {
            throw closedError();
        }
    }

    private IllegalStateException closedError() {
        return new IllegalStateException("the socket on UDP port " + port + " is closed");
    }
}

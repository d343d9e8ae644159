package io.pixstack.tncserver;

import io.pixstack.api.Context;
import io.pixstack.api.Timer;
import io.pixstack.api.stream.ByteStream;
import io.pixstack.api.stream.StreamException;
import io.pixstack.api.stream.StreamHandler;
import io.pixstack.api.util.Text;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Moves frames between a program's socket and its {@link Client}, and drops a program that stalls. */
final class ClientSocket implements StreamHandler {
    /** Why a client was dropped. */
    enum Fault {
        JUNK,
        STALLED,
        VANISHED,
        TOO_MANY
    }

    static final Duration TO_FINISH_A_FRAME = Duration.ofSeconds(30);
    static final Duration TO_READ = Duration.ofMinutes(2);

    private static final int CHUNK = 4096;

    /** A program that writes without pause must leave the stack's thread to others. */
    private static final int CHUNKS_AT_ONCE = 16;

    private final Clients clients;
    private final ByteStream stream;
    private final Duration spacing;
    private final ByteBuffer input = ByteBuffer.allocate(CHUNK).limit(0);
    private final Timer work;
    private final Timer gap;
    private final Timer halfFrame;
    private final Timer notReading;
    private final Client client;
    private @Nullable ByteBuffer output;
    private @Nullable StreamException failure;
    private boolean clientEnded;
    private boolean closed;

    /** @param spacing the least time between two frames to the program */
    ClientSocket(
            Context context,
            Clients clients,
            ByteStream stream,
            Duration spacing,
            Function<ClientSocket, Client> newClient) {
        this.clients = clients;
        this.stream = stream;
        this.spacing = spacing;
        work = context.timer(this::work);
        gap = context.timer(this::work);
        halfFrame = context.timer(
                () -> drop(Fault.STALLED, "it left a frame unfinished for " + Text.duration(TO_FINISH_A_FRAME)));
        notReading = context.timer(() -> drop(Fault.STALLED, "it read nothing for " + Text.duration(TO_READ)));
        client = newClient.apply(this);
    }

    Client client() {
        return client;
    }

    String name() {
        return stream.remote().toString();
    }

    /** Reads and writes what it can, in an event of its own, so that any callback may call this. */
    void wake() {
        if (!closed && !work.isRunning()) {
            work.start(Duration.ZERO);
        }
    }

    void drop(Fault fault, String why) {
        if (!closed) {
            clients.dropped(name(), fault, why);
            reset();
        }
    }

    void reset() {
        stream.reset();
        release();
    }

    @Override
    public void readable(ByteStream unused) {
        work();
    }

    @Override
    public void writable(ByteStream unused) {
        work();
    }

    /** What arrived first still counts: a program that sends a beacon and leaves at once often resets its socket. */
    @Override
    public void failed(ByteStream unused, StreamException why) {
        failure = why;
        work();
    }

    private void work() {
        read();
        if (failure == null) {
            write();
        } else if (clientEnded) {
            release();
        } else if (client.isHeldUp()) {
            drop(Fault.VANISHED, String.valueOf(failure.getMessage()));
        } else if (!client.hasRoom()) {
            client.vanished();
        }
    }

    private void read() {
        int chunks = 0;
        while (!clientEnded) {
            if (!client.hasRoom()) {
                halfFrame.cancel();
                return;
            }
            if (input.hasRemaining()) {
                client.take(input);
                if (!client.isInsideFrame()) {
                    halfFrame.cancel();
                }
            } else if (++chunks > CHUNKS_AT_ONCE) {
                wake();
                return;
            } else if (!refill()) {
                return;
            }
        }
    }

    private boolean refill() {
        int count = stream.read(input.clear());
        input.flip();
        if (count == ByteStream.END) {
            endClient();
        } else if (count == 0 && failure != null) {
            drop(Fault.VANISHED, String.valueOf(failure.getMessage()));
        } else if (count == 0 && client.isInsideFrame() && !halfFrame.isRunning()) {
            halfFrame.start(TO_FINISH_A_FRAME);
        }
        return count > 0;
    }

    private void write() {
        while (!closed && !gap.isRunning()) {
            ByteBuffer frame = output != null ? output : client.nextOutput();
            if (frame == null) {
                if (clientEnded) {
                    stream.close();
                    release();
                }
                return;
            }
            if (stream.write(frame) > 0) {
                notReading.cancel();
            }
            if (frame.hasRemaining()) {
                output = frame;
                if (!notReading.isRunning()) {
                    notReading.start(TO_READ);
                }
                return;
            }
            output = null;
            if (!spacing.isZero()) {
                gap.start(spacing);
            }
        }
    }

    private void endClient() {
        if (!clientEnded) {
            clientEnded = true;
            halfFrame.cancel();
            client.end();
        }
    }

    private void release() {
        closed = true;
        endClient();
        work.cancel();
        gap.cancel();
        notReading.cancel();
        clients.remove(this);
    }
}

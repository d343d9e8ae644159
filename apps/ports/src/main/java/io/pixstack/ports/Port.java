package io.pixstack.ports;

import io.pixstack.api.Context;
import io.pixstack.api.Counter;
import io.pixstack.api.address.HostPort;
import io.pixstack.api.stream.ByteStream;
import io.pixstack.api.stream.StreamException;
import io.pixstack.api.stream.StreamException.Reason;
import io.pixstack.api.stream.StreamHandler;
import io.pixstack.api.util.RateLimit;
import io.pixstack.api.util.Text;
import java.time.Duration;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Function;

/** One forwarded or exposed port: it starts a splice for each client, and keeps account of them. */
final class Port {
    private static final Duration BETWEEN_WARNINGS = Duration.ofMinutes(10);
    private static final Duration BETWEEN_NOTES = Duration.ofSeconds(10);
    private static final int NOTES_AT_ONCE = 10;

    private final Context context;
    private final Splices splices;
    private final String kind;
    private final String name;
    private final HostPort target;
    private final Counter connections;
    private final RateLimit notes;
    private final Map<Reason, RateLimit> warnings = new EnumMap<>(Reason.class);
    private int open;
    private long accepted;
    private long failed;
    private long bytesToTarget;
    private long bytesFromTarget;
    private String lastFailure = "";

    Port(Context context, Splices splices, String kind, String name, HostPort target) {
        this.context = context;
        this.splices = splices;
        this.kind = kind;
        this.name = name;
        this.target = target;
        connections = context.counter("connections");
        notes = new RateLimit(context, BETWEEN_NOTES, NOTES_AT_ONCE);
    }

    /** Joins a client to the stream that {@code connect} starts, and returns the client's handler. */
    StreamHandler accept(ByteStream client, Function<StreamHandler, ByteStream> connect) {
        return admit(client, splice -> splice.connect(connect));
    }

    /** Takes a client, and lets {@code start} connect or abandon its splice, now or later. */
    StreamHandler admit(ByteStream client, Consumer<Splice> start) {
        connections.increment();
        accepted++;
        open++;
        Splice splice = new Splice(this, splices::emptyChunk, client);
        if (splices.add(splice)) {
            start.accept(splice);
        } else {
            splice.abandon(
                    new StreamException(Reason.TOO_MANY, "max-connections (" + splices.limit() + ") is reached"));
        }
        return splice;
    }

    void carriedToTarget(int bytes) {
        bytesToTarget += bytes;
    }

    void carriedFromTarget(int bytes) {
        bytesFromTarget += bytes;
    }

    void ended(Splice splice) {
        open--;
        splices.remove(splice);
    }

    /** Counts a connection that broke. That is everyday life, as when a user interrupts a download. */
    void broke(ByteStream client, StreamException failure) {
        count(failure);
        if (notes.tryAcquire()) {
            context.note("{} {}: reset the connection from {}: {}", kind, name, client.remote(), lastFailure);
        }
    }

    /** Counts a connection that never reached the target. The client sees only a reset, so the operator is told why. */
    void couldNotOpen(ByteStream client, StreamException failure) {
        if (warnings.computeIfAbsent(failure.reason(), unused -> new RateLimit(context, BETWEEN_WARNINGS, 1))
                .tryAcquire()) {
            count(failure);
            context.warn("{} {}: {}; {}", kind, name, lastFailure, cure(failure.reason()));
        } else {
            broke(client, failure);
        }
    }

    List<Object> row() {
        return List.of(
                kind, name, target.toString(), open, accepted, failed, bytesToTarget, bytesFromTarget, lastFailure);
    }

    private void count(StreamException failure) {
        failed++;
        lastFailure = String.valueOf(failure.getMessage());
        context.counter("failed-" + Text.word(failure.reason())).increment();
    }

    private static String cure(Reason reason) {
        return switch (reason) {
            case REFUSED, RESET -> "check that a server listens there";
            case TOO_MANY -> "end some connections, or raise the limit";
            default -> "check the address, and that its machine is up and can be reached";
        };
    }
}

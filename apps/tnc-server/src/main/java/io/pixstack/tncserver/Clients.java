package io.pixstack.tncserver;

import io.pixstack.api.Context;
import io.pixstack.api.Counter;
import io.pixstack.api.address.HostPort;
import io.pixstack.api.stream.ByteStream;
import io.pixstack.api.stream.StreamException;
import io.pixstack.api.stream.StreamHandler;
import io.pixstack.api.stream.StreamListener;
import io.pixstack.api.util.RateLimit;
import io.pixstack.api.util.Text;
import io.pixstack.driver.HostAddresses;
import io.pixstack.driver.HostStreams;
import io.pixstack.tncserver.ClientSocket.Fault;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;

/** A server's listening ports and the programs that are connected to them, with their bound. */
final class Clients implements AutoCloseable {
    private static final Duration BETWEEN_NOTES = Duration.ofSeconds(10);
    private static final int NOTES_AT_ONCE = 10;

    private static final StreamHandler TURNED_AWAY = new StreamHandler() {
        @Override
        public void readable(ByteStream stream) {}

        @Override
        public void failed(ByteStream stream, StreamException failure) {}
    };

    private final Context context;
    private final int limit;
    private final Duration spacing;
    private final Optional<HostStreams> host;
    private final List<StreamListener> listeners = new ArrayList<>();
    private final Set<ClientSocket> sockets = new LinkedHashSet<>();

    /** Those that have left frames behind. A program that floods and reconnects would otherwise queue without bound. */
    private final List<Client> departed = new ArrayList<>();

    private final Counter accepted;
    private final RateLimit notes;

    /** @param spacing the least time between two frames to one program */
    Clients(Context context, int limit, Duration spacing) {
        this.context = context;
        this.limit = limit;
        this.spacing = spacing;
        accepted = context.counter("clients-accepted");
        notes = new RateLimit(context, BETWEEN_NOTES, NOTES_AT_ONCE);
        host = HostStreams.open(context);
    }

    /** Listens, unless the stack has no host. If the port cannot be had, it closes everything and throws. */
    void listen(HostPort local, Function<ClientSocket, Client> newClient) {
        try {
            host.ifPresent(streams -> listeners.add(streams.listen(local, stream -> accept(stream, newClient))));
        } catch (RuntimeException e) {
            close();
            throw e;
        }
        HostAddresses.warnUnlessLoopback(context, local);
    }

    void dropped(String name, Fault fault, String why) {
        context.counter("clients-" + Text.word(fault)).increment();
        note("dropped the client at {}: {}", name, why);
    }

    /** Tells the operator what a client cannot be told. A client cannot flood the log. */
    void note(String template, Object... arguments) {
        if (notes.tryAcquire()) {
            context.note(template, arguments);
        }
    }

    void remove(ClientSocket socket) {
        if (sockets.remove(socket) && socket.client().hasFramesWaiting()) {
            departed.add(socket.client());
        }
    }

    List<List<Object>> rows() {
        return sockets.stream().map(socket -> socket.client().row()).toList();
    }

    @Override
    public void close() {
        listeners.forEach(StreamListener::close);
        listeners.clear();
        List.copyOf(sockets).forEach(ClientSocket::reset);
        host.ifPresent(HostStreams::close);
    }

    private StreamHandler accept(ByteStream stream, Function<ClientSocket, Client> newClient) {
        departed.removeIf(client -> !client.hasFramesWaiting());
        if (sockets.size() + departed.size() >= limit) {
            dropped(stream.remote().toString(), Fault.TOO_MANY, "max-clients (" + limit + ") is reached");
            stream.reset();
            return TURNED_AWAY;
        }
        accepted.increment();
        ClientSocket socket = new ClientSocket(context, this, stream, spacing, newClient);
        sockets.add(socket);
        return socket;
    }
}

package io.pixstack.driver;

import io.pixstack.api.Context;
import io.pixstack.api.Timer;
import io.pixstack.api.address.HostPort;
import io.pixstack.api.stream.StreamException;
import io.pixstack.api.stream.StreamException.Reason;
import java.io.IOException;
import java.net.ConnectException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.List;
import java.util.Locale;
import java.util.Queue;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Connects one {@link HostStream}. It tries each address in turn, since a server may have only one of localhost's two. */
final class HostConnector {
    private static final Duration PATIENCE = Duration.ofSeconds(30);

    final HostStream stream;

    private final Context context;
    private final HostSockets sockets;
    private final HostPort remote;
    private final Timer timeout;
    private final Queue<InetAddress> candidates = new ArrayDeque<>();
    private @Nullable HostSocket attempt;

    HostConnector(Context context, HostSockets sockets, HostPort remote, Consumer<HostStream> onEnd) {
        this.context = context;
        this.sockets = sockets;
        this.remote = remote;
        timeout = context.timer(() -> attemptFailed(new ConnectException("timed out")));
        stream = new HostStream(context, new HostEndpoint(remote), ended -> {
            cancel();
            onEnd.accept(ended);
        });
    }

    void start(HostNames names) {
        HostNames.literal(remote.host()).ifPresentOrElse(address -> found(List.of(address)), () -> {
            // If the stack has ended, execute refuses, and nobody wants the answer.
            var unused = names.lookUp(remote.host()).thenAcceptAsync(this::found, context::execute);
        });
    }

    private void found(List<InetAddress> addresses) {
        if (addresses.isEmpty()) {
            stream.fail(new StreamException(Reason.UNREACHABLE, "the host name of " + remote + " is not known"));
        } else if (!stream.hasEnded()) {
            candidates.addAll(addresses);
            tryNext();
        }
    }

    private void tryNext() {
        InetAddress address = candidates.remove();
        try {
            HostSocket socket = sockets.newSocket(address, false);
            attempt = socket;
            socket.setReceiveBuffer(ReceiveWindow.SMALL);
            socket.connect(new InetSocketAddress(address, remote.port()));
            socket.watch((input, output, error) -> ready(socket, error));
            timeout.start(PATIENCE);
        } catch (IOException e) {
            attemptFailed(e);
        }
    }

    private void ready(HostSocket socket, @Nullable IOException error) {
        try {
            if (error != null) {
                attemptFailed(error);
            } else if (socket.finishConnect()) {
                connected(socket);
            }
        } catch (IOException e) {
            attemptFailed(e);
        }
    }

    private void connected(HostSocket socket) throws ConnectException {
        // Connecting to a local port on which nothing listens can, in time, join a socket to itself.
        if (socket.local().equals(socket.remote())) {
            throw new ConnectException("refused");
        }
        attempt = null;
        timeout.cancel();
        stream.open(socket);
        stream.announce();
    }

    private void attemptFailed(IOException cause) {
        cancel();
        if (candidates.isEmpty()) {
            stream.fail(explain(SocketFailures.reason(cause)));
        } else {
            tryNext();
        }
    }

    private void cancel() {
        timeout.cancel();
        if (attempt != null) {
            attempt.close();
            attempt = null;
        }
    }

    private StreamException explain(String words) {
        String lower = words.toLowerCase(Locale.ROOT);
        if (lower.contains("refused")) {
            return new StreamException(Reason.REFUSED, remote + " refused the connection");
        }
        if (lower.contains("timed out")) {
            return new StreamException(Reason.TIMED_OUT, remote + " did not answer");
        }
        if (lower.contains("reset") || lower.contains("broken pipe")) {
            return new StreamException(Reason.RESET, remote + " reset the connection at once");
        }
        return new StreamException(
                lower.contains("too many open") ? Reason.TOO_MANY : Reason.UNREACHABLE,
                remote + " cannot be reached (" + words + ")");
    }
}

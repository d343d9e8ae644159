package io.pixstack.driver;

import io.pixstack.api.Context;
import io.pixstack.api.Timer;
import io.pixstack.api.address.Address;
import io.pixstack.api.stream.StreamListener;
import io.pixstack.api.util.RateLimit;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.function.Consumer;

/** A listening socket of the host. It accepts a few clients in each event, so that a crowd cannot hold up the stack. */
final class HostListener implements StreamListener {
    private static final int BATCH = 32;
    private static final Duration PAUSE = Duration.ofMillis(250);
    private static final Duration BETWEEN_WARNINGS = Duration.ofMinutes(10);

    private final Context context;
    private final HostSocket socket;
    private final Address local;
    private final Consumer<HostSocket> accepted;
    private final Timer next;
    private final RateLimit warnings;

    /** Binds a new socket, which is the caller's to close if that fails. */
    HostListener(Context context, HostSocket socket, InetSocketAddress at, Consumer<HostSocket> accepted)
            throws IOException {
        this.context = context;
        this.socket = socket;
        this.accepted = accepted;
        next = context.timer(this::acceptSome);
        warnings = new RateLimit(context, BETWEEN_WARNINGS, 1);
        socket.setReceiveBuffer(ReceiveWindow.SMALL);
        socket.listen(at);
        local = HostEndpoint.of(socket.local());
        socket.watch((input, output, error) -> {
            if (!next.isRunning()) {
                next.start(Duration.ZERO);
            }
        });
    }

    @Override
    public Address local() {
        return local;
    }

    @Override
    public void close() {
        next.cancel();
        socket.close();
    }

    private void acceptSome() {
        // It runs until no client waits, or an acceptor closes the listener.
        next.start(Duration.ZERO);
        try {
            for (int i = 0; i < BATCH && next.isRunning(); i++) {
                HostSocket client = socket.accept();
                if (client == null) {
                    next.cancel();
                } else {
                    accepted.accept(client);
                }
            }
        } catch (IOException e) {
            // The client stays in the system's queue, so trying again at once would spin.
            next.start(PAUSE);
            if (warnings.tryAcquire()) {
                context.warn(
                        "clients of {} must wait, as no more can be accepted ({}); raise the limit on open files (ulimit -n)",
                        local,
                        SocketFailures.reason(e));
            }
        }
    }
}

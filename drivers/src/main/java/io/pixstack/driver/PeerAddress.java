package io.pixstack.driver;

import io.netty.util.NetUtil;
import io.pixstack.api.Context;
import io.pixstack.api.Timer;
import io.pixstack.api.address.HostPort;
import io.pixstack.api.util.Text;
import java.net.Inet4Address;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/** Where one peer is now. A host name is looked up again and again, since it may be new or may move. */
final class PeerAddress {
    /** Java remembers a failed lookup for this long. */
    static final Duration RETRY = Duration.ofSeconds(10);

    static final Duration REFRESH = Duration.ofMinutes(5);

    private final Context context;
    private final HostNames names;
    private final HostPort name;
    private final boolean preferIPv4;
    private final Runnable changed;
    private final Timer again;
    private @Nullable CompletableFuture<List<InetAddress>> pending;
    private @Nullable InetSocketAddress current;
    private boolean warned;

    PeerAddress(Context context, HostNames names, HostPort name, InetSocketAddress local, Runnable changed) {
        this.context = context;
        this.names = names;
        this.name = name;
        this.changed = changed;
        preferIPv4 =
                local.getAddress() instanceof Inet4Address || local.getAddress().isAnyLocalAddress();
        again = context.timer(this::lookUp);
        HostNames.literal(name.host()).ifPresentOrElse(host -> current = at(host), this::lookUp);
    }

    @Nullable
    InetSocketAddress current() {
        return current;
    }

    /** Waits a short while for the first lookup. Only a device that is being opened may do so. */
    void awaitFirstAnswer() {
        if (pending != null) {
            names.await(context, pending).ifPresent(this::answered);
        }
    }

    void close() {
        pending = null;
        again.cancel();
    }

    private void lookUp() {
        pending = names.lookUp(name.host());
        // If the stack has ended, execute refuses, and nobody wants the answer.
        var unused = pending.thenAcceptAsync(this::answered, context::execute);
    }

    private void answered(List<InetAddress> found) {
        if (pending == null) {
            return;
        }
        pending = null;
        again.start(found.isEmpty() ? RETRY : REFRESH);
        if (current != null && found.contains(current.getAddress())) {
            return;
        }
        Optional<InetAddress> host = HostNames.choose(found, preferIPv4);
        if (host.isPresent()) {
            current = at(host.get());
            context.note("the neighbour {} is at {}", name, host.get().getHostAddress());
            changed.run();
        } else if (current == null && !warned) {
            // A peer that was resolved before keeps its last address, since the name service itself may have failed.
            warned = true;
            context.warn(
                    "the host of the neighbour {} is not known, and is looked up again every {}; correct it, or give the address",
                    name,
                    Text.duration(RETRY));
        }
    }

    /** A peer that is written as 0.0.0.0 is on this machine, and its datagrams come from the loopback address. */
    private InetSocketAddress at(InetAddress host) {
        InetAddress loopback = host instanceof Inet4Address ? NetUtil.LOCALHOST4 : NetUtil.LOCALHOST6;
        return new InetSocketAddress(host.isAnyLocalAddress() ? loopback : host, name.port());
    }
}

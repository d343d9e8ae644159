package io.pixstack.driver;

import io.netty.util.NetUtil;
import io.pixstack.api.Context;
import io.pixstack.api.address.HostPort;
import io.pixstack.api.device.DeviceException;
import java.net.Inet4Address;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.UnknownHostException;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Executor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;

/** Looks up one stack's host names, each on a thread of its own, because that can take many seconds. */
public final class HostNames {
    /** The system's name service. */
    @FunctionalInterface
    interface Service {
        InetAddress[] lookUp(String host) throws UnknownHostException;
    }

    /** How long, in all, a starting stack waits for its neighbours' names, so that its first packets are not lost. */
    private static final Duration STARTUP_WAIT = Duration.ofSeconds(2);

    private final Service service;
    private final Executor threads;
    private final Map<String, CompletableFuture<List<InetAddress>>> latest = new HashMap<>();
    private long waitLeftNanos = STARTUP_WAIT.toNanos();

    HostNames(Service service) {
        this(service, HostNames::startThread);
    }

    HostNames(Service service, Executor threads) {
        this.service = service;
        this.threads = threads;
    }

    /** Returns a stack's own instance. */
    public static HostNames of(Context context) {
        return context.shared(HostNames.class, () -> {
            HostNames names = new HostNames(InetAddress::getAllByName);
            // Once the stack is running, waiting for a name would hold up its traffic.
            context.execute(() -> names.waitLeftNanos = 0);
            return names;
        });
    }

    /** Returns the address that a host spells out, unless it needs a lookup. */
    public static Optional<InetAddress> literal(String host) {
        // Netty would drop an IPv6 address's zone.
        return Optional.ofNullable(host.contains("%") ? null : NetUtil.createInetAddressFromIpAddressString(host));
    }

    static Optional<InetAddress> choose(List<InetAddress> found, boolean ipv4) {
        return found.stream()
                .filter(each -> (each instanceof Inet4Address) == ipv4)
                .findFirst()
                .or(() -> found.stream().findFirst());
    }

    /** Returns the address to bind. It waits for the answer, since the socket cannot be opened without it. */
    InetSocketAddress local(HostPort name) {
        InetAddress host = literal(name.host())
                .or(() -> choose(lookUp(name.host()).join(), true))
                .orElseThrow(() -> new DeviceException("cannot listen on " + name
                        + ": the host name is not known; correct it, or give an address of this machine, or 0.0.0.0"));
        return new InetSocketAddress(host, name.port());
    }

    /**
     * Starts a lookup, or joins the one that is under way. An unknown name has no addresses. Call it on the stack's thread.
     * The answer comes on another, and other callers may share the future, so do not cancel it.
     */
    public CompletableFuture<List<InetAddress>> lookUp(String host) {
        CompletableFuture<List<InetAddress>> answer = latest.get(host);
        if (answer == null || answer.isDone()) {
            answer = CompletableFuture.supplyAsync(() -> ask(host), threads);
            latest.put(host, answer);
        }
        return answer;
    }

    /** Returns an answer, if it comes within what is left of the wait at start-up. */
    Optional<List<InetAddress>> await(Context context, CompletableFuture<List<InetAddress>> answer) {
        long start = context.nanoTime();
        try {
            return Optional.of(answer.get(Math.max(0, waitLeftNanos), TimeUnit.NANOSECONDS));
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            return Optional.empty();
        } catch (ExecutionException | TimeoutException e) {
            return Optional.empty();
        } finally {
            waitLeftNanos -= context.nanoTime() - start;
        }
    }

    private static void startThread(Runnable lookUp) {
        Daemons.start("resolve a host name", lookUp);
    }

    private List<InetAddress> ask(String host) {
        try {
            return List.of(service.lookUp(host));
        } catch (UnknownHostException e) {
            return List.of();
        }
    }
}

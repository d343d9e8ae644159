package io.pixstack.keynet;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.pixstack.api.Message;
import io.pixstack.api.Timer;
import io.pixstack.api.address.Address;
import io.pixstack.api.plugin.Transport;
import io.pixstack.api.util.RateLimit;
import io.pixstack.api.util.Text;
import io.pixstack.keynet.internal.Claim;
import io.pixstack.keynet.internal.DataFormat;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;

/** The ports that every node serves: echoes, the console's text, and the lab's test traffic. */
final class Services implements Transport {
    static final int CONFIRMATION = 0;
    static final int ECHO = 1;
    static final int ECHO_REPLY = 2;
    static final int TEXT = 3;
    static final int TEST = 4;
    static final int FIRST_FREE_PORT = 16;

    private static final int PROBES = 3;

    private record Awaited(KeyAddress from, long token) {}

    private final Core core;
    private final Map<Awaited, CompletableFuture<Boolean>> awaited = new LinkedHashMap<>();
    private final List<Consumer<Message>> listeners = new ArrayList<>();
    private final RateLimit lines;
    private final List<CompletableFuture<?>> commands = new ArrayList<>();
    private boolean closed;

    Services(Core core) {
        this.core = core;
        lines = new RateLimit(core.context, Duration.ofMillis(10), 1000);
    }

    /** Handles a message, and returns whether one of these services took it. */
    boolean receive(KeyAddress source, int port, Protection protection, Message payload) {
        if (port == ECHO) {
            core.send(source, ECHO_REPLY, protection, payload.setTrace(null));
        } else if (port == ECHO_REPLY && payload.length() >= Long.BYTES) {
            Optional.ofNullable(awaited.get(new Awaited(source, payload.getLong(0))))
                    .ifPresent(answer -> answer.complete(true));
        } else if (port == TEXT && lines.tryAcquire()) {
            core.context.print(
                    "From {} (" + Text.word(protection) + "): {}", source, new String(payload.toBytes(), UTF_8));
        } else if (port == TEXT) {
            core.drops.drop(Fault.RATE_LIMIT, payload);
        } else if (port == TEST && !listeners.isEmpty()) {
            listeners.forEach(listener -> listener.accept(payload.view()));
        } else {
            return port == CONFIRMATION;
        }
        return true;
    }

    /** Sends an echo of at least 8 bytes. The future says whether it came back in time. */
    CompletableFuture<Boolean> echo(KeyAddress to, Protection protection, int size, Duration timeout) {
        Awaited key = new Awaited(to, core.context.random().nextLong());
        CompletableFuture<Boolean> answer = new CompletableFuture<>();
        Timer timer = core.context.schedule(timeout, () -> answer.complete(false));
        awaited.put(key, answer);
        var unused = answer.whenComplete((answered, cancelled) -> {
            timer.cancel();
            awaited.remove(key);
        });
        core.send(to, ECHO, protection, Message.allocate(size).setLong(0, key.token()));
        return answer;
    }

    /** Returns the timeout for an echo, which allows for address resolution at each hop and for a handshake. */
    Duration timeout(KeyAddress to, Protection protection) {
        Destination destination = core.routes.find(to);
        return Duration.ofSeconds(2)
                .plus(
                        destination == null
                                ? Duration.ZERO
                                : destination.roundTrip().multipliedBy(protection == Protection.SIGNED ? 2 : 4));
    }

    @Override
    public String name() {
        return "keynet";
    }

    @Override
    public Address address() {
        return core.identity.address;
    }

    @Override
    public int maxPayload() {
        return Claim.LARGEST_MTU - DataFormat.SIGNED_OVERHEAD;
    }

    @Override
    public void send(Address to, Message payload) {
        core.send((KeyAddress) to, TEST, core.links.usualProtection(), payload);
    }

    @Override
    public void listen(Consumer<Message> receiver) {
        listeners.add(receiver);
    }

    @Override
    public CompletableFuture<Boolean> probe(Address to) {
        return probe((KeyAddress) to, PROBES);
    }

    @SuppressWarnings("CollectionUndefinedEquality") // a command equals only itself, as it should
    void cancelOnClose(CompletableFuture<?> command) {
        commands.add(command);
        var unused = command.whenComplete((result, failure) -> commands.removeIf(CompletableFuture::isDone));
    }

    void close() {
        closed = true;
        List.copyOf(commands).forEach(command -> command.cancel(false));
        List.copyOf(awaited.values()).forEach(answer -> answer.cancel(false));
    }

    /** A probe holds no secret, so it may go signed where it cannot go encrypted. */
    private CompletableFuture<Boolean> probe(KeyAddress to, int tries) {
        Protection protection = core.maxPayload(to, Protection.ENCRYPTED).isPresent()
                ? core.links.usualProtection()
                : Protection.SIGNED;
        return echo(to, protection, Long.BYTES, timeout(to, protection))
                .thenCompose(answered -> answered || tries == 1 || closed
                        ? CompletableFuture.completedFuture(answered)
                        : probe(to, tries - 1));
    }
}

package io.pixstack.ip;

import io.pixstack.api.Context;
import io.pixstack.api.Message;
import io.pixstack.api.Timer;
import io.pixstack.api.address.IPv4Address;
import io.pixstack.api.config.OptionType;
import io.pixstack.api.plugin.Arguments;
import io.pixstack.api.plugin.Invocation;
import io.pixstack.api.util.Text;
import io.pixstack.ip.internal.ICMPHeader;
import java.time.Duration;
import java.util.Locale;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;

/** One run of {@code traceroute}: echo requests with a rising TTL, each hop asked again only if it is silent. */
final class Traceroute implements EchoClients.Listener {
    private static final int TRIES = 3;
    private static final int MAX_SILENT_HOPS = 3;

    private final Context context;
    private final Invocation console;
    private final int maxHops;
    private final Optional<Duration> timeout;
    private final CompletableFuture<Boolean> result = new CompletableFuture<>();
    private final EchoClients.Client client;
    private final Timer timer;
    private final long[] sentAt = new long[TRIES];
    private int hop = 1;
    private int tries;
    private int silentHops;

    Traceroute(Context context, EchoClients clients, Invocation console, Arguments<IPv4Address> arguments) {
        this.context = context;
        this.console = console;
        maxHops = arguments.find("--max-hops", OptionType.integer(1, 255)).orElse(30);
        timeout = arguments.timeout();
        timer = context.timer(this::timedOut);
        client = clients.open(arguments.address(), this, result);
        client.whenEnded(timer::cancel);
        console.println(
                "traceroute to " + Arguments.label(console, arguments.address()) + ", at most " + maxHops + " hops");
    }

    CompletableFuture<Boolean> start() {
        send();
        return result;
    }

    @Override
    public void replied(int sequence, IPEnvelope envelope, Message data) {
        if (isForThisHop(sequence)) {
            print(answer(sequence, envelope.source()));
            result.complete(true);
        }
    }

    @Override
    public void failed(int sequence, ICMPError error) {
        if (!isForThisHop(sequence)) {
            return;
        }
        if (error.type() == ICMPHeader.TIME_EXCEEDED) {
            print(answer(sequence, error.reporter()));
            silentHops = 0;
            nextHop();
        } else {
            print(answer(sequence, error.reporter()) + "  " + error.description());
            result.complete(false);
        }
    }

    private void send() {
        int sequence = hop * TRIES + tries;
        sentAt[tries++] = context.nanoTime();
        timer.start(timeout.orElseGet(() -> client.timeout(0)));
        client.send(sequence, 0, hop);
    }

    private void timedOut() {
        if (tries < TRIES) {
            send();
        } else {
            print("*");
            silentHops++;
            nextHop();
        }
    }

    private void nextHop() {
        if (hop == maxHops || silentHops == MAX_SILENT_HOPS) {
            console.println("The destination did not answer");
            result.complete(false);
        } else {
            hop++;
            tries = 0;
            send();
        }
    }

    private boolean isForThisHop(int sequence) {
        return sequence / TRIES == hop && sequence % TRIES < tries;
    }

    private String answer(int sequence, IPv4Address from) {
        Duration roundTrip = Duration.ofNanos(context.nanoTime() - sentAt[sequence % TRIES]);
        return Arguments.label(console, from) + "  " + Text.duration(roundTrip);
    }

    private void print(String text) {
        console.println(String.format(Locale.ROOT, "%2d  %s", hop, text));
    }
}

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
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.LongSummaryStatistics;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;

/** One run of {@code ping}. Only one request is outstanding, so that a half-duplex channel is free for the reply. */
final class Ping implements EchoClients.Listener {
    private static final int MAX_REQUESTS = 0xffff;

    private final Context context;
    private final Invocation console;
    private final int count;
    private final int size;
    private final Duration interval;
    private final Optional<Duration> timeout;
    private final CompletableFuture<Boolean> result = new CompletableFuture<>();
    private final EchoClients.Client client;
    private final Timer timer;

    /** When each request was sent. Sequence numbers start at 1. */
    private final List<Long> sentAt = new ArrayList<>();

    private final BitSet answered = new BitSet();
    private final LongSummaryStatistics roundTrips = new LongSummaryStatistics();
    private boolean outstanding;

    Ping(Context context, EchoClients clients, Invocation console, Arguments<IPv4Address> arguments) {
        this.context = context;
        this.console = console;
        count = arguments.find("--count", OptionType.integer(1, MAX_REQUESTS)).orElse(3);
        size = arguments
                .find("--size", OptionType.integer(0, EchoClients.MAX_DATA))
                .orElse(56);
        interval = arguments
                .find("--interval", OptionType.duration(Duration.ZERO, Duration.ofDays(1)))
                .orElse(Duration.ofSeconds(1));
        timeout = arguments.timeout();
        timer = context.timer(this::timerFired);
        client = clients.open(arguments.address(), this, result);
        client.whenEnded(this::summarise);
        console.println("PING " + Arguments.label(console, arguments.address()) + ": " + size + " bytes of data");
    }

    CompletableFuture<Boolean> start() {
        sendNext();
        return result;
    }

    @Override
    public void replied(int sequence, IPEnvelope envelope, Message data) {
        if (!wasSent(sequence)) {
            return;
        }
        long roundTrip = context.nanoTime() - sentAt.get(sequence - 1);
        String line = (data.length() + ICMPHeader.LENGTH) + " bytes from " + Arguments.label(console, envelope.source())
                + ": seq=" + sequence + " ttl=" + envelope.ttl() + " time=" + time(roundTrip);
        if (!Arrays.equals(data.toBytes(), EchoClients.data(size))) {
            console.println(line + " (wrong data)");
        } else if (answered.get(sequence)) {
            console.println(line + " (duplicate)");
        } else {
            answered.set(sequence);
            roundTrips.accept(roundTrip);
            console.println(isAwaited(sequence) ? line : line + " (late)");
            conclude(sequence);
        }
    }

    @Override
    public void failed(int sequence, ICMPError error) {
        if (wasSent(sequence) && !answered.get(sequence)) {
            console.println("From " + Arguments.label(console, error.reporter()) + ": seq=" + sequence + " "
                    + error.description());
            conclude(sequence);
        }
    }

    private void sendNext() {
        sentAt.add(context.nanoTime());
        outstanding = true;
        timer.start(timeout.orElseGet(() -> client.timeout(size)));
        client.send(sentAt.size(), size);
    }

    private void timerFired() {
        int sequence = sentAt.size();
        if (outstanding) {
            console.println("No reply to seq=" + sequence + " in " + time(sinceLastRequest()));
            conclude(sequence);
        } else {
            sendNext();
        }
    }

    private void conclude(int sequence) {
        if (isAwaited(sequence)) {
            outstanding = false;
            if (sequence == count) {
                result.complete(!answered.isEmpty());
            } else {
                timer.start(interval.minusNanos(sinceLastRequest()));
            }
        }
    }

    private void summarise() {
        timer.cancel();
        if (roundTrips.getCount() > 0) {
            console.println("round trip min/mean/max " + time(roundTrips.getMin()) + "/"
                    + time((long) roundTrips.getAverage()) + "/" + time(roundTrips.getMax()));
        }
        console.println(sentAt.size() + " packets transmitted, " + answered.cardinality() + " received");
    }

    private boolean wasSent(int sequence) {
        return sequence >= 1 && sequence <= sentAt.size();
    }

    private boolean isAwaited(int sequence) {
        return outstanding && sequence == sentAt.size();
    }

    private long sinceLastRequest() {
        return context.nanoTime() - sentAt.get(sentAt.size() - 1);
    }

    private static String time(long nanos) {
        return Text.duration(Duration.ofNanos(nanos));
    }
}

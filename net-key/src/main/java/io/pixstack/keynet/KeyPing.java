package io.pixstack.keynet;

import io.pixstack.api.Context;
import io.pixstack.api.Timer;
import io.pixstack.api.config.OptionType;
import io.pixstack.api.plugin.Arguments;
import io.pixstack.api.plugin.Invocation;
import io.pixstack.api.util.Durations;
import io.pixstack.api.util.Text;
import io.pixstack.keynet.internal.Claim;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.IntPredicate;

/** One run of {@code ping}: an echo at a time. */
final class KeyPing {
    private final Context context;
    private final Services services;
    private final Invocation console;
    private final Protection protection;
    private final IntPredicate canSend;
    private final KeyAddress to;
    private final int count;
    private final int size;
    private final Duration interval;
    private final Optional<Duration> timeout;
    private final CompletableFuture<Boolean> result = new CompletableFuture<>();
    private final Timer next;
    private CompletableFuture<Boolean> echo = CompletableFuture.completedFuture(false);
    private int sent;
    private int received;

    KeyPing(
            Context context,
            Services services,
            Invocation console,
            Arguments<KeyAddress> arguments,
            Protection protection,
            IntPredicate canSend) {
        this.context = context;
        this.services = services;
        this.console = console;
        this.protection = protection;
        this.canSend = canSend;
        to = arguments.address();
        count = arguments.find("--count", OptionType.integer(1, 1_000_000)).orElse(3);
        size = arguments
                .find("--size", OptionType.integer(Long.BYTES, Claim.LARGEST_MTU))
                .orElse(Long.BYTES);
        interval = arguments
                .find("--interval", OptionType.duration(Duration.ZERO, Duration.ofDays(1)))
                .orElse(Duration.ofSeconds(1));
        timeout = arguments.timeout();
        next = context.timer(this::send);
    }

    CompletableFuture<Boolean> start() {
        var unused = result.whenComplete((succeeded, interrupted) -> {
            next.cancel();
            echo.cancel(false);
            if (interrupted != null) {
                sumUp();
            }
        });
        console.println(
                "PING " + Arguments.label(console, to) + ": " + size + " bytes of data, " + Text.word(protection));
        services.cancelOnClose(result);
        send();
        return result;
    }

    private void send() {
        long start = context.nanoTime();
        sent++;
        if (!canSend.test(size)) {
            proceed(Duration.ZERO);
            return;
        }
        echo = services.echo(to, protection, size, timeout.orElseGet(() -> services.timeout(to, protection)));
        var unused = echo.thenAccept(answered -> {
            Duration time = Duration.ofNanos(context.nanoTime() - start);
            received += answered ? 1 : 0;
            console.println(
                    answered
                            ? size + " bytes from " + Arguments.label(console, to) + ": seq=" + sent + " time="
                                    + Text.duration(time)
                            : "No answer for seq=" + sent);
            proceed(time);
        });
    }

    private void proceed(Duration spent) {
        if (sent < count) {
            next.start(Durations.max(Duration.ZERO, interval.minus(spent)));
        } else {
            sumUp();
            result.complete(received > 0);
        }
    }

    private void sumUp() {
        console.println(sent + " packets transmitted, " + received + " received");
    }
}

package io.pixstack.messages.internal;

import io.pixstack.api.Context;
import io.pixstack.api.Timer;
import io.pixstack.api.util.RateLimit;
import io.pixstack.api.util.RecentMap;
import io.pixstack.api.util.Text;
import io.pixstack.messages.TextMessage;
import io.pixstack.messages.TextMessage.State;
import io.pixstack.messages.internal.wire.Party;
import java.time.Duration;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Consumer;

/** Tells the console and programs of each message that arrives or changes. Other stations cannot flood the console. */
final class News {
    private static final int MAX_SENDERS = 64;
    private static final Duration SUMMARY_DELAY = Duration.ofMinutes(1);

    private final Context context;
    private final List<Consumer<TextMessage>> listeners = new CopyOnWriteArrayList<>();
    private final Map<String, RateLimit> senders = new RecentMap<>(() -> MAX_SENDERS);
    private final RateLimit everyone;
    private final Timer summary;
    private final Set<Long> awaited = new HashSet<>();
    private int unprinted;
    private boolean closed;

    News(Context context) {
        this.context = context;
        everyone = new RateLimit(context, Duration.ofSeconds(1), 100);
        summary = context.timer(() -> {
            context.print("More messages have come, {} in all; 'show inbox' lists them", unprinted);
            unprinted = 0;
        });
    }

    /** Returns the line for the state of a message in the outbox. */
    static String describe(TextMessage message) {
        String detail = message.detail().isEmpty() ? "" : " (" + message.detail() + ")";
        String state = message.state() == State.EXPIRED ? " has expired" : " is " + Text.word(message.state());
        return "Message " + message.id() + " to " + message.to() + state + detail;
    }

    Runnable watch(Consumer<TextMessage> listener) {
        listeners.add(listener);
        return () -> listeners.remove(listener);
    }

    /** Returns the messages whose changes a waiting command prints itself. */
    Set<Long> awaited() {
        return awaited;
    }

    void arrived(TextMessage message) {
        RateLimit sender =
                senders.computeIfAbsent(message.from(), unused -> new RateLimit(context, Duration.ofSeconds(10), 20));
        if (sender.tryAcquire() && everyone.tryAcquire()) {
            String kind = message.to().equals(Party.NOBODY.toString()) ? "Bulletin" : "Message";
            context.print(kind + " from {}: {}", message.from(), message.text());
        } else if (unprinted++ == 0 && !closed) {
            summary.start(SUMMARY_DELAY);
        }
        tell(message);
    }

    void changed(TextMessage message) {
        if (!awaited.contains(message.id())) {
            context.print("{}", describe(message));
        }
        tell(message);
    }

    /** Tells only programs. Each gets an event of its own, so that its mistakes harm nothing here. */
    void tell(TextMessage message) {
        listeners.forEach(listener -> context.post(() -> {
            if (listeners.contains(listener)) {
                listener.accept(message);
            }
        }));
    }

    void close() {
        closed = true;
        summary.cancel();
        listeners.clear();
    }
}

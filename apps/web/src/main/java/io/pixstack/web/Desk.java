package io.pixstack.web;

import static io.netty.handler.codec.http.HttpResponseStatus.BAD_REQUEST;
import static io.netty.handler.codec.http.HttpResponseStatus.SERVICE_UNAVAILABLE;
import static io.netty.handler.codec.http.HttpResponseStatus.TOO_MANY_REQUESTS;

import io.pixstack.api.util.RateLimit;
import io.pixstack.node.NodeConsole;
import io.pixstack.node.observe.NodeView;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** All that the page does at a station, from its start to its stop. It belongs to the stack's thread. */
final class Desk {
    static final int TRANSMISSIONS_AT_ONCE = 20;
    static final Duration TRANSMISSION_INTERVAL = Duration.ofSeconds(3);
    static final int PINGS_KEPT = 5;

    private static final int MOST_LINES = 50;

    /** A command, and what it has printed. */
    private record Run(CompletableFuture<NodeConsole.Outcome> outcome, List<String> lines) {
        String state() {
            if (!outcome.isDone()) {
                return "running";
            }
            if (outcome.isCancelled()) {
                return "stopped";
            }
            return succeeded() ? "succeeded" : "failed";
        }

        boolean succeeded() {
            return !outcome.isCompletedExceptionally()
                    && outcome.getNow(NodeConsole.Outcome.FAILED) == NodeConsole.Outcome.SUCCEEDED;
        }
    }

    private record PingRun(long id, String to, Run run) {}

    private final NodeView node;
    private final Supplier<NodeConsole> console;
    private final RateLimit transmissions;
    private final Object life = new Object();
    private final Deque<PingRun> pings = new ArrayDeque<>();
    private long pingsStarted;
    private @Nullable NodeReader reader;

    Desk(NodeView node, Supplier<NodeConsole> console) {
        this.node = node;
        this.console = console;
        transmissions = new RateLimit(node.stack().context(), TRANSMISSION_INTERVAL, TRANSMISSIONS_AT_ONCE);
    }

    boolean isAt(NodeView view) {
        return node.equals(view);
    }

    /** Reads the station, and watches its frames until {@link #stopWatching}. */
    Reading read() {
        if (reader == null) {
            reader = new NodeReader(node);
        }
        List<Reading.Ping> states = new ArrayList<>();
        for (PingRun ping : pings) {
            states.add(new Reading.Ping(
                    ping.id(),
                    ping.to(),
                    ping.run().state(),
                    List.copyOf(ping.run().lines())));
        }
        return reader.read(life, states);
    }

    void stopWatching() {
        if (reader != null) {
            reader.close();
            reader = null;
        }
    }

    /** Starts a ping, and stops the one before: on a radio, a ping that goes unanswered lasts for minutes. */
    CompletableFuture<List<String>> ping(String to) {
        allowTransmission();
        Run run = start("ping " + to);
        // This event follows the one in which the console starts the command or refuses it.
        CompletableFuture<Boolean> begun =
                node.stack().call(() -> !run.outcome().isCompletedExceptionally());
        return begun.exceptionally(stationStopped -> false).thenCompose(running -> {
            if (!running) {
                return linesOf(run);
            }
            pings.forEach(earlier -> earlier.run().outcome().cancel(false));
            if (pings.size() == PINGS_KEPT) {
                pings.removeFirst();
            }
            pings.addLast(new PingRun(++pingsStarted, to, run));
            return CompletableFuture.completedFuture(List.copyOf(run.lines()));
        });
    }

    CompletableFuture<List<String>> send(String to, String text) {
        allowTransmission();
        return linesOf(start("msg " + to + " " + text));
    }

    CompletableFuture<List<String>> cancel(String id) {
        return linesOf(start("msg-cancel " + id));
    }

    CompletableFuture<List<String>> delete(String id) {
        return linesOf(start("msg-delete " + id));
    }

    private void allowTransmission() {
        if (!transmissions.tryAcquire()) {
            throw new Refusal(
                    TOO_MANY_REQUESTS,
                    "The page has sent much in a short time. Try again in "
                            + (transmissions.delay().toSeconds() + 1) + " s.");
        }
    }

    private Run start(String line) {
        List<String> lines = new ArrayList<>();
        return new Run(
                console.get().run(line, printed -> {
                    if (lines.size() < MOST_LINES) {
                        lines.add(printed);
                    }
                }),
                lines);
    }

    /** Gives what a command prints, or fails with that as the reason. */
    private CompletableFuture<List<String>> linesOf(Run run) {
        return run.outcome().handle((outcome, failure) -> {
            if (failure instanceof CancellationException
                    || (failure != null && node.stack().isClosed())) {
                throw new Refusal(SERVICE_UNAVAILABLE, "The station stopped before it could answer.");
            }
            if (failure != null) {
                throw new CompletionException(failure);
            }
            if (outcome != NodeConsole.Outcome.SUCCEEDED) {
                throw new Refusal(BAD_REQUEST, String.join(" ", run.lines()));
            }
            return List.copyOf(run.lines());
        });
    }
}

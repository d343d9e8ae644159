package io.pixstack.web;

import static io.netty.handler.codec.http.HttpResponseStatus.CONFLICT;
import static io.netty.handler.codec.http.HttpResponseStatus.NOT_FOUND;
import static io.netty.handler.codec.http.HttpResponseStatus.SERVICE_UNAVAILABLE;

import io.pixstack.api.util.Text;
import io.pixstack.node.LiveStack;
import io.pixstack.node.NodeConsole;
import io.pixstack.node.observe.NodeView;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.ScheduledExecutorService;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The one live node, or the stations of a lab, and the only way from the page's thread to theirs. A {@link Feed} belongs
 * to the page's thread, and a {@link Desk} to the stack's.
 */
final class Stations {
    private static final int MOST_ACTIONS_AT_ONCE = 16;

    private final List<String> names;
    private final Executor stackThread;
    private final ScheduledExecutorService pageThread;
    private final Function<String, Optional<NodeView>> views;
    private final Function<String, NodeConsole> consoles;
    private final @Nullable PacedNetwork lab;

    private final Map<String, Feed> feeds = new HashMap<>();
    private final Meanings meanings = new Meanings();
    private int actions;

    /** Only the stack's thread uses these. */
    private final Map<String, Desk> desks = new HashMap<>();

    private Stations(
            List<String> names,
            Executor stackThread,
            ScheduledExecutorService pageThread,
            Function<String, Optional<NodeView>> views,
            Function<String, NodeConsole> consoles,
            @Nullable PacedNetwork lab) {
        this.names = names;
        this.stackThread = stackThread;
        this.pageThread = pageThread;
        this.views = views;
        this.consoles = consoles;
        this.lab = lab;
    }

    static Stations of(LiveStack node, NodeView view, ScheduledExecutorService pageThread) {
        return new Stations(
                List.of(view.name()),
                view.stack().context()::execute,
                pageThread,
                name -> view.stack().isClosed() ? Optional.empty() : Optional.of(view),
                name -> node.console(),
                null);
    }

    static Stations of(PacedNetwork lab, ScheduledExecutorService pageThread) {
        return new Stations(List.copyOf(lab.stations()), lab, pageThread, lab::view, lab::console, lab);
    }

    Feed feed(Optional<String> station) {
        return feeds.computeIfAbsent(
                nameOf(station),
                name -> new Feed(
                        name,
                        () -> onStack(() -> CompletableFuture.completedFuture(read(name))),
                        () -> rest(name),
                        meanings,
                        pageThread,
                        System::nanoTime));
    }

    /** Does something at a station that is on, and gives the lines that it printed. */
    CompletableFuture<List<String>> act(
            Optional<String> station, Function<Desk, CompletableFuture<List<String>>> action) {
        return change(
                station,
                name -> action.apply(desk(name).orElseThrow(() -> new Refusal(CONFLICT, name + " is switched off."))));
    }

    CompletableFuture<List<String>> setPower(Optional<String> station, boolean on) {
        PacedNetwork simulated = lab;
        if (simulated == null) {
            throw new Refusal(NOT_FOUND, "Only a lab's stations can be switched off and on.");
        }
        return change(station, name -> {
            simulated.setPower(name, on);
            return CompletableFuture.completedFuture(List.of());
        });
    }

    private CompletableFuture<List<String>> change(
            Optional<String> station, Function<String, CompletableFuture<List<String>>> action) {
        String name = nameOf(station);
        if (actions == MOST_ACTIONS_AT_ONCE) {
            throw new Refusal(SERVICE_UNAVAILABLE, "The station is still busy with earlier requests.");
        }
        CompletableFuture<List<String>> done = onStack(() -> action.apply(name));
        actions++;
        return done.whenCompleteAsync(
                (lines, failure) -> {
                    actions--;
                    feeds.values().forEach(Feed::expectChange);
                },
                pageThread);
    }

    private String nameOf(Optional<String> station) {
        String name = station.filter(given -> !given.isEmpty()).orElse(names.get(0));
        if (!names.contains(name)) {
            throw new Refusal(NOT_FOUND, "There is no station " + Text.quote(name) + " here.");
        }
        return name;
    }

    private <T> CompletableFuture<T> onStack(Supplier<CompletableFuture<T>> task) {
        CompletableFuture<Boolean> arrived = new CompletableFuture<>();
        CompletableFuture<T> result = arrived.thenCompose(unused -> task.get());
        try {
            stackThread.execute(() -> arrived.complete(true));
            return result;
        } catch (RejectedExecutionException e) {
            return CompletableFuture.failedFuture(new Refusal(SERVICE_UNAVAILABLE, "The station is stopping."));
        }
    }

    private void rest(String name) {
        var unused = onStack(() -> {
            Optional.ofNullable(desks.get(name)).ifPresent(Desk::stopWatching);
            return CompletableFuture.completedFuture(true);
        });
    }

    private Snapshot read(String name) {
        long start = System.nanoTime();
        Optional<Reading> reading = desk(name).map(Desk::read);
        Optional<Map<String, @Nullable Object>> state = Optional.ofNullable(lab).map(Stations::stateOf);
        return new Snapshot(reading, state, Duration.ofNanos(System.nanoTime() - start));
    }

    private static Map<String, @Nullable Object> stateOf(PacedNetwork lab) {
        List<?> stations = lab.stations().stream()
                .map(name -> JSONValues.object(
                        "name", name, "running", lab.view(name).isPresent()))
                .toList();
        return JSONValues.object("name", lab.title(), "stations", stations, "behind", lab.isBehind());
    }

    /** A station that has restarted has a new view, and gets a new desk. */
    private Optional<Desk> desk(String name) {
        return views.apply(name)
                .map(view -> desks.compute(
                        name,
                        (unused, desk) ->
                                desk != null && desk.isAt(view) ? desk : new Desk(view, () -> consoles.apply(name))));
    }
}

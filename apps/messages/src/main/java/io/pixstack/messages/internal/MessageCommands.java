package io.pixstack.messages.internal;

import io.pixstack.api.ControlTable;
import io.pixstack.api.plugin.Arguments;
import io.pixstack.api.plugin.Command;
import io.pixstack.api.plugin.Invocation;
import io.pixstack.api.util.Text;
import io.pixstack.messages.TextMessage;
import io.pixstack.messages.TextMessage.State;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import java.util.stream.Collectors;

/** The console's commands. */
public final class MessageCommands {
    static final Command MSG = new Command(
            "msg",
            "[--wait] TO TEXT",
            "Sends a message to a callsign, a node's name or an address, or a bulletin to all");
    static final Command CANCEL = new Command("msg-cancel", "ID...", "Stops trying to deliver messages");
    static final Command DELETE =
            new Command("msg-delete", "ID...|inbox|outbox", "Deletes messages, or all that are finished in one box");

    private static final String WAIT = "--wait";

    private final PostOffice office;
    private final Set<Runnable> whenClosed = new LinkedHashSet<>();
    private boolean closed;

    public MessageCommands(PostOffice office, ControlTable controls) {
        this.office = office;
        controls.handle(MSG.run(), this::send)
                .handle(CANCEL.run(), this::cancel)
                .handle(DELETE.run(), this::delete);
    }

    /** Ends the commands that wait for a receipt. */
    public void close() {
        closed = true;
        List.copyOf(whenClosed).forEach(Runnable::run);
    }

    private CompletableFuture<Boolean> send(Invocation console) {
        List<String> words = console.arguments();
        boolean wait = !words.isEmpty() && words.get(0).equals(WAIT);
        int to = wait ? 1 : 0;
        if (words.size() > to && words.get(to).startsWith("-")) {
            throw Arguments.usage(MSG, "unknown option " + Text.quote(words.get(to)));
        } else if (words.size() < to + 2) {
            throw Arguments.usage(MSG, "msg needs a station and a text");
        }
        CompletableFuture<Boolean> result = new CompletableFuture<>();
        report(office.send(words.get(to), console.textFrom(to + 1), console), "Not sent", console, result, message -> {
            console.println(News.describe(message));
            if (wait && message.state() == State.WAITING) {
                await(message.id(), console, result);
            } else {
                result.complete(true);
            }
        });
        return result;
    }

    private void await(long id, Invocation console, CompletableFuture<Boolean> result) {
        Runnable giveUp = () -> {
            console.println("Message " + id + " is still waiting");
            result.complete(false);
        };
        if (closed) {
            giveUp.run();
            return;
        }
        Runnable stopWatching = office.watch(message -> {
            if (message.id() == id) {
                console.println(News.describe(message));
                if (message.state() != State.WAITING) {
                    result.complete(message.state() != State.EXPIRED);
                }
            }
        });
        office.news().awaited().add(id);
        whenClosed.add(giveUp);
        var unused = result.whenComplete((succeeded, interrupted) -> {
            stopWatching.run();
            office.news().awaited().remove(id);
            whenClosed.remove(giveUp);
        });
    }

    private CompletableFuture<Boolean> cancel(Invocation console) {
        Set<Long> ids = ids(CANCEL, console);
        return finish(office.cancel(ids), "Cancelled", ids, console);
    }

    private CompletableFuture<Boolean> delete(Invocation console) {
        List<String> words = console.arguments();
        Set<Long> ids = words.equals(List.of("inbox"))
                ? finished(office.inbox())
                : words.equals(List.of("outbox")) ? finished(office.outbox()) : ids(DELETE, console);
        return finish(office.delete(ids), "Deleted", ids, console);
    }

    private static Set<Long> finished(List<TextMessage> box) {
        return box.stream()
                .filter(message -> message.state() != State.WAITING)
                .map(TextMessage::id)
                .collect(Collectors.toCollection(TreeSet::new));
    }

    private static Set<Long> ids(Command command, Invocation console) {
        List<String> words = console.arguments();
        if (words.isEmpty() || !words.stream().allMatch(word -> word.matches("[0-9]{1,18}"))) {
            throw Arguments.usage(command, command.name() + " needs the ids that 'show inbox' and 'show outbox' give");
        }
        return words.stream().map(Long::valueOf).collect(Collectors.toCollection(TreeSet::new));
    }

    private static CompletableFuture<Boolean> finish(
            CompletableFuture<Void> work, String done, Set<Long> ids, Invocation console) {
        CompletableFuture<Boolean> result = new CompletableFuture<>();
        report(work, "Not " + done.toLowerCase(Locale.ROOT), console, result, unused -> {
            console.println(done + " " + ids.size() + (ids.size() == 1 ? " message" : " messages"));
            result.complete(true);
        });
        return result;
    }

    private static <T> void report(
            CompletableFuture<T> work,
            String notDone,
            Invocation console,
            CompletableFuture<Boolean> result,
            Consumer<T> done) {
        var unused = work.whenComplete((value, refusal) -> {
            if (refusal == null) {
                done.accept(value);
            } else {
                console.println(notDone + ": " + refusal.getMessage());
                result.complete(false);
            }
        });
    }
}

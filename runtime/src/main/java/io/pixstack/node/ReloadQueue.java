package io.pixstack.node;

import io.pixstack.api.config.BadInputException;
import io.pixstack.api.config.Location;
import io.pixstack.api.plugin.Invocation;
import io.pixstack.api.util.MemoryShortage;
import io.pixstack.node.console.ConsoleCommand;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Reads and checks a node's new specs, one at a time, on a thread that exists only while there is one to read. */
final class ReloadQueue {
    private final Node node;
    private final ThreadPoolExecutor reader =
            new ThreadPoolExecutor(0, 1, 0, TimeUnit.SECONDS, new LinkedBlockingQueue<>(), task -> {
                Thread thread = new Thread(task, "pixstack-reload");
                thread.setDaemon(true);
                return thread;
            });

    ReloadQueue(Node node) {
        this.node = node;
    }

    ConsoleCommand command() {
        return new ConsoleCommand(
                List.of("reload"),
                "",
                "Reads the node file again, and applies what has changed",
                this::run,
                words -> List.of());
    }

    CompletableFuture<List<String>> fromFile() {
        return submit(() -> NodeSpec.read(file(), node.plugins()));
    }

    /** Cancelling the result withdraws a reload that has not begun to change the node. */
    CompletableFuture<List<String>> submit(Supplier<NodeSpec> source) {
        CompletableFuture<List<String>> result = new CompletableFuture<>();
        reader.execute(() -> {
            try {
                NodeSpec wanted = source.get();
                if (!result.isDone()) {
                    result.complete(node.reload(wanted).join());
                }
            } catch (CompletionException e) {
                Throwable failure = Objects.requireNonNullElse(e.getCause(), e);
                if (!result.completeExceptionally(failure)) {
                    warnOf(failure);
                }
            } catch (RuntimeException | Error e) {
                MemoryShortage.escalate(e);
                result.completeExceptionally(e);
            }
        });
        return result;
    }

    /** Whoever asked has gone, perhaps with the link that the reload cut, and must not think that the file is in force. */
    private void warnOf(Throwable failure) {
        var unused = node.stack().call(() -> {
            node.stack().context().warn("a reload failed: {}", String.valueOf(failure.getMessage()));
            return true;
        });
    }

    private CompletableFuture<Boolean> run(Invocation line) {
        if (!line.arguments().isEmpty()) {
            throw new BadInputException("reload takes no arguments; it reads the file that the node was started from");
        }
        node.requireReloadable();
        CompletableFuture<Boolean> done = new CompletableFuture<>();
        CompletableFuture<List<String>> reloaded = fromFile();
        var unused = done.whenComplete((succeeded, interrupted) -> reloaded.cancel(false));
        var unusedToo = reloaded.handleAsync(
                (changes, failure) -> answer(line, done, changes, failure),
                node.stack().context()::execute);
        return done;
    }

    private static boolean answer(
            Invocation line, CompletableFuture<Boolean> done, List<String> changes, @Nullable Throwable failure) {
        if (done.isDone()) {
            return false;
        } else if (failure != null) {
            if (failure instanceof BadInputException) {
                line.println("the node is left as it was");
            }
            return done.completeExceptionally(failure);
        }
        (changes.isEmpty() ? List.of("nothing has changed") : changes).forEach(line::println);
        return done.complete(true);
    }

    private Path file() {
        Location place = node.spec().location();
        if (place.file().isEmpty()) {
            throw new BadInputException(
                    "this node was described by a program, and has no file to read; the program can call reload with a NodeSpec");
        }
        Path file = Path.of(place.file());
        if (Files.exists(file) && !Files.isRegularFile(file) && !Files.isDirectory(file)) {
            throw new BadInputException(
                    new Location(place.file(), 0),
                    "this is a pipe or a device, which cannot be read again; start the node from a file");
        }
        return file;
    }
}

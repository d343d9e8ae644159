package io.pixstack.node.internal.environment;

import io.pixstack.api.Context;
import io.pixstack.api.RecordStore;
import io.pixstack.api.device.DeviceException;
import io.pixstack.driver.Daemons;
import io.pixstack.node.internal.Monitors;
import io.pixstack.node.internal.environment.RecordLines.Commit;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.HashMap;
import java.util.Map;
import java.util.Queue;
import java.util.Set;
import java.util.SortedMap;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.RejectedExecutionException;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** The record stores of one real node. A thread that lives only while there is work reads and writes their files. */
final class LiveDisk {
    static final int MOST_WAITING = 4096;

    private final Consumer<String> warnings;
    private final Queue<Runnable> waiting = new ArrayDeque<>();
    private boolean working;
    private boolean used;

    /** Only the disk's thread touches this. */
    private final Map<Path, RecordFile> files = new HashMap<>();

    LiveDisk(Consumer<String> warnings) {
        this.warnings = warnings;
    }

    RecordStore open(Context context, Path file) {
        return new RecordStore() {
            /** Commits are refused while this is set, since their author does not know what is stored. */
            private @Nullable DeviceException unread;

            @Override
            public CompletableFuture<SortedMap<String, Map<String, String>>> read() {
                return access(context, result -> {
                    try {
                        unread = null;
                        SortedMap<String, Map<String, String>> records =
                                opened(file).records();
                        return () -> result.complete(records);
                    } catch (DeviceException e) {
                        unread = e;
                        throw e;
                    }
                });
            }

            @Override
            public CompletableFuture<Void> commit(Map<String, Map<String, String>> written, Set<String> removed) {
                Commit commit = new Commit(written, removed);
                return access(context, result -> {
                    if (unread != null) {
                        throw unread;
                    }
                    opened(file).commit(commit);
                    return () -> result.complete(null);
                });
            }
        };
    }

    /** Frees the files for the next node, after the work that waits. */
    synchronized void close() {
        if (used) {
            submit(() -> {
                files.values().forEach(RecordFile::close);
                files.clear();
            });
        }
    }

    /** Waits until all work is done, for at most {@code limit}. */
    synchronized void flush(Duration limit) {
        Monitors.await(this, () -> !working, limit);
    }

    private RecordFile opened(Path file) {
        return files.computeIfAbsent(file, unused -> RecordFile.open(file, warnings));
    }

    /** @param work runs on the disk's thread, and returns what completes the future on the stack's */
    private synchronized <T> CompletableFuture<T> access(
            Context context, Function<CompletableFuture<T>, Runnable> work) {
        CompletableFuture<T> result = new CompletableFuture<>();
        if (waiting.size() >= MOST_WAITING) {
            context.post(() ->
                    result.completeExceptionally(new DeviceException("the disk does not keep up; try again later")));
            return result;
        }
        used = true;
        submit(() -> {
            Runnable answer;
            try {
                answer = work.apply(result);
            } catch (RuntimeException e) {
                answer = () -> result.completeExceptionally(e);
            }
            try {
                context.execute(answer);
            } catch (RejectedExecutionException nodeHasStopped) {
                return;
            }
        });
        return result;
    }

    private void submit(Runnable task) {
        waiting.add(task);
        if (!working) {
            Daemons.start("pixstack-records", () -> {
                for (Runnable next = take(); next != null; next = take()) {
                    next.run();
                }
            });
            working = true;
        }
    }

    private synchronized @Nullable Runnable take() {
        working = !waiting.isEmpty();
        notifyAll();
        return waiting.poll();
    }
}

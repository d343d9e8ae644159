package io.pixstack.messages.internal.store;

import io.pixstack.api.Context;
import io.pixstack.api.Counter;
import io.pixstack.api.RecordStore;
import io.pixstack.api.Timer;
import io.pixstack.api.config.BadInputException;
import io.pixstack.api.device.DeviceException;
import java.time.DateTimeException;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.function.Consumer;

/**
 * Makes changes to the stored records one at a time, so that each is planned on what the last one left. It also keeps
 * the station's running time, which is the only clock that lifetimes trust.
 */
public final class Journal {
    /** Keys with any other beginning belong to another version. */
    private static final String VERSION = "v1/";

    private static final String STATION = "station";
    private static final int MAX_QUEUED = 1024;
    private static final Duration RETRY = Duration.ofMinutes(1);

    /** Takes a record at the start, by what follows its kind in its key. It throws if the record is damaged. */
    public interface Reader {
        void read(String name, Fields fields);
    }

    private record Plan(Consumer<Change> planner, Consumer<RuntimeException> failed) {}

    private final Context context;
    private final RecordStore store;
    private final Map<String, Reader> readers = new HashMap<>();
    private final Deque<Plan> queue = new ArrayDeque<>();
    private final Map<String, Fields> unsaved = new LinkedHashMap<>();
    private final Set<String> damaged = new HashSet<>();
    private final Timer retry;
    private final Counter commits;
    private Runnable whenOpen = () -> {};
    private Duration ranBefore = Duration.ZERO;
    private long openedAt;
    private long lastId;
    private boolean open;
    private boolean busy;
    private boolean closed;
    private boolean warned;

    public Journal(Context context) {
        this.context = context;
        store = context.records();
        retry = context.timer(this::flush);
        commits = context.counter("commits");
        openedAt = context.nanoTime();
        readers.put(STATION, (name, fields) -> {
            ranBefore = fields.time("running-time");
            noteId(Long.parseLong(fields.text("last-id")));
        });
    }

    /** Names the reader of the records whose keys start with {@code kind} and a slash. */
    public void readWith(String kind, Reader reader) {
        readers.put(kind, reader);
    }

    /** Reads the records, and then runs a task. If they cannot be read, it tries again now and then. */
    public void open(Runnable task) {
        whenOpen = task;
        flush();
    }

    public boolean isOpen() {
        return open;
    }

    /** Returns for how long this station has run in all. A crash takes it back to the last commit. */
    public Duration runningTime() {
        return ranBefore.plusNanos(context.nanoTime() - openedAt);
    }

    /** Returns a number for a message that is being planned. */
    public long newId() {
        return ++lastId;
    }

    /** Keeps {@link #newId} above a number that is in use. */
    public long noteId(long id) {
        lastId = Math.max(lastId, id);
        return id;
    }

    /** Has a change planned when those before it are done. If the planner throws or the disk fails, nothing changes. */
    public void change(Consumer<Change> planner, Consumer<RuntimeException> failed) {
        if (closed || queue.size() >= MAX_QUEUED) {
            failed.accept(closed ? stopped() : new DeviceException("too much waits for the disk; try again soon"));
        } else {
            queue.add(new Plan(planner, failed));
            next();
        }
    }

    /** Writes a record whose change has already been made in memory, and goes on trying if the disk fails. */
    public void writeBehind(String key, Fields fields) {
        unsaved.put(key, fields);
        context.post(this::saveUnsaved);
    }

    /** Makes a change's effects wait until all that was written behind is on the disk. */
    public Change includeUnsaved(Change change) {
        change.written.putAll(unsaved);
        return change;
    }

    public boolean isUnsaved(String key) {
        return unsaved.containsKey(key);
    }

    /** Stores the running time, and whatever else is unsaved. */
    public void save() {
        change(change -> change.write(STATION, stationFields()), failure -> {});
    }

    /** Makes a last try to store what is unsaved and, if asked, the running time. */
    public void close(boolean saveTime) {
        // A commit that is under way has both, and may be removing a record that this one would bring back.
        if (open && !closed && !busy && (saveTime || !unsaved.isEmpty())) {
            var unused = write(new Change());
        }
        closed = true;
        retry.cancel();
        failQueued(stopped());
    }

    private void saveUnsaved() {
        if (!unsaved.isEmpty() && !retry.isRunning()) {
            flush();
        }
    }

    private void flush() {
        change(this::includeUnsaved, failure -> {});
    }

    private Fields stationFields() {
        return new Fields().putTime("running-time", runningTime()).put("last-id", lastId);
    }

    private void next() {
        if (!open && !busy && !queue.isEmpty()) {
            await(store.read(), this::opened, this::failQueued);
        }
        while (!busy && !queue.isEmpty()) {
            Plan plan = queue.remove();
            Change change = new Change();
            try {
                plan.planner.accept(change);
                if (!Collections.disjoint(damaged, change.written.keySet())) {
                    throw new DeviceException("a damaged record is in the way; mend or remove it");
                }
            } catch (BadInputException | DeviceException refusal) {
                plan.failed.accept(refusal);
                continue;
            }
            if (change.written.isEmpty() && change.removed.isEmpty()) {
                change.effects.forEach(Runnable::run);
            } else {
                commit(change, plan.failed);
            }
        }
    }

    private CompletableFuture<Void> write(Change change) {
        Map<String, Fields> all = new LinkedHashMap<>(unsaved);
        all.putAll(change.written);
        all.put(STATION, stationFields());
        all.keySet().removeAll(change.removed);
        Map<String, Map<String, String>> written = new LinkedHashMap<>();
        all.forEach((key, fields) -> written.put(VERSION + key, fields.toMap()));
        Set<String> removed = new LinkedHashSet<>();
        change.removed.forEach(key -> removed.add(VERSION + key));
        return store.commit(written, removed);
    }

    private void commit(Change change, Consumer<RuntimeException> failed) {
        Map<String, Fields> behind = new LinkedHashMap<>(unsaved);
        await(
                write(change),
                unused -> {
                    commits.increment();
                    behind.forEach(unsaved::remove);
                    unsaved.keySet().removeAll(change.removed);
                    change.effects.forEach(Runnable::run);
                },
                failed);
    }

    private <T> void await(CompletableFuture<T> access, Consumer<T> done, Consumer<RuntimeException> failed) {
        busy = true;
        // An event of its own, because a future would swallow a bug's exception.
        var unused = access.whenComplete((result, failure) -> context.post(() -> {
            try {
                if (failure == null) {
                    warned = false;
                    retry.cancel();
                    done.accept(result);
                } else {
                    failed.accept(diskFailed(failure));
                }
            } finally {
                busy = false;
                next();
            }
        }));
    }

    private DeviceException diskFailed(Throwable failure) {
        Throwable cause = failure instanceof CompletionException ? failure.getCause() : failure;
        String problem = String.valueOf(cause == null ? failure : cause.getMessage());
        if (!warned) {
            warned = true;
            context.warn("cannot store messages: {}", problem);
        }
        if (!closed && !retry.isRunning() && (!open || !unsaved.isEmpty())) {
            retry.start(RETRY);
        }
        return new DeviceException(problem);
    }

    private void opened(SortedMap<String, Map<String, String>> records) {
        if (closed) {
            return;
        }
        List<String> skipped = new ArrayList<>();
        records.forEach((key, fields) -> {
            if (!key.startsWith(VERSION) || !read(key.substring(VERSION.length()), new Fields(fields))) {
                skipped.add(key);
            }
        });
        if (!skipped.isEmpty()) {
            context.warn(
                    "leaves alone the stored records that are damaged or of another version: {} in all, such as {}",
                    skipped.size(),
                    skipped.get(0));
        }
        openedAt = context.nanoTime();
        open = true;
        whenOpen.run();
    }

    private boolean read(String key, Fields fields) {
        String[] parts = key.split("/", 2);
        Reader reader = readers.get(parts[0]);
        try {
            if (reader != null) {
                reader.read(parts[parts.length - 1], fields);
            }
            return reader != null;
        } catch (IllegalArgumentException | DateTimeException e) {
            // Without its own record the station could store nothing, so that one is made anew.
            if (!key.equals(STATION)) {
                damaged.add(key);
            }
            return false;
        }
    }

    private void failQueued(RuntimeException failure) {
        List<Plan> plans = List.copyOf(queue);
        queue.clear();
        plans.forEach(plan -> plan.failed.accept(failure));
    }

    private static DeviceException stopped() {
        return new DeviceException("'messages' has stopped");
    }
}

package io.pixstack.sim;

import io.pixstack.api.Environment;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** The tasks that wait for their time: a binary heap, whose keys lie in flat arrays so that sifting follows no pointers. */
final class Agenda {
    /** A task, which does nothing once it is cancelled. */
    static final class Task implements Environment.Scheduled {
        @Nullable
        Runnable action;

        private Task(Runnable action) {
            this.action = action;
        }

        @Override
        public void cancel() {
            action = null;
        }
    }

    private static final int LEAST_SWEEP = 1024;

    private long[] times = new long[64];
    private long[] sequences = new long[64];
    private Task[] tasks = new Task[64];
    private int size;
    private long sequence;

    Task add(long time, Runnable action) {
        if (size == tasks.length) {
            makeRoom();
        }
        Task task = new Task(action);
        siftUp(size++, time, sequence++, task);
        return task;
    }

    /** Returns the time of the first task, or {@link Long#MAX_VALUE} if there is none. */
    long firstTime() {
        return size == 0 ? Long.MAX_VALUE : times[0];
    }

    /** Removes the first task, and returns what it does unless it was cancelled. */
    @Nullable
    Runnable removeFirst() {
        Task first = tasks[0];
        Runnable action = first.action;
        first.action = null;
        size--;
        long time = times[size];
        long order = sequences[size];
        int at = 0;
        for (int child = 1; child < size; child = 2 * at + 1) {
            if (child + 1 < size && isBefore(child + 1, times[child], sequences[child])) {
                child++;
            }
            if (!isBefore(child, time, order)) {
                break;
            }
            put(at, times[child], sequences[child], tasks[child]);
            at = child;
        }
        put(at, time, order, tasks[size]);
        return action;
    }

    int pending() {
        return (int) Arrays.stream(tasks, 0, size)
                .filter(task -> task.action != null)
                .count();
    }

    /** A long timer that is restarted often would otherwise fill the heap with its cancelled runs. */
    private void makeRoom() {
        if (size >= LEAST_SWEEP) {
            int before = size;
            size = 0;
            for (int i = 0; i < before; i++) {
                if (tasks[i].action != null) {
                    siftUp(size++, times[i], sequences[i], tasks[i]);
                }
            }
        }
        if (2 * size > tasks.length) {
            times = Arrays.copyOf(times, 2 * tasks.length);
            sequences = Arrays.copyOf(sequences, times.length);
            tasks = Arrays.copyOf(tasks, times.length);
        }
    }

    private void siftUp(int from, long time, long order, Task task) {
        int at = from;
        while (at > 0 && !isBefore((at - 1) / 2, time, order)) {
            int parent = (at - 1) / 2;
            put(at, times[parent], sequences[parent], tasks[parent]);
            at = parent;
        }
        put(at, time, order, task);
    }

    private boolean isBefore(int index, long time, long order) {
        return times[index] < time || (times[index] == time && sequences[index] < order);
    }

    private void put(int index, long time, long order, Task task) {
        times[index] = time;
        sequences[index] = order;
        tasks[index] = task;
    }
}

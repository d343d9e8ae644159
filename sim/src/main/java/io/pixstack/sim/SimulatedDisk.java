package io.pixstack.sim;

import io.pixstack.api.Context;
import io.pixstack.api.RecordStore;
import io.pixstack.api.device.DeviceException;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;

/**
 * The record stores of one simulated node. A stack that stops in the first half of a commit loses it, and one that stops
 * in the second half has it on the disk without having learned so.
 */
final class SimulatedDisk {
    private static final Duration HALF_AN_ACCESS = Duration.ofMillis(10);

    private final Map<String, SortedMap<String, Map<String, String>>> stores = new HashMap<>();
    private boolean full;

    void setFull(boolean full) {
        this.full = full;
    }

    void clear() {
        stores.values().forEach(Map::clear);
    }

    RecordStore open(Context context, String name) {
        SortedMap<String, Map<String, String>> records = stores.computeIfAbsent(name, unused -> new TreeMap<>());
        return new RecordStore() {
            @Override
            public CompletableFuture<SortedMap<String, Map<String, String>>> read() {
                return access(context, () -> CompletableFuture.completedFuture(new TreeMap<>(records)));
            }

            @Override
            public CompletableFuture<Void> commit(Map<String, Map<String, String>> written, Set<String> removed) {
                Map<String, Map<String, String>> copies = new HashMap<>();
                written.forEach((key, fields) -> copies.put(key, Map.copyOf(fields)));
                Set<String> gone = Set.copyOf(removed);
                return access(context, () -> {
                    if (full) {
                        return CompletableFuture.failedFuture(new DeviceException("the disk is full; make room on it"));
                    }
                    records.keySet().removeAll(gone);
                    records.putAll(copies);
                    return CompletableFuture.completedFuture(null);
                });
            }
        };
    }

    private static <T> CompletableFuture<T> access(Context context, Supplier<CompletableFuture<T>> step) {
        CompletableFuture<T> told = new CompletableFuture<>();
        context.schedule(HALF_AN_ACCESS, () -> {
            var unused = step.get()
                    .whenComplete((result, failure) -> context.schedule(HALF_AN_ACCESS, () -> {
                        if (failure == null) {
                            told.complete(result);
                        } else {
                            told.completeExceptionally(failure);
                        }
                    }));
        });
        return told;
    }
}

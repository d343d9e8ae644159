package io.pixstack.api;

import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.concurrent.CompletableFuture;

/**
 * Records that survive a crash or a power cut. Each has a key, and fields of text. {@link Context#records} gives a store.
 *
 * <p>Calls take effect in order, and their futures complete in a later event on the stack's thread. A future fails with
 * a {@link io.pixstack.api.device.DeviceException}, whose message tells an operator what is wrong. The caller bounds the
 * records, since all are held in memory.
 */
public interface RecordStore {
    /** Gives all the records, by key. If that fails, so does every commit until a later read works. */
    CompletableFuture<SortedMap<String, Map<String, String>>> read();

    /**
     * Writes some records and removes others, all or nothing. When the future succeeds they are on the disk, and if it
     * fails nothing has changed. After a crash, a commit that had not completed may or may not be there.
     */
    CompletableFuture<Void> commit(Map<String, Map<String, String>> written, Set<String> removed);
}

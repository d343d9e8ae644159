package io.pixstack.node.internal.environment;

import java.nio.file.Path;
import java.time.Duration;

/** Lets the fuzz targets reach this package's reader. */
public final class StateFiles {
    private StateFiles() {}

    public static void load(Path file) {
        new DurableStore(file, warning -> {}).load("any");
    }

    public static void store(Path file, String key, long value) {
        DurableStore store = new DurableStore(file, warning -> {});
        store.store(key, value);
        store.flush(Duration.ofMinutes(1));
    }
}

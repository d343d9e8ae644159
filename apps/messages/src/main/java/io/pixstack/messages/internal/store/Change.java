package io.pixstack.messages.internal.store;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** What one commit writes and removes, and what then follows in memory. */
public final class Change {
    final Map<String, Fields> written = new LinkedHashMap<>();
    final Set<String> removed = new LinkedHashSet<>();
    final List<Runnable> effects = new ArrayList<>();

    Change() {}

    public Change write(String key, Fields fields) {
        written.put(key, fields);
        return this;
    }

    public Change remove(String key) {
        removed.add(key);
        return this;
    }

    /** Runs a task once the change is on the disk. A change of no records needs no commit. */
    public Change then(Runnable effect) {
        effects.add(effect);
        return this;
    }
}

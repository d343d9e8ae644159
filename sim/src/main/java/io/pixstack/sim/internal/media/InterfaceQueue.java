package io.pixstack.sim.internal.media;

import io.pixstack.api.Message;
import io.pixstack.api.Priority;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** The frames that wait for an 802.11 adapter, the most urgent first if it is told which those are. */
final class InterfaceQueue {
    private final List<Deque<Message>> byPriority = new ArrayList<>();
    private final int capacity;
    private final boolean knowsPriority;
    private final Predicate<Message> discardIfWithdrawn;
    private int size;

    InterfaceQueue(int capacity, boolean knowsPriority, Predicate<Message> discardIfWithdrawn) {
        this.discardIfWithdrawn = discardIfWithdrawn;
        this.knowsPriority = knowsPriority;
        this.capacity = capacity;
        for (int i = 0; i < Priority.values().length; i++) {
            byPriority.add(new ArrayDeque<>());
        }
    }

    /** Keeps a frame. If there is no room, it returns the newest of the least urgent, which may be this one. */
    @Nullable
    @SuppressWarnings("EnumOrdinal") // Priority promises its order
    Message add(Message frame) {
        if (size == capacity) {
            for (Deque<Message> waiting : byPriority) {
                size -= waiting.size();
                waiting.removeIf(discardIfWithdrawn);
                size += waiting.size();
            }
        }
        byPriority.get(knowsPriority ? frame.priority().ordinal() : 0).add(frame);
        if (++size <= capacity) {
            return null;
        }
        int least = byPriority.size() - 1;
        while (byPriority.get(least).isEmpty()) {
            least--;
        }
        size--;
        return byPriority.get(least).removeLast();
    }

    @Nullable
    Message poll() {
        for (int i = 0; size > 0; i++) {
            if (!byPriority.get(i).isEmpty()) {
                size--;
                return byPriority.get(i).remove();
            }
        }
        return null;
    }
}

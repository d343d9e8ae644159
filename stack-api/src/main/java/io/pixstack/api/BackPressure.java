package io.pixstack.api;

import java.util.LinkedHashSet;
import java.util.Set;
import java.util.function.BooleanSupplier;

/** The senders that wait for room in a layer's queues. With it, a layer answers {@link Session#whenWritable}. */
public final class BackPressure {
    private static final int MOST_WAITING = 1024;

    private record Sender(Runnable task, BooleanSupplier hasRoom) {}

    private final Context context;
    private final Set<Sender> waiting = new LinkedHashSet<>();

    public BackPressure(Context context) {
        this.context = context;
    }

    /** Makes a protocol's or a session's controls say whether it has room, and take the tasks that wait for some. */
    public ControlTable expose(ControlTable controls, BooleanSupplier hasRoom) {
        return controls.answer(Controls.WRITABLE, hasRoom::getAsBoolean)
                .handle(Controls.WHEN_WRITABLE, task -> await(task, hasRoom));
    }

    /** Wakes the senders that now have room. Call it whenever a queue has shrunk. */
    public void release() {
        if (!waiting.isEmpty()) {
            waiting.removeIf(sender -> {
                boolean woken = sender.hasRoom().getAsBoolean();
                if (woken) {
                    context.post(sender.task());
                }
                return woken;
            });
        }
    }

    private boolean await(Runnable task, BooleanSupplier hasRoom) {
        if (hasRoom.getAsBoolean()) {
            return false;
        }
        waiting.add(new Sender(task, hasRoom));
        if (waiting.size() > MOST_WAITING) {
            // The oldest sender is woken early, so that the set stays bounded and no sender waits for ever.
            Sender oldest = waiting.iterator().next();
            waiting.remove(oldest);
            context.post(oldest.task());
        }
        return true;
    }
}

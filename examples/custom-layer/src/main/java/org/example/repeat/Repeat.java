package org.example.repeat;

import io.pixstack.api.Context;
import io.pixstack.api.DropReason;
import io.pixstack.api.Filter;
import io.pixstack.api.Message;
import io.pixstack.api.Timer;
import io.pixstack.api.util.RecentMap;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Collections;
import java.util.Queue;
import java.util.Set;
import java.util.function.Consumer;

/** Sends each frame several times and delivers it once. It needs no acknowledgements, so it suits broadcasts too. */
final class Repeat implements Filter {
    static final int HEADER = Integer.BYTES;
    private static final int MOST_WAITING = 256;
    private static final int MOST_REMEMBERED = 1024;
    private static final Duration GAP = Duration.ofMillis(20);

    private final int copies;
    private final Timer timer;
    private final DropReason truncated;
    private final DropReason duplicate;
    private final Queue<Runnable> waiting = new ArrayDeque<>();
    private final Set<Integer> seen = Collections.newSetFromMap(RecentMap.byArrival(MOST_REMEMBERED));
    private int nextNumber;

    Repeat(Context context, int copies) {
        this.copies = copies;
        timer = context.timer(this::sendWaiting);
        truncated = context.dropReason("truncated");
        duplicate = context.dropReason("duplicate");
        // A random start keeps these numbers apart from other stations', and from those before a restart.
        nextNumber = context.random().nextInt();
    }

    @Override
    public int overhead() {
        return HEADER;
    }

    @Override
    public void down(Message message, Consumer<Message> next) {
        message.push(HEADER).setInt(0, nextNumber++);
        for (int i = 1; i < copies && waiting.size() < MOST_WAITING; i++) {
            // The message is only borrowed, and its sender expects one report of its fate.
            Message copy = message.copy().setFeedback(null);
            waiting.add(() -> next.accept(copy));
        }
        if (!waiting.isEmpty() && !timer.isRunning()) {
            timer.start(GAP);
        }
        next.accept(message);
    }

    @Override
    public void up(Message message, Consumer<Message> next) {
        if (message.length() < HEADER) {
            truncated.drop(message);
        } else if (!seen.add(message.getInt(0))) {
            duplicate.count();
        } else {
            next.accept(message.pop(HEADER));
        }
    }

    @Override
    public void close() {
        timer.cancel();
    }

    private void sendWaiting() {
        while (!waiting.isEmpty()) {
            waiting.remove().run();
        }
    }
}

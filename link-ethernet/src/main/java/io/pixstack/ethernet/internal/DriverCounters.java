package io.pixstack.ethernet.internal;

import io.pixstack.api.Context;
import io.pixstack.api.DropReason;

/** The ways in which a driver loses frames. Only the stack's thread may count. */
final class DriverCounters {
    final DropReason receiveQueueFull;
    final DropReason receiveError;
    final DropReason oversized;
    final DropReason sendQueueFull;
    final DropReason sendError;

    DriverCounters(Context context) {
        receiveQueueFull = context.dropReason("receive-queue-full");
        receiveError = context.dropReason("receive-error");
        oversized = context.dropReason("oversized");
        sendQueueFull = context.dropReason("send-queue-full");
        sendError = context.dropReason("send-error");
    }

    static void count(DropReason reason, long frames) {
        for (long i = 0; i < frames; i++) {
            reason.count();
        }
    }
}

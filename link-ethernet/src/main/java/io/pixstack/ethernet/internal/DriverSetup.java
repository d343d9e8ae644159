package io.pixstack.ethernet.internal;

import io.pixstack.api.Context;
import io.pixstack.api.device.DeviceListener;
import io.pixstack.ethernet.MACAddress;
import java.util.concurrent.Executor;
import java.util.concurrent.RejectedExecutionException;

/**
 * What a driver is given.
 *
 * @param name the host's name for the adapter
 * @param own the address for which to receive
 */
record DriverSetup(
        Context context,
        Executor stackThread,
        DeviceListener listener,
        String name,
        MACAddress own,
        DriverCounters counters) {

    /** Runs a task on the stack's thread, from any thread, unless that has ended. */
    void execute(Runnable task) {
        try {
            stackThread.execute(task);
        } catch (RejectedExecutionException stopped) {
            // The stack is closing its devices, so nobody waits for the task.
        }
    }
}

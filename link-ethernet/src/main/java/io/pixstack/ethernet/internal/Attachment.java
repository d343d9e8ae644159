package io.pixstack.ethernet.internal;

import io.pixstack.api.Message;
import io.pixstack.api.device.DeviceException;
import io.pixstack.ethernet.MACAddress;
import java.util.Set;

/**
 * A driver's open sockets or handles on one adapter, for as long as that stays up. Only the stack's thread calls it.
 */
interface Attachment {
    /** A driver. */
    @FunctionalInterface
    interface Opener {
        /**
         * Opens an attachment, or throws {@link DeviceException}.
         *
         * @param ready called from any thread when frames wait, and then not again until {@link #receive} has returned
         *     false
         */
        Attachment open(Adapter adapter, Runnable ready);

        /** Returns whether its attachments send frames that have unfinished checksums and segment sizes. */
        default boolean offloads() {
            return false;
        }
    }

    /** Passes up at most one batch from each lane, and returns whether to call again without waiting. */
    boolean receive();

    void send(Message frame);

    /** Lets in frames for these multicast addresses. It may let in others too. */
    void setGroups(Set<MACAddress> groups);

    /** Counts the frames that were lost, since the last call, before they reached the stack's thread. */
    void countLosses();

    /** Returns whether it has lost the adapter, so that only a new attachment will work. */
    boolean isBroken();

    /** Sends what is waiting, and closes without blocking. */
    void close();
}

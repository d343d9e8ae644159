package io.pixstack.ax25;

import io.pixstack.api.Control;
import io.pixstack.api.Message;
import io.pixstack.api.TransmitFeedback;

/**
 * Lets programs that make their own AX.25 frames share an interface's channel with the node. Their frames take turns with
 * the node's, and the node does not answer for a link that one of them holds.
 */
public interface SharedChannel {
    /** The query by which an interface offers it. */
    Control<SharedChannel> OF_INTERFACE = Control.named("shared-channel");

    /** Is shown every well-formed frame on the channel, from the first address on, with no check sequence. */
    @FunctionalInterface
    interface Monitor {
        /**
         * Takes a frame, which is borrowed. It must not call the {@link User} from here.
         *
         * @param sent whether this interface is sending it, for the node or for any user
         */
        void frame(Message frame, boolean sent);
    }

    /** One program's share of the channel. */
    interface User extends AutoCloseable {
        /**
         * Queues a frame, whose {@link TransmitFeedback} is told when it has departed. A frame is a counted drop if it is
         * malformed or too long, if the queue is full, or if its link is the node's or another user's. So is one that
         * would open a link under a callsign that the node serves.
         */
        void send(Message frame);

        /** Returns whether the queue has room. If not, it runs the task once there is, as an event of its own. */
        boolean hasRoomOrElse(Runnable whenRoom);

        /** Returns how many of its frames have yet to depart. */
        int waiting();

        /** Stops the monitor, lets the queued frames go, and then ends with DM each link that the program still held. */
        @Override
        void close();
    }

    User join(Monitor monitor);
}

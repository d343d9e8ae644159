package io.pixstack.node.lab.workload;

import io.pixstack.api.Control;
import io.pixstack.api.stream.StreamControls;
import java.util.function.LongConsumer;

/**
 * One stream of a flow. The workload says how much is sent, and when. The lab makes the bytes, which are random and so
 * cannot be compressed, and checks and counts them as they arrive. Only the lab implements it.
 */
public interface Connection {
    /** What to {@link End#send} so as never to run out. */
    long ENDLESS = Long.MAX_VALUE;

    /** One end. It may be used before the connection is made, and does nothing after a failure. */
    interface End {
        /** Makes a setting of the {@link StreamControls}, if the protocol has it. */
        void set(Control<?> setting);

        /** Sends this many more bytes to the other end, as fast as the stream takes them. */
        void send(long bytes);

        /** Sets who is told, whenever bytes arrive here, how many have arrived in all. */
        void onArrival(LongConsumer listener);
    }

    End source();

    End destination();

    /** Ends the connection when the source has sent what it was asked to. The destination may be unable to send after that. */
    void close();
}

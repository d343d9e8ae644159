package io.pixstack.node.lab.workload;

import java.time.Duration;

/** One flow over streams, as its workload sees it. If it has not completed by its stop, the lab resets its connections. */
public interface StreamFlow extends FlowContext {
    /**
     * Starts a connection from the source to the destination. If that fails, the results give the reason. Once the flow
     * has completed or stopped, a new connection carries nothing.
     */
    Connection connect();

    /** Adds the time of one request and its response to the results. */
    void exchanged(Duration time);

    /** Says that all has arrived, and closes the connections. */
    void complete();
}

package io.pixstack.node.lab.workload;

import java.time.Duration;

/** What a flow sends, and when. It holds no state of a run, since one workload may serve many flows and many labs. */
public interface Workload {
    /** Sets one flow going, by scheduling what it does. It is called as the lab is built, before any time has passed. */
    void start(FlowContext flow);

    /** Returns the bytes of payload in a datagram, or their mean. Results and throughput are given in terms of it. */
    int size();

    /** Returns the usual time between datagrams, or zero if there is none. Random flows start within this time of each other. */
    default Duration usualGap() {
        return Duration.ZERO;
    }

    /** Returns the longest pause that is no sign of trouble. A report shows a route as idle after more than twice that. */
    default Duration longestGap() {
        return usualGap();
    }
}

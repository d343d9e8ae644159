package io.pixstack.node.lab.workload;

/** A workload for a transport of datagrams, such as UDP. */
public non-sealed interface DatagramWorkload extends Workload {
    /** Sets one flow going, by scheduling what it does. It is called as the lab is built, before any time has passed. */
    void start(DatagramFlow flow);

    /** Returns the bytes of payload in a datagram, or their mean. Results and throughput are given in terms of it. */
    int size();
}

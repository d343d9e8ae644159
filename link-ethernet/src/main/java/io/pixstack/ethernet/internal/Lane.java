package io.pixstack.ethernet.internal;

/** The kinds of arriving frame that wait in separate queues, in the order in which they are served. */
enum Lane {
    ARP(256 << 10),
    /** OSPF and RIP. The queue holds a table of some tens of thousands of routes. */
    ROUTING(2 << 20),
    DATA(4 << 20);

    /** The most frames that one lane passes up in one turn. */
    static final int BATCH = 64;

    static final int OSPF_PROTOCOL = 89;
    static final int RIP_PORT = 520;

    final int queueBytes;

    Lane(int queueBytes) {
        this.queueBytes = queueBytes;
    }
}

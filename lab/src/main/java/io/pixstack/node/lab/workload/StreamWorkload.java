package io.pixstack.node.lab.workload;

/** A workload for a protocol of reliable streams, such as TCP. */
public non-sealed interface StreamWorkload extends Workload {
    /** Sets one flow going. It is called when the flow's start has come. */
    void start(StreamFlow flow);

    /** Returns whether its flows are meant to {@link StreamFlow#complete}, rather than go on until their stop. */
    boolean isFinite();
}

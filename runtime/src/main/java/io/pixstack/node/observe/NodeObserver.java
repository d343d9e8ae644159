package io.pixstack.node.observe;

import io.pixstack.api.Event;

/**
 * Follows nodes from outside: one live node, or all of a lab's. It is called on the stack's thread, must not block a
 * live node, and must change nothing. An exception from it is logged on a live node, and ends a lab's run.
 */
public interface NodeObserver {
    /**
     * Learns that a node is running: it has been built, or was running when this observer was added. The view gives its
     * counters and tables until it stops. In a lab, a node that starts again has a new view.
     */
    default void started(NodeView node) {}

    /** Learns of a note, a warning or a line of output. Those from a node's construction come before {@link #started}. */
    default void published(String node, Event event) {}

    /** Learns that a node is about to be closed. Its view can still be read. */
    default void stopping(NodeView node) {}

    /** Learns that the live stack or the lab is closed or could not be built, and that nothing more will come. */
    default void finished() {}
}

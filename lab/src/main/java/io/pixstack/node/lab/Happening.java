package io.pixstack.node.lab;

import java.time.Duration;

/**
 * One line of a lab's story.
 *
 * @param at the virtual time since the start
 * @param node where it happened, or empty if it concerns the network
 * @param text safe to print on a terminal
 */
public record Happening(Duration at, Kind kind, String node, String text) {
    /** What sort of line it is. */
    public enum Kind {
        /** One of the lab's own events takes place. */
        EVENT,
        /** A node prints on its console. */
        OUTPUT,
        /** A layer tells of something, such as a new route. */
        NOTE,
        /** A flow delivers for the first time, or by another path. */
        PATH,
        /** Something needs attention. */
        WARNING
    }
}

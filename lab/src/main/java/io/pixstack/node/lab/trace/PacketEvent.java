package io.pixstack.node.lab.trace;

import java.time.Duration;

/**
 * One step in the story of a flow's packet: a datagram, or a stream's packet with data, of which each repeat is a new packet.
 * It never changes, and can be a key of a map. Only the lab implements it.
 */
public interface PacketEvent {
    /** What happened. */
    public enum Kind {
        /** One end of the flow hands the packet to its stack. */
        SEND,
        /** A node starts to transmit a frame that carries it. Each fragment and each repeat by a layer is told. */
        HOP,
        /** A layer or a medium loses one copy. Another copy may still arrive. */
        LOSS,
        /** The first copy arrives. */
        ARRIVE,
        /** A further copy arrives. */
        DUPLICATE
    }

    /** Returns a number that rises with each event of a lab, so that no two are equal. */
    long sequence();

    /** Returns the virtual time since the start. */
    Duration at();

    Kind kind();

    /** Returns the packet's number, from 0 in the order of sending. Its copies and fragments share it. */
    long packet();

    /** Returns the flow's position in the lab's list, from 0. */
    int flow();

    /** Returns where it happened. */
    String node();

    /** Returns the node from which this copy came here. It is empty if the copy starts here. */
    String from();

    /** Returns how many links this copy has crossed to come here. */
    int hops();

    /** Returns the length of the packet's payload. */
    int bytes();

    /** Returns why it was lost, such as {@code dsr.no-route}. It is empty for the other kinds. */
    String reason();
}

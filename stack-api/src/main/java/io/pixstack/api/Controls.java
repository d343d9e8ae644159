package io.pixstack.api;

import io.pixstack.api.address.AddressType;
import io.pixstack.api.address.IPv4Address;
import java.util.Optional;

/** The control operations that links have in common. Those for addresses are in {@link AddressType}. */
public final class Controls {
    /** The longest message that can be pushed. */
    public static final Control<Integer> MTU = Control.named("mtu");

    /** How long messages take. Derive timeouts from it. */
    public static final Control<LinkTiming> TIMING = Control.named("timing");

    /** How busy a shared channel is. Slow retries, floods and repairs down as it fills. See {@link ChannelLoad#of}. */
    public static final Control<ChannelLoad> LOAD = Control.named("load");

    /** Whether the link works now. A link that does not answer always works. */
    public static final Control<Boolean> CARRIER = Control.named("carrier");

    /** How much the link tells a message's {@link TransmitFeedback}. A link that does not answer tells nothing. */
    public static final Control<TransmitFeedback.Level> FEEDBACK = Control.named("feedback");

    /** The link's hardware type in ARP. A link that does not answer does not use ARP. */
    public static final Control<Integer> ARP_HARDWARE_TYPE = Control.named("arp-hardware-type");

    /**
     * The number under which this link carries the protocol that has the given EtherType: for IPv4 (0x0800), AX.25
     * answers 0xCC. The result is empty if the link cannot carry it. On AX.25, any protocol but IP and ARP must first
     * make a {@link io.pixstack.api.plugin.PIDClaim}.
     */
    public static final Operation<Integer, Integer> PROTOCOL_NUMBER = Operation.named("protocol-number");

    /**
     * On a session, limits how many hops its messages travel, and returns the limit now in force. On a mesh, 1 makes a
     * broadcast reach the direct neighbours only.
     */
    public static final Operation<Integer, Integer> SET_HOP_LIMIT = Operation.named("set-hop-limit");

    /**
     * Tells a link that the operator has enabled or disabled its interface. A link that sends on its own account, as a
     * mesh does, is silent while disabled. Links start enabled.
     */
    public static final Operation<Boolean, Boolean> SET_ENABLED = Operation.named("set-enabled");

    /**
     * Whether the link takes messages with an unfinished checksum, and TCP or UDP packets over its MTU that have a segment size.
     * For a link that does not answer, IP finishes and cuts them first.
     */
    public static final Control<Boolean> OFFLOADS = Control.named("offloads");

    /**
     * Asks the link to receive what is sent to a multicast group, until it has been left as often as joined. Returns
     * whether it now does. A link that does not answer carries multicasts as broadcasts.
     */
    public static final Operation<IPv4Address, Boolean> JOIN_GROUP = Operation.named("join-group");

    /** Undoes one {@link #JOIN_GROUP}, and returns whether the link still receives the group. */
    public static final Operation<IPv4Address, Boolean> LEAVE_GROUP = Operation.named("leave-group");

    /**
     * Whether ARP should announce the node's address when the interface comes up. A link on which broadcasts are costly
     * does not answer.
     */
    public static final Control<Boolean> ARP_ANNOUNCEMENTS = Control.named("arp-announcements");

    /** Whether the link's rules forbid encrypted data, as those of amateur radio do. */
    public static final Control<Boolean> CLEAR_ONLY = Control.named("clear-only");

    /**
     * Whether its peers may know this node by other addresses than its own, as behind NAT. Such a link corrects the
     * sender's address in the ARP packets that it receives.
     */
    public static final Control<Boolean> RELATIVE_ADDRESSES = Control.named("relative-addresses");

    /**
     * Gives a layer that sends frames of its own the header to start them with, so that they name the station as radio
     * rules require. Returns true.
     */
    public static final Operation<Message, Boolean> SET_STATION_HEADER = Operation.named("set-station-header");

    /**
     * Tells the filters below a link layer the most bytes that a frame may have after that layer's header. Returns that
     * number less what the filters add.
     */
    public static final Operation<Integer, Integer> LIMIT_PAYLOAD = Operation.named("limit-payload");

    /** Tells a routing protocol to find neighbours on an interface, whatever its options say. Returns a line for the operator. */
    public static final Operation<StackInterface, String> ROUTE_ON = Operation.named("route-on");

    /** How many bytes beyond its MTU a neighbour's messages may have, and still be taken. */
    public static final Control<Integer> MTU_TOLERANCE = Control.named("mtu-tolerance");

    /**
     * Whether the link hands messages back, to {@link Receiver#undeliverable}. A filter then keeps them as they were
     * pushed.
     */
    public static final Control<Boolean> HANDS_BACK = Control.named("hands-back");

    /** Whether the link passes up, to {@link Receiver#overheard}, the messages that neighbours send to others. */
    public static final Control<Boolean> OVERHEARS = Control.named("overhears");

    /**
     * The longest message that every station on the link takes in one frame, on a link that cuts longer ones. A protocol
     * that broadcasts, or that must agree with its neighbours on a size, should keep to it. See {@link #frameMtu}.
     */
    public static final Control<Integer> FRAME_MTU = Control.named("frame-mtu");

    /** What {@link Session#isWritable} asks. A layer that has no queue passes it down; see {@link BackPressure}. */
    public static final Control<Boolean> WRITABLE = Control.named("writable");

    /** What {@link Session#whenWritable} asks. */
    public static final Operation<Runnable, Boolean> WHEN_WRITABLE = Operation.named("when-writable");

    /**
     * The most bytes that one key-up can hold, counting each frame with {@link LinkTiming#headerBytes}. A link that has no
     * key-ups does not answer.
     */
    public static final Control<Integer> BURST_LIMIT = Control.named("burst-limit");

    /** How much of {@link #BURST_LIMIT} a burst that is pushed now can have. Earlier frames may still hold the rest. */
    public static final Control<Integer> BURST_ROOM = Control.named("burst-room");

    /**
     * Tells a link that a neighbour has received the frame that had this feedback, so that it and all frames before it
     * have left the device. Returns whether the link still counted the frame as waiting.
     */
    public static final Operation<TransmitFeedback, Boolean> CONFIRM_DEPARTURE = Operation.named("confirm-departure");

    private Controls() {}

    /** Returns a link's {@link #FRAME_MTU} or, if it never cuts a message, its {@link #MTU}. */
    public static Optional<Integer> frameMtu(Controllable link) {
        return link.xControl(FRAME_MTU).or(() -> link.xControl(MTU));
    }
}

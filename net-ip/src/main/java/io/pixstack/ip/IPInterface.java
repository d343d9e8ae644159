package io.pixstack.ip;

import io.pixstack.api.ChannelLoad;
import io.pixstack.api.Context;
import io.pixstack.api.Control;
import io.pixstack.api.ControlTable;
import io.pixstack.api.Controls;
import io.pixstack.api.LinkTiming;
import io.pixstack.api.Message;
import io.pixstack.api.Participants;
import io.pixstack.api.Protocol;
import io.pixstack.api.Receiver;
import io.pixstack.api.Session;
import io.pixstack.api.StackInterface;
import io.pixstack.api.TransmitFeedback;
import io.pixstack.api.address.Address;
import io.pixstack.api.address.AddressType;
import io.pixstack.api.address.IPv4Address;
import io.pixstack.api.address.IPv4Packets;
import io.pixstack.api.address.InterfaceAddress;
import io.pixstack.api.config.BadInputException;
import io.pixstack.ip.internal.IPHeader;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** IP's attachment to one interface, whose link has addresses of type {@code L}. */
final class IPInterface<L extends Address> implements Receiver<L> {
    /** As a broadcast's hop limit, leaves the link's own limit in force. */
    static final int WHOLE_LINK = 0;

    interface Listener {
        void received(IPInterface<?> ingress, boolean linkBroadcast, Message packet);

        /** Takes back a packet whose drop has been counted. */
        void undeliverable(Message packet);

        /** Called with the neighbour that could not be reached. */
        void unreachable(IPInterface<?> via, IPv4Address neighbor);
    }

    private final StackInterface owner;
    private final Protocol<L> link;
    private final Listener listener;
    private final Participants<L> everyone;
    private final NextHops<L> nextHops;

    /** How many times each multicast group has been joined. */
    private final Map<Integer, Integer> groups = new HashMap<>();

    private int address;
    private int subnetBroadcast;
    private @Nullable MeshInterface mesh;

    /** Whether the packet now being passed up was unwrapped by the mesh's protocol. */
    private boolean unwrapped;

    /** The link address from which the packet now being passed up came. */
    private L presentSender;

    private int mtu;
    private boolean offloads;

    /** Attaches to a link, or throws {@link BadInputException} if it cannot carry IP. */
    IPInterface(Context context, StackInterface owner, InterfaceAddress own, Protocol<L> link, Listener listener) {
        this.owner = owner;
        this.link = link;
        this.listener = listener;
        adopt(own);
        everyone = everyoneOn(link);
        presentSender = everyone.remote();
        mtu = mtuOf(link.xControl(Controls.MTU));
        offloads = link.xControl(Controls.OFFLOADS).orElse(false);
        if (mtu < IPv4Packets.MIN_MTU) {
            throw new BadInputException(
                    "its MTU is " + mtu + " bytes and IP needs " + IPv4Packets.MIN_MTU + "; allow longer frames");
        }
        nextHops = chooseNextHops(context.forInterface(owner.name()), own.address());
        nextHops.setUp(false);
        link.xOpenEnable(everyone.number(), this);
        join(Addresses.ALL_HOSTS);
    }

    StackInterface owner() {
        return owner;
    }

    int address() {
        return address;
    }

    /** Takes another address. A mesh's protocol was made for the old one, so it is detached. */
    void setAddress(InterfaceAddress own) {
        adopt(own);
        if (mesh != null) {
            mesh.detach();
        }
        nextHops.setAddress(own.address());
    }

    /** Returns the subnet's broadcast address, or the limited broadcast address if it has none. */
    int subnetBroadcast() {
        return subnetBroadcast;
    }

    int mtu() {
        return mtu;
    }

    /** Returns the longest packet that the link sends in one frame. Timers for small exchanges follow this. */
    int frameMtu() {
        return Math.max(
                IPv4Packets.MIN_MTU, Math.min(mtu, Controls.frameMtu(link).orElse(mtu)));
    }

    /** Returns whether the link finishes checksums and cuts segments itself. */
    boolean offloads() {
        return offloads && mesh == null;
    }

    LinkTiming timing() {
        return carrierSays(Controls.TIMING).orElse(LinkTiming.FAST_WIRE);
    }

    @Nullable
    MeshInterface mesh() {
        return mesh;
    }

    /** Sends every later packet through a mesh or, with null, straight to the link. */
    void setMesh(@Nullable MeshInterface attached) {
        mesh = attached;
        setUp(owner.isUp());
    }

    MeshLink<L> newMeshLink(Context context) {
        return new MeshLink<>(context, owner, link, everyone, () -> presentSender);
    }

    /** Takes a packet that the mesh's protocol has unwrapped. */
    void fromMesh(Message packet, boolean broadcast) {
        unwrapped = true;
        try {
            listener.received(this, broadcast, packet);
        } finally {
            unwrapped = false;
        }
    }

    /** Returns whether the present packet came through {@link #fromMesh}. */
    boolean isUnwrapped() {
        return unwrapped;
    }

    /** Returns the longest that a packet would now wait for a neighbour's link address or route. */
    Duration resolutionTime(int neighbor) {
        return mesh == null ? nextHops.resolutionTime(neighbor) : mesh.discoveryTime();
    }

    void unreachable(IPv4Address neighbor) {
        listener.unreachable(this, neighbor);
    }

    /** Returns the link address from which the present packet came, unless the link has none or the mesh hides it. */
    Optional<Address> linkSource() {
        return !unwrapped && link.addressType().length() > 0 ? Optional.of(presentSender) : Optional.empty();
    }

    NextHops<L> nextHops() {
        return nextHops;
    }

    void setUp(boolean up) {
        mtu = Math.max(IPv4Packets.MIN_MTU, mtuOf(carrierSays(Controls.MTU)));
        offloads = link.xControl(Controls.OFFLOADS).orElse(false);
        nextHops.setUp(up);
    }

    void join(int group) {
        if (groups.merge(group, 1, Integer::sum) == 1) {
            link.xControl(Controls.JOIN_GROUP.with(new IPv4Address(group)));
        }
    }

    void leave(int group) {
        if (groups.remove(group, 1)) {
            link.xControl(Controls.LEAVE_GROUP.with(new IPv4Address(group)));
        } else {
            groups.computeIfPresent(group, (unused, joins) -> joins - 1);
        }
    }

    boolean isMember(int group) {
        return group == Addresses.ALL_HOSTS || groups.containsKey(group);
    }

    /**
     * Sends a packet that fits the MTU to a neighbour, a broadcast address or a multicast group.
     *
     * @param ingress the interface that it came from, or null if it is this node's own
     */
    void send(int nextHop, int broadcastHopLimit, @Nullable IPInterface<?> ingress, Message packet) {
        boolean unicast = isUnicast(nextHop);
        if (mesh != null
                && mesh.take(nextHop, unicast, broadcastHopLimit, ingress == null ? null : ingress.mesh, packet)) {
            return;
        }
        if (unicast) {
            nextHops.send(nextHop, packet);
            return;
        }
        try (Session session = openToMany(nextHop)) {
            if (broadcastHopLimit != WHOLE_LINK) {
                session.xControl(Controls.SET_HOP_LIMIT.with(broadcastHopLimit));
            }
            session.xPush(packet);
        }
    }

    /** Adds the back-pressure controls for the path to a next hop: whether it has room, and a call when it does. */
    ControlTable exposeRoom(ControlTable controls, int nextHop) {
        return controls.answer(Controls.WRITABLE, () -> isWritable(nextHop))
                .handle(Controls.WHEN_WRITABLE, task -> ask(nextHop, Controls.WHEN_WRITABLE.with(task))
                        .orElse(false));
    }

    /** Adds what a transport needs to know of the link, as it looks from above IP. */
    void exposeLink(ControlTable controls) {
        controls.answer(Controls.OFFLOADS, this::offloads)
                .answer(Controls.LOAD, () -> ChannelLoad.of(link))
                .answer(Controls.FRAME_MTU, () -> frameMtu() - IPHeader.MIN_LENGTH)
                .answer(Controls.FEEDBACK, () -> carrierSays(Controls.FEEDBACK).orElse(TransmitFeedback.Level.NONE));
        link.xControl(Controls.BURST_LIMIT).ifPresent(limit -> controls.answer(Controls.BURST_LIMIT, () -> limit));
    }

    /** Returns whether packets to a neighbour are waiting for ARP or for a route. */
    boolean isSeeking(int nextHop) {
        return mesh != null
                ? mesh.holds(new IPv4Address(nextHop))
                : isUnicast(nextHop) && !nextHops.resolutionTime(nextHop).isZero();
    }

    /** Returns whether the link's own queue to a next hop is full. What waits for ARP or for a route does not count. */
    boolean isCongested(int nextHop) {
        return !isWritable(nextHop) && !isSeeking(nextHop);
    }

    @Override
    public void overheard(Participants<L> participants, Message message) {
        presentSender = participants.remote();
        showToMesh(message, true);
    }

    @Override
    public void xDemux(Participants<L> participants, Message message) {
        presentSender = participants.remote();
        if (showToMesh(message, false)) {
            return;
        }
        boolean linkBroadcast =
                nextHops.addressesNeighbors() && !participants.local().equals(everyone.local());
        listener.received(this, linkBroadcast, message);
    }

    @Override
    public void undeliverable(Participants<L> participants, Message message) {
        if (mesh != null) {
            // The mesh's protocol learns of the failure from the packet's feedback, and may find another way.
            return;
        }
        nextHops.unreachable(participants.remote());
        nextHops.stations().forEach((neighbor, station) -> {
            if (station.equals(participants.remote())) {
                unreachable(neighbor);
            }
        });
        listener.undeliverable(message);
    }

    /** Returns whether the mesh's protocol took the packet. A damaged or martian one is left for IP to count. */
    private boolean showToMesh(Message packet, boolean overheard) {
        return mesh != null
                && owner.isUp()
                && IPHeader.isPresent(packet)
                && IPHeader.hasGoodChecksum(packet)
                && IPHeader.totalLength(packet) <= packet.length()
                && isHost(IPHeader.source(packet))
                && (isHost(IPHeader.destination(packet)) || IPHeader.destination(packet) == Addresses.BROADCAST)
                && mesh.show(packet.truncate(IPHeader.totalLength(packet)), overheard);
    }

    void close() {
        if (mesh != null) {
            mesh.detach();
        }
        link.xOpenDisable(everyone.number(), this);
        groups.keySet().forEach(group -> link.xControl(Controls.LEAVE_GROUP.with(new IPv4Address(group))));
        groups.clear();
        nextHops.close();
    }

    boolean isWritable(int nextHop) {
        return ask(nextHop, Controls.WRITABLE).orElse(true);
    }

    private void adopt(InterfaceAddress own) {
        IPv4Address broadcast = own.broadcast().orElse(IPv4Address.BROADCAST);
        if (!own.address().isUnicast() || own.address().equals(broadcast)) {
            throw new BadInputException(own + " is not the address of one host; choose another");
        }
        address = own.address().bits();
        subnetBroadcast = broadcast.bits();
    }

    private <R> Optional<R> ask(int nextHop, Control<R> control) {
        if (mesh != null) {
            return mesh.ask(isUnicast(nextHop) ? new IPv4Address(nextHop) : IPv4Address.BROADCAST, control);
        }
        if (isUnicast(nextHop)) {
            return nextHops.pathTo(nextHop).xControl(control);
        }
        try (Session session = openToMany(nextHop)) {
            return session.xControl(control);
        }
    }

    private <R> Optional<R> carrierSays(Control<R> control) {
        return mesh == null ? link.xControl(control) : mesh.ask(control);
    }

    private boolean isUnicast(int nextHop) {
        return nextHop != subnetBroadcast && nextHop != Addresses.BROADCAST && !Addresses.isMulticast(nextHop);
    }

    private Session openToMany(int broadcastOrGroup) {
        return link.xOpen(Addresses.isMulticast(broadcastOrGroup) ? membersOf(broadcastOrGroup) : everyone);
    }

    private boolean isHost(int other) {
        return Addresses.isRoutable(other) && other != subnetBroadcast;
    }

    private Participants<L> membersOf(int group) {
        return link.xControl(link.addressType().groupAddress().with(new IPv4Address(group)))
                .map(members -> new Participants<>(everyone.local(), members, everyone.number()))
                .orElse(everyone);
    }

    private NextHops<L> chooseNextHops(Context context, IPv4Address own) {
        Optional<Map<IPv4Address, L>> table = link.xControl(link.addressType().ipv4Neighbors());
        if (table.isPresent()) {
            return new FixedNextHops<>(context, link, everyone, table.get(), listener::undeliverable);
        }
        return link.xControl(Controls.ARP_HARDWARE_TYPE).isPresent()
                ? new ARPNextHops<>(context, owner, link, own, (neighbor, packet) -> {
                    unreachable(neighbor);
                    listener.undeliverable(packet);
                })
                : new BroadcastNextHops<>(link.xOpen(everyone));
    }

    private static int mtuOf(Optional<Integer> answer) {
        return Math.min(IPHeader.MAX_DATAGRAM, answer.orElse(IPHeader.MAX_DATAGRAM));
    }

    private static <L extends Address> Participants<L> everyoneOn(Protocol<L> link) {
        int number = link.xControl(Controls.PROTOCOL_NUMBER.with(IPHeader.ETHER_TYPE))
                .orElseThrow(() -> new BadInputException("its top layer has no protocol number for IPv4;"
                        + " add a link layer such as ax25 on top, or remove the address"));
        AddressType<L> type = link.addressType();
        L broadcast = link.xControl(type.broadcastAddress())
                .or(() -> type.length() == 0 ? Optional.of(type.read(Message.allocate(0), 0)) : Optional.empty())
                .orElseThrow(() -> new BadInputException("its top layer has no broadcast address by which to reach"
                        + " neighbours; add a link layer such as ax25 on top, or remove the address"));
        return new Participants<>(link.xControl(type.localAddress()).orElse(broadcast), broadcast, number);
    }
}

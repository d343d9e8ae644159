package io.pixstack.ip;

import io.pixstack.api.Context;
import io.pixstack.api.DropReason;
import io.pixstack.api.Message;
import io.pixstack.api.Participants;
import io.pixstack.api.Protocol;
import io.pixstack.api.Session;
import io.pixstack.api.StackInterface;
import io.pixstack.api.TransmitFeedback;
import io.pixstack.api.address.Address;
import io.pixstack.api.address.IPv4Address;
import io.pixstack.api.util.RecentMap;
import java.util.Map;
import java.util.function.Supplier;

/**
 * Sends DSR's packets to neighbours. A neighbour's link address is learned from its own packets, and until then packets
 * for it are broadcast. ARP would add an exchange that can be lost, and that a one-way link cannot finish.
 */
final class MeshLink<L extends Address> {
    private static final int MAX_NEIGHBORS = 1024;

    private final Context context;
    private final StackInterface owner;
    private final Protocol<L> link;
    private final Participants<L> everyone;
    private final Supplier<L> presentSender;
    private final Map<IPv4Address, L> stations = new RecentMap<>(() -> MAX_NEIGHBORS);
    private final DropReason interfaceDown;

    MeshLink(
            Context context,
            StackInterface owner,
            Protocol<L> link,
            Participants<L> everyone,
            Supplier<L> presentSender) {
        this.context = context;
        this.owner = owner;
        this.link = link;
        this.everyone = everyone;
        this.presentSender = presentSender;
        this.interfaceDown = context.dropReason("interface-down");
    }

    void heardFrom(IPv4Address neighbor) {
        stations.put(neighbor, presentSender.get());
    }

    void send(IPv4Address neighbor, Message packet) {
        if (!owner.isUp()) {
            // Report the failure at once. DSR still has the packet, and need not wait for a timeout.
            interfaceDown.count();
            context.report(packet, TransmitFeedback.Outcome.UNREACHABLE);
            return;
        }
        L station = stations.getOrDefault(neighbor, everyone.remote());
        try (Session session = link.xOpen(new Participants<>(everyone.local(), station, everyone.number()))) {
            session.xPush(packet);
        }
    }
}

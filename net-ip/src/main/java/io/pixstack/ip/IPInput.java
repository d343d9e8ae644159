package io.pixstack.ip;

import io.pixstack.api.Context;
import io.pixstack.api.Counter;
import io.pixstack.api.DropReason;
import io.pixstack.api.Message;
import io.pixstack.ip.internal.ICMPHeader;
import io.pixstack.ip.internal.IPHeader;
import io.pixstack.ip.internal.IPOptions;
import io.pixstack.ip.internal.Offloads;
import io.pixstack.ip.internal.UDPHeader;
import org.jspecify.annotations.Nullable;

/** Checks each packet that arrives (RFC 1812, 5.2.2 and 5.3.7), and decides whether it is for this node (5.2.3). */
final class IPInput {
    private final IPInterfaces interfaces;
    private final Forwarder forwarder;
    private final LocalDelivery delivery;
    private final ICMPErrors errors;
    private final Counter received;
    private final DropReason interfaceDown;
    private final DropReason badHeader;
    private final DropReason badChecksum;
    private final DropReason truncated;
    private final DropReason badOption;
    private final DropReason badFragment;
    private final DropReason badOffload;
    private final DropReason sourceRouted;
    private final DropReason martianSource;
    private final DropReason martianDestination;
    private final DropReason notMember;

    IPInput(Context context, IPInterfaces interfaces, Forwarder forwarder, LocalDelivery delivery, ICMPErrors errors) {
        this.interfaces = interfaces;
        this.forwarder = forwarder;
        this.delivery = delivery;
        this.errors = errors;
        received = context.counter("packets-received");
        interfaceDown = context.dropReason("interface-down");
        badHeader = context.dropReason("bad-header");
        badChecksum = context.dropReason("bad-checksum");
        truncated = context.dropReason("truncated");
        badOption = context.dropReason("bad-option");
        badFragment = context.dropReason("bad-fragment");
        badOffload = context.dropReason("bad-offload");
        sourceRouted = context.dropReason("source-route");
        martianSource = context.dropReason("martian-source");
        martianDestination = context.dropReason("martian-destination");
        notMember = context.dropReason("not-a-member");
    }

    void receive(IPInterface<?> ingress, boolean linkBroadcast, Message packet) {
        received.increment();
        DropReason fault = ingress.owner().isUp() ? faultOf(packet) : interfaceDown;
        if (fault != null) {
            fault.drop(packet);
            return;
        }
        if (!Offloads.arePossible(packet.truncate(IPHeader.totalLength(packet)))) {
            badOffload.drop(packet);
            return;
        }
        if (IPHeader.length(packet) > IPHeader.MIN_LENGTH && !acceptOptions(ingress, linkBroadcast, packet)) {
            return;
        }
        int destination = IPHeader.destination(packet);
        if (interfaces.isOwn(destination)) {
            deliver(ingress, linkBroadcast, packet);
        } else if (interfaces.isBroadcast(destination)) {
            deliver(ingress, true, packet);
        } else if (Addresses.isRoutable(destination)) {
            forwarder.forward(ingress, linkBroadcast, packet);
        } else if (!Addresses.isMulticast(destination)) {
            martianDestination.drop(packet);
        } else if (ingress.isMember(destination)) {
            deliver(ingress, true, packet);
        } else {
            notMember.count();
        }
    }

    private void deliver(IPInterface<?> ingress, boolean broadcast, Message packet) {
        if (delivery.takesWhole(packet)) {
            delivery.receive(ingress, broadcast, packet);
            return;
        }
        if (packet.segmentSize() == 0) {
            delivery.receive(ingress, broadcast, packet.finishChecksum());
            return;
        }
        for (int index = 0; index < Offloads.segmentCount(packet); index++) {
            delivery.receive(ingress, broadcast, Offloads.segment(packet, index));
        }
    }

    private @Nullable DropReason faultOf(Message packet) {
        if (!IPHeader.isPresent(packet)) {
            return badHeader;
        }
        if (!IPHeader.hasGoodChecksum(packet)) {
            return badChecksum;
        }
        if (IPHeader.totalLength(packet) > packet.length()) {
            return truncated;
        }
        if (IPHeader.isFragment(packet) && !isPossibleFragment(packet)) {
            return badFragment;
        }
        int source = IPHeader.source(packet);
        boolean anotherHost =
                Addresses.isRoutable(source) && !interfaces.isOwn(source) && !interfaces.isBroadcast(source);
        // Only BOOTP and DHCP have a use for a source of 0.0.0.0 (RFC 1812, 4.2.2.11).
        boolean seekingAddress = source == Addresses.ANY
                && IPHeader.destination(packet) == Addresses.BROADCAST
                && IPHeader.protocol(packet) == UDPHeader.PROTOCOL;
        return anotherHost || seekingAddress ? null : martianSource;
    }

    private static boolean isPossibleFragment(Message packet) {
        int size = IPHeader.totalLength(packet) - IPHeader.length(packet);
        return size > 0
                && (size % IPHeader.FRAGMENT_UNIT == 0 || !IPHeader.moreFragments(packet))
                && IPHeader.fragmentEnd(packet) <= IPHeader.MAX_PAYLOAD;
    }

    private boolean acceptOptions(IPInterface<?> ingress, boolean linkBroadcast, Message packet) {
        int fault = IPOptions.findFault(packet);
        if (fault != IPOptions.NO_FAULT) {
            badOption.drop(packet);
            if (!linkBroadcast && mayReport(ingress, packet)) {
                errors.parameterProblem(packet, fault);
            }
            return false;
        }
        if (IPOptions.hasSourceRoute(packet)) {
            sourceRouted.drop(packet);
            if (!linkBroadcast && mayReport(ingress, packet)) {
                errors.unreachable(packet, ICMPHeader.SOURCE_ROUTE_FAILED);
            }
            return false;
        }
        return true;
    }

    /**
     * Returns whether a bad packet may be reported. One that is neither for this node nor for it to forward is dropped
     * in silence (RFC 1122, 3.2.1.3).
     */
    private boolean mayReport(IPInterface<?> ingress, Message packet) {
        int destination = IPHeader.destination(packet);
        return interfaces.isOwn(destination)
                || (Addresses.isRoutable(destination) && forwarder.isResponsible(ingress, destination));
    }
}

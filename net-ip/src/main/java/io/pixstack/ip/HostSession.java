package io.pixstack.ip;

import io.pixstack.api.Context;
import io.pixstack.api.Control;
import io.pixstack.api.ControlTable;
import io.pixstack.api.DropReason;
import io.pixstack.api.Message;
import io.pixstack.api.Session;
import io.pixstack.api.StackInterface;
import io.pixstack.api.plugin.HostStack;
import io.pixstack.ip.internal.ICMPHeader;
import io.pixstack.ip.internal.IPHeader;
import io.pixstack.ip.internal.IPOptions;
import java.util.Optional;

/** IP's side of a {@link HostStack}. The host is this node, not a hop before it, so its packets keep their TTL. */
final class HostSession implements Session {
    private final HostStack host;
    private final int address;
    private final IPInterface<?> shared;
    private final IPInterfaces interfaces;
    private final Fragmenter fragmenter;
    private final LocalDelivery delivery;
    private final ICMPErrors errors;
    private final DropReason badHeader;
    private final DropReason foreignSource;
    private final DropReason badDestination;
    private final DropReason noRoute;
    private final DropReason fragmentationNeeded;
    private final DropReason afterClose;
    private int lastDestination = Addresses.ANY;
    private boolean closed;

    HostSession(
            Context context,
            HostStack host,
            IPInterfaces interfaces,
            Fragmenter fragmenter,
            LocalDelivery delivery,
            ICMPErrors errors) {
        if (delivery.hasHostStack()) {
            throw new IllegalStateException("a host is attached already");
        }
        this.host = host;
        this.interfaces = interfaces;
        this.fragmenter = fragmenter;
        this.delivery = delivery;
        this.errors = errors;
        address = host.address().bits();
        shared = interfaces.all().stream()
                .filter(each -> each.address() == host.address().bits())
                .findFirst()
                .orElseThrow(() -> new IllegalArgumentException("no interface has the address " + host.address()));
        badHeader = context.dropReason("bad-header");
        foreignSource = context.dropReason("foreign-source");
        badDestination = context.dropReason("martian-destination");
        noRoute = context.dropReason("no-route");
        fragmentationNeeded = context.dropReason("fragmentation-needed");
        afterClose = context.dropReason("closed");
        delivery.setHost(this);
    }

    /** Returns whether a local datagram is for the shared address, or is a broadcast on that address's link. */
    boolean isAddressed(Optional<StackInterface> ingress, Message packet) {
        int destination = IPHeader.destination(packet);
        return destination == address
                || ((destination == Addresses.BROADCAST || destination == shared.subnetBroadcast())
                        && ingress.equals(Optional.of(shared.owner())));
    }

    void deliver(Message packet) {
        host.receive(packet);
    }

    @Override
    public void xPush(Message packet) {
        if (closed) {
            afterClose.drop(packet);
        } else if (!IPHeader.isPresent(packet)
                || !IPHeader.hasGoodChecksum(packet)
                || IPHeader.totalLength(packet) != packet.length()
                || IPHeader.fragmentEnd(packet) > IPHeader.MAX_PAYLOAD
                || (IPHeader.length(packet) > IPHeader.MIN_LENGTH
                        && IPOptions.findFault(packet) != IPOptions.NO_FAULT)) {
            badHeader.drop(packet);
        } else if (IPHeader.source(packet) != address) {
            // An answer to another source address would not come back to the host.
            foreignSource.drop(packet);
        } else if (interfaces.isOwn(IPHeader.destination(packet))) {
            delivery.fromHost(shared, packet);
        } else {
            route(packet);
        }
    }

    /** Answers for back-pressure towards the host's latest destination, since one session serves them all. */
    @Override
    public <R> Optional<R> xControl(Control<R> control) {
        IPInterface<?> egress = lastDestination == Addresses.ANY ? null : interfaces.egress(address, lastDestination);
        return egress == null
                ? Optional.empty()
                : egress.exposeRoom(new ControlTable(), interfaces.nextHop(lastDestination))
                        .xControl(control);
    }

    @Override
    public void close() {
        if (!closed) {
            closed = true;
            delivery.setHost(null);
        }
    }

    private void route(Message packet) {
        int destination = IPHeader.destination(packet);
        IPInterface<?> egress = interfaces.egress(address, destination);
        if (!Addresses.isRoutable(destination) && destination != Addresses.BROADCAST) {
            // The host's multicasts are service discovery, for which a radio channel has no room.
            badDestination.drop(packet);
        } else if (egress == null) {
            noRoute.drop(packet);
            errors.unreachable(packet, ICMPHeader.NET_UNREACHABLE);
        } else if (packet.length() > egress.mtu() && IPHeader.dontFragment(packet)) {
            fragmentationNeeded.drop(packet);
            errors.fragmentationNeeded(packet, egress.mtu());
        } else {
            lastDestination = destination;
            fragmenter.send(egress, interfaces.nextHop(destination), IPInterface.WHOLE_LINK, null, packet);
        }
    }
}

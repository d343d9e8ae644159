package io.pixstack.driver;

import io.pixstack.api.Context;
import io.pixstack.api.Control;
import io.pixstack.api.DropReason;
import io.pixstack.api.Message;
import io.pixstack.api.address.HostPort;
import io.pixstack.api.device.Device;
import io.pixstack.api.device.DeviceException;
import io.pixstack.api.device.DeviceListener;
import io.pixstack.api.device.DeviceSpec;
import java.net.InetSocketAddress;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Executor;

/** The real device for a {@link DeviceSpec.Datagram}: one interface's share of a UDP socket. */
public final class DatagramDevice implements Device {
    /** Settles who gets a datagram when several devices on one socket list its sender. */
    @FunctionalInterface
    public interface Claim {
        /** Returns the strength of this device's claim. The strongest wins, and then the first. */
        int strength(int peer, Message datagram);
    }

    private final DeviceListener listener;
    private final Claim claim;
    private final SharedSocket socket;
    private final List<PeerAddress> peers = new ArrayList<>();
    private final DropReason unresolved;
    private final DropReason sendQueueFull;
    private final DropReason afterClose;
    private boolean closed;

    private DatagramDevice(Context context, DeviceListener listener, Claim claim, SharedSocket socket) {
        this.listener = listener;
        this.claim = claim;
        this.socket = socket;
        unresolved = context.dropReason("unknown-host");
        sendQueueFull = context.dropReason("send-queue-full");
        afterClose = context.dropReason("closed");
    }

    /**
     * Binds the socket, or joins the one that the stack already has on that address. Call it on the stack's thread.
     *
     * @throws DeviceException if it cannot be bound
     */
    public static Device open(
            Context context, Executor stackThread, DeviceListener listener, DeviceSpec.Datagram spec) {
        return open(context, stackThread, listener, spec, (peer, datagram) -> 0);
    }

    /** Opens a device that may have to share a peer, as well as its socket, with another. */
    public static Device open(
            Context context, Executor stackThread, DeviceListener listener, DeviceSpec.Datagram spec, Claim claim) {
        HostNames names = HostNames.of(context);
        InetSocketAddress local = names.local(spec.local());
        SharedSocket socket = SharedSocket.on(context, stackThread, spec.local(), local);
        DatagramDevice device = new DatagramDevice(context, listener, claim, socket);
        for (HostPort peer : spec.peers()) {
            device.peers.add(new PeerAddress(context, names, peer, local, socket::peersChanged));
        }
        device.peers.forEach(PeerAddress::awaitFirstAnswer);
        socket.join(device);
        // Queued now, so that it comes before any command that follows the start.
        context.execute(device::announceCarrier);
        return device;
    }

    @Override
    public void send(int peer, Message frame) {
        InetSocketAddress to = peers.get(peer).current();
        if (closed) {
            afterClose.drop(frame);
        } else if (to == null) {
            unresolved.drop(frame);
        } else if (!socket.send(to, frame)) {
            sendQueueFull.drop(frame);
        }
    }

    @Override
    public <R> Optional<R> xControl(Control<R> control) {
        return Optional.empty();
    }

    @Override
    public void close() {
        if (!closed) {
            closed = true;
            peers.forEach(PeerAddress::close);
            socket.leave(this);
        }
    }

    List<PeerAddress> peers() {
        return peers;
    }

    int claim(int peer, Message datagram) {
        return claim.strength(peer, datagram);
    }

    void received(int peer, Message datagram) {
        listener.received(peer, datagram);
    }

    private void announceCarrier() {
        if (!closed) {
            listener.carrierChanged(true);
        }
    }
}

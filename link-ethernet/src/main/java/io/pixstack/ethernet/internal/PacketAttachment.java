package io.pixstack.ethernet.internal;

import io.pixstack.api.Message;
import io.pixstack.api.Priority;
import io.pixstack.api.device.DeviceException;
import io.pixstack.driver.DescriptorWatcher;
import io.pixstack.driver.LibC;
import io.pixstack.ethernet.MACAddress;
import java.util.Arrays;
import java.util.List;
import java.util.Set;

/**
 * The AF_PACKET driver. Each lane is a socket, whose queue in the kernel is the only one: the stack's own thread reads
 * and writes without blocking, and another thread only wakes it.
 */
final class PacketAttachment implements Attachment {
    private final DriverSetup setup;
    private final Buffers buffers;
    private final int adapter;
    private final int[] sockets;
    private final int dataSocket;
    private final int urgentSocket;
    private final DescriptorWatcher watcher;
    private final Runnable flush = this::flush;
    private Set<MACAddress> groups = Set.of();
    private boolean flushIsDue;
    private boolean broken;
    private boolean closed;

    /** They pass from each attachment to the next, so that a device that keeps coming back costs no more memory. */
    private record Buffers(ReceiveBatch in, SendBatch urgent, SendBatch data) {}

    private PacketAttachment(DriverSetup setup, Buffers buffers, int adapter, Runnable ready) {
        this.setup = setup;
        this.buffers = buffers;
        this.adapter = adapter;
        List<Lane> lanes = List.of(Lane.values());
        sockets = new int[lanes.size()];
        int opened = 0;
        try {
            for (Lane lane : lanes) {
                int socket = PacketSocket.create();
                sockets[opened++] = socket;
                PacketSocket.bind(socket, adapter, lane, setup.own());
            }
            urgentSocket = sockets[lanes.indexOf(Lane.ROUTING)];
            dataSocket = sockets[lanes.indexOf(Lane.DATA)];
            LibC.require(
                    PacketSocket.setMember(dataSocket, adapter, PacketSocket.UNICAST, setup.own(), true),
                    "make the device receive for " + setup.own());
        } catch (DeviceException e) {
            Arrays.stream(sockets, 0, opened).forEach(LibC::close);
            throw e;
        }
        watcher = DescriptorWatcher.start("pixstack-" + setup.name(), sockets, unused -> ready.run());
    }

    static Opener opener(DriverSetup setup) {
        Buffers buffers =
                new Buffers(new ReceiveBatch(setup), new SendBatch(setup.counters()), new SendBatch(setup.counters()));
        return new Opener() {
            @Override
            public Attachment open(Adapter adapter, Runnable ready) {
                return new PacketAttachment(setup, buffers, adapter.index(), ready);
            }

            @Override
            public boolean offloads() {
                return true;
            }
        };
    }

    @Override
    public boolean receive() {
        boolean busy = false;
        for (int i = 0; i < sockets.length && !closed; i++) {
            int result = buffers.in().receive(sockets[i]);
            if (result > 0) {
                busy = true;
            } else if (result == -LibC.ENETDOWN || result == -LibC.ENODEV || result == -LibC.ENXIO) {
                broken = true;
                return false;
            } else if (result < 0 && result != -LibC.EAGAIN && result != -LibC.EINTR) {
                setup.counters().receiveError.count();
            }
        }
        if (!busy) {
            watcher.resume();
        }
        return busy;
    }

    /** ARP and routing have a socket of their own, so that data waiting for a slow link leaves room for them. */
    @Override
    public void send(Message frame) {
        if (frame.priority() == Priority.DATA) {
            buffers.data().add(dataSocket, frame);
        } else {
            buffers.urgent().add(urgentSocket, frame);
        }
        if (!flushIsDue) {
            flushIsDue = true;
            setup.execute(flush);
        }
    }

    @Override
    public void setGroups(Set<MACAddress> wanted) {
        for (MACAddress group : groups) {
            if (!wanted.contains(group)) {
                PacketSocket.setMember(dataSocket, adapter, PacketSocket.MULTICAST, group, false);
            }
        }
        for (MACAddress group : wanted) {
            if (!groups.contains(group)
                    && PacketSocket.setMember(dataSocket, adapter, PacketSocket.MULTICAST, group, true) < 0) {
                String reason = LibC.strerror(LibC.errno());
                setup.context()
                        .warn(
                                "{} will not receive for {} ({}); make it, with 'ip link set {} allmulticast on'",
                                setup.name(),
                                group,
                                reason,
                                setup.name());
            }
        }
        groups = wanted;
    }

    @Override
    public void countLosses() {
        for (int socket : sockets) {
            DriverCounters.count(setup.counters().receiveQueueFull, PacketSocket.takeDrops(socket));
        }
    }

    @Override
    public boolean isBroken() {
        return broken;
    }

    @Override
    public void close() {
        flush();
        countLosses();
        closed = true;
        watcher.stop();
    }

    private void flush() {
        flushIsDue = false;
        if (!closed) {
            buffers.urgent().flush(urgentSocket);
            buffers.data().flush(dataSocket);
        }
    }
}

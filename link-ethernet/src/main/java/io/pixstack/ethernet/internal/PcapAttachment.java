package io.pixstack.ethernet.internal;

import io.pixstack.api.Counter;
import io.pixstack.api.Message;
import io.pixstack.api.device.Device;
import io.pixstack.api.device.DeviceException;
import io.pixstack.api.util.Text;
import io.pixstack.driver.Daemons;
import io.pixstack.ethernet.MACAddress;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.concurrent.atomic.AtomicBoolean;
import org.pcap4j.core.NotOpenException;
import org.pcap4j.core.PcapHandle;
import org.pcap4j.core.PcapNativeException;

/**
 * The pcap driver. libpcap does not report unfinished checksums or segment sizes. An unfinished checksum can be
 * recognised, and is finished here; the size of the segments in an oversized packet cannot, so the operator is told
 * what to turn off.
 */
final class PcapAttachment implements Attachment {
    private final DriverSetup setup;
    private final int longestFrame;
    private final Runnable ready;
    private final PcapHandle sender;
    private final List<PcapLane> lanes = new ArrayList<>();
    private final AtomicBoolean awake = new AtomicBoolean();
    private final Counter checksumsFinished;
    private boolean warned;

    private PcapAttachment(DriverSetup setup, Adapter adapter, Runnable ready) {
        this.setup = setup;
        this.ready = ready;
        longestFrame = adapter.mtu() + PcapHandles.OVERHEAD;
        checksumsFinished = setup.context().counter("checksums-finished");
        sender = PcapHandles.forSending(setup);
        List<PcapHandle> handles = new ArrayList<>();
        try {
            for (Lane lane : Lane.values()) {
                PcapHandle handle = PcapHandles.forLane(setup, adapter.mtu(), lane);
                handles.add(handle);
                lanes.add(new PcapLane("pixstack-" + setup.name() + "-" + Text.word(lane), handle, this::wake));
            }
        } catch (DeviceException e) {
            handles.forEach(PcapHandle::close);
            sender.close();
            throw e;
        }
        lanes.forEach(PcapLane::start);
        if (adapter.merges()) {
            setup.context()
                    .warn(
                            "{} joins arriving packets, which the pcap driver cannot undo, so TCP will crawl; run"
                                    + " 'ethtool -K {} gro off lro off', or use 'driver: af-packet'",
                            setup.name(),
                            setup.name());
        }
    }

    static Opener opener(DriverSetup setup) {
        PcapHandles.requireLibrary();
        return (adapter, ready) -> new PcapAttachment(setup, adapter, ready);
    }

    @Override
    public boolean receive() {
        for (PcapLane lane : lanes) {
            for (int i = 0; i < Lane.BATCH; i++) {
                byte[] frame = lane.poll();
                if (frame == null) {
                    break;
                }
                passUp(frame);
            }
        }
        if (isBroken()) {
            return false;
        }
        awake.set(false);
        return lanes.stream().anyMatch(PcapLane::needsAttention) && awake.compareAndSet(false, true);
    }

    @Override
    public void send(Message frame) {
        try {
            sender.sendPacket(frame.toBytes());
        } catch (PcapNativeException | NotOpenException e) {
            setup.counters().sendError.drop(frame);
        }
    }

    /** libpcap has no way to add an address to an adapter, so the adapter is promiscuous and lets in every group. */
    @Override
    public void setGroups(Set<MACAddress> groups) {}

    @Override
    public void countLosses() {
        lanes.forEach(lane -> DriverCounters.count(setup.counters().receiveQueueFull, lane.takeDrops()));
    }

    @Override
    public boolean isBroken() {
        return lanes.stream().anyMatch(PcapLane::hasEnded);
    }

    @Override
    public void close() {
        countLosses();
        lanes.forEach(PcapLane::stop);
        // Closing a handle blocks for tens of milliseconds.
        Daemons.start("pixstack-" + setup.name() + "-close", sender::close);
    }

    private void wake() {
        if (awake.compareAndSet(false, true)) {
            ready.run();
        }
    }

    private void passUp(byte[] bytes) {
        if (bytes.length > longestFrame) {
            setup.counters().oversized.count();
            warnOfOffloads();
            return;
        }
        Message frame = Message.of(bytes);
        if (Offloads.finishChecksumIfUnfinished(frame)) {
            checksumsFinished.increment();
        }
        setup.listener().received(Device.ONLY_PEER, frame);
    }

    private void warnOfOffloads() {
        if (!warned) {
            warned = true;
            setup.context()
                    .warn(
                            "{} delivers frames longer than its MTU, which the pcap driver cannot cut up; run"
                                    + " 'ethtool -K {} gro off lro off' and, on the other end of a virtual link,"
                                    + " 'ethtool -K DEVICE tso off gso off', or use 'driver: af-packet'",
                            setup.name(),
                            setup.name());
        }
    }
}
